using System.Text;
using System.Xml;
using XPathSql.Shredder;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Shredding;

public sealed class DataModelTests : ShreddingTest
{
    private const string Xsi = XmlNames.SchemaInstanceUri;

    [Theory]
    [InlineData("<p><w>one</w> <w>two</w></p>", "<p<w[one]>[ ]<w[two]>>")]
    [InlineData("<t>CO<s>2</s> is <e>gas</e>.</t>", "<t[CO]<s[2]>[ is ]<e[gas]>[.]>")]
    [InlineData("<n>a<![CDATA[b&]]> <![CDATA[]]>&lt;&#x1F600;</n>", "<n[ab& <😀]>")]
    [InlineData("<n><![CDATA[]]></n>", "<n>")]
    [InlineData("\n<!--a-->\n<?p q?>\n<r>x<!--b-->y<?z?></r>\n<!--c-->\n", "(!a)(?p q)<r[x](!b)[y](?z )>(!c)")]
    [InlineData("<r a='1\r\n2\t3&#10;'>x\r\ny\rz&#13;</r>", "<r @a=1 2 3\n[x\ny\nz\r]>")]
    [InlineData("<r a='1' xmlns='u' xmlns:p='v' p:b='2'><e xmlns=''/></r>", "<{u}r ns:=u ns:p=v @a=1 @{v}p:b=2<e ns:=>>")]
    [InlineData("<r xmlns:xml='http://www.w3.org/XML/1998/namespace' xml:id='a' id='b'/>", "<r #xml:id=a @id=b>")]
    [InlineData("<?xml version='1.1'?><r/>", "<r>")]
    public void A_document_becomes_the_nodes_of_the_data_model(string xml, string nodes) =>
        Assert.Equal(nodes, Trace(Input(xml)));

    [Theory]
    [InlineData("<e a='p:x' b=' p:y '>p:z</e>", "<e ns:p=u @a=p:x @b= p:y [p:z]>")]
    [InlineData("<e> p:z </e><f/>", "<e ns:p=u[ p:z ]><f>")]
    [InlineData("<e xmlns:p='w' a='p:x'/>", "<e ns:p=w @a=p:x>")]
    [InlineData("<e a='q:x' b='p:1' c='p:x y' d='xml:lang' e='p://x'/>", "<e @a=q:x @b=p:1 @c=p:x y @d=xml:lang @e=p://x>")]
    [InlineData("<e>p:x<f/>p:y</e>", "<e[p:x]<f>[p:y]>")]
    public void A_binding_is_repeated_where_a_value_looks_like_a_name_that_uses_it(string content, string nodes) =>
        Assert.Equal($"<r ns:p=u{nodes}>", Trace(Input($"<r xmlns:p='u'>{content}</r>")));

    [Fact]
    public void An_unprefixed_schema_type_repeats_the_default_namespace() =>
        Assert.Equal(
            $"<{{d}}r ns:=d ns:i={Xsi}<{{{Xsi}}}i:e ns:=d @{{{Xsi}}}i:type=T><{{d}}e @type=T>>",
            Trace(Input($"<r xmlns='d' xmlns:i='{Xsi}'><i:e i:type='T'/><e type='T'/></r>"))
        );

    [Fact]
    public void Stripping_whitespace_honours_xml_space_and_keeps_text_whole()
    {
        Options = Options with { StripWhitespace = true };
        var xml =
            $"<r> <a xml:space='preserve'> <b xml:space='default'> </b> </a>{Repeat(" ", 9000)}<c> <![CDATA[x]]> </c>\u00A0</r>";
        Assert.Equal("<r<a @xml:space=preserve[ ]<b @xml:space=default>[ ]><c[ x ]>[\u00A0]>", Trace(Input(xml)));
    }

    [Fact]
    public void Whitespace_of_any_length_is_kept_exactly()
    {
        var spaces = Enumerable
            .Range(1, 300)
            .Append(9000)
            .SelectMany(length => new[] { Repeat(" ", length), Repeat("\n", length) });
        Assert.All(spaces, space => Assert.Equal($"<r[{space}]>", Trace(Input($"<r>{space}</r>"))));
    }

    [Theory]
    [InlineData("<r>\n <a></b></r>", 2, 7, "does not match")]
    [InlineData("<r>\n<a>", 2, 4, "cut short")]
    [InlineData("<r>a & b</r>", 1, 7, "&amp;")]
    [InlineData("<r><p:a/></r>", 1, 5, "xmlns")]
    [InlineData("<r/>\n<r/>", 2, 2, "one document")]
    [InlineData("<r>\u0001</r>", 1, 4, "remove it")]
    [InlineData("<r>&#xFFFF;</r>", 1, 7, "remove it")]
    [InlineData("<r>&copy;</r>", 1, 5, "LoadOptions.DtdPath")]
    [InlineData("", 1, 1, "empty")]
    [InlineData("<!--c-->", 1, 9, "no root element")]
    [InlineData("\n <?xml version='1.0'?><r/>", 2, 2, "before the XML declaration")]
    [InlineData("HTTP/1.1 200 OK\n\n<?xml version='1.0'?><r/>", 1, 1, "before the XML declaration")]
    [InlineData(" {\"a\": 1}", 1, 2, "JSON")]
    [InlineData("a,b\n1,2", 1, 1, "not XML")]
    [InlineData("<!DOCTYPE html>\n<html><br></html>", 2, 13, "looks like HTML")]
    [InlineData("<!doctype html><html/>", 1, 1, "looks like HTML")]
    [InlineData("<HTML><p class=a></HTML>", 1, 16, "looks like HTML")]
    [InlineData("<!DOCTYPE r []>\n<r/><!DOCTYPE r>", 2, 5, "DOCTYPE is out of place")]
    [InlineData("<!DOCTYPE r>\n<!--c--><!DOCTYPE r><r/>", 2, 9, "DOCTYPE is out of place")]
    public void Text_that_is_not_a_document_is_refused_with_its_place_and_cause(string xml, int line, int column, string words)
    {
        var fault = Refusal(Input(xml), words);
        Assert.Equal((line, column), (fault.Line, fault.Column));
    }

    [Fact]
    public void What_the_sink_throws_passes_through()
    {
        Exception[] errors = [new XmlException("sink"), new IOException("sink"), new InvalidDataException("sink")];
        foreach (var error in errors)
        {
            var sink = new CountingSink { OnElement = () => throw error };
            Assert.Same(error, Record.Exception(() => DocumentShredder.Shred(Input("<r/>"), sink, Options, default)));
        }
    }

    [Fact]
    public void Cancelling_stops_at_the_next_node()
    {
        using var cancellation = new CancellationTokenSource();
        var sink = new CountingSink { OnElement = cancellation.Cancel };
        Assert.Throws<OperationCanceledException>(() =>
            DocumentShredder.Shred(Input("<r><a/></r>"), sink, Options, cancellation.Token)
        );
        Assert.Equal(1, sink.Elements);
    }

    [Fact]
    public void A_damaged_document_is_read_or_refused_and_nothing_else()
    {
        var original = Encoding.UTF8.GetBytes(
            """
            <?xml version="1.0" encoding="utf-8" standalone="yes"?><!DOCTYPE r SYSTEM "r.dtd" [<!ENTITY % t "ID"><!--c-->
            <!ENTITY % d "<![INCLUDE[<!ATTLIST r k &#37;t; #IMPLIED m (x|y) 'x'>]]>">%d;<!ENTITY e "é<b>&#38;#60;</b>">
            <!ENTITY x SYSTEM "x">]><r k="a" xmlns:p="u">&e;<![CDATA[x]]><p:a/><?p v?></r>
            """
        );
        Assert.Equal("<r ns:p=u #k=a @m=x[é]<b[<]>[x]<{u}p:a>(?p v)>", Trace(Input(original)));
        var random = new Random(1);
        var marks = "<>&%;'\"[]:# "u8;
        for (var round = 0; round < 3000; round++)
        {
            var bytes = original.ToArray();
            bytes[random.Next(bytes.Length)] = round % 2 == 0 ? marks[random.Next(marks.Length)] : (byte)random.Next(256);
            var error = Record.Exception(() => Trace(Input(bytes)));
            Assert.True(error is null or DocumentFault, $"{Encoding.UTF8.GetString(bytes)}\n{error}");
        }
    }

    [Fact]
    public void Real_documents_load_with_the_default_options()
    {
        var suites = Directory.GetFiles(SharedFiles.PathOf("conformance/docs"), "*.xml", SearchOption.AllDirectories);
        foreach (var path in SharedFiles.Documents("jats-elife00013.xml").Concat(suites))
        {
            var bytes = DocumentShredder.Shred(DocumentInput.FromFile(path, path), new RecordingSink(), Options, default);
            Assert.Equal(new FileInfo(path).Length, bytes);
        }

        AssertOneWarning("JATS");
    }
}
