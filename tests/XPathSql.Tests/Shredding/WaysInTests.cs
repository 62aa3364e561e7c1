using System.Text;
using System.Xml;
using XPathSql.Shredder;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Shredding;

/// <summary>A limit or a fault is reported for what it is, however the document comes in.</summary>
public sealed class WaysInTests : ShreddingTest
{
    private const string Rich =
        "<?xml version='1.0'?><!--c--><?p q?><!DOCTYPE doc [<!ENTITY e 'x'><!ATTLIST doc b CDATA 'y'>]>"
        + "<doc a='1&e;' xmlns:p=\"u\"><p:é >t😀&amp;&#x41;&e;<![CDATA[<c>]]><!--d--><?i j?><b/></p:é ></doc >";

    public static TheoryData<string> Ways => ["stream", "string", "reader", "split", "concatenated", "recover"];

    [FullTheory]
    [MemberData(nameof(Ways))]
    public void Entities_nest_up_to_the_limit_in_any_order(string way)
    {
        static string Chain(int depth, bool innermostFirst)
        {
            var links = Enumerable.Range(1, depth).Select(n => $"<!ENTITY e{n} '{(n == 1 ? "x" : $"&e{n - 1};")}'>");
            return $"<!DOCTYPE r [{string.Concat(innermostFirst ? links : links.Reverse())}]><r>&e{depth};</r>";
        }

        foreach (var innermostFirst in (bool[])[true, false])
        {
            Assert.Equal("<r[x]>", Trace(By(way, Chain(100, innermostFirst))));
            Refusal(By(way, Chain(101, innermostFirst)), "100 deep");
            Refusal(By(way, Chain(20_000, innermostFirst)), "100 deep");
        }
    }

    [Theory]
    [InlineData("%", "stream")]
    [InlineData("&#37;", "stream")]
    [InlineData("%", "recover")]
    [InlineData("&#37;", "recover")]
    public void Parameter_entities_nest_up_to_the_limit_whenever_they_are_expanded(string mark, string way)
    {
        string Chain(int depth) =>
            $"<!DOCTYPE r [<!ENTITY % p1 '<!ENTITY e \"x\">'>{Each(depth - 1, n => $"<!ENTITY % p{n + 2} '{mark}p{n + 1};'>")}"
            + $"%p{depth};]><r>&e;</r>";
        Assert.Equal("<r[x]>", Trace(By(way, Chain(100))));
        Refusal(By(way, Chain(101)), "100 deep");
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public void Attributes_and_declarations_are_counted_together(string way)
    {
        Options = Options with { Limits = new() { MaxAttributes = 10 } };
        var ten = Each(5, n => $" xmlns:p{n}='u{n}' p{n}:a=''");
        Assert.Equal(5, Count(By(way, $"<r{ten}/>")).Attributes);
        Refusal(By(way, $"<r{ten} b=''/>"), "more than 10 attributes", "LoadLimits.MaxAttributes");
        Refusal(By(way, $"<!DOCTYPE r [<!ATTLIST r b CDATA ''>]><r{ten}/>"), "LoadLimits.MaxAttributes");
        Refusal(By(way, $"<!DOCTYPE r [<!ENTITY e \"<a{ten} b=''/>\">]><r>&e;</r>"), "LoadLimits.MaxAttributes");
    }

    [Fact]
    public void A_reader_gives_thousands_of_prefixed_attributes_as_a_stream_does()
    {
        var xml = $"<r xml:lang='en'{Each(2000, n => $" p{n}:a='{n}&lt;&amp;&quot;&#9;😀' b{n}='' xmlns:p{n}='u{n}'")}><c/></r>";
        Assert.Equal(Trace(Input(xml)), Trace(By("reader", xml)));
    }

    [Fact]
    public void A_tag_with_too_many_attributes_is_not_read_to_its_end()
    {
        var input = Input($"<r{Each(600_000, n => $" a{n}=''")}/>");
        Refusal(input, "50,000");
        Assert.InRange(input.BytesRead, 0, 1_000_000);
    }

    [Theory]
    [InlineData(Rich)]
    [InlineData("<a></a>")]
    [InlineData("<a/>")]
    [InlineData("\uFEFF<!DOCTYPE a><a>x</a>")]
    [InlineData("<html><p>x</p></html>")]
    public void A_document_that_is_cut_anywhere_says_so(string xml)
    {
        var bytes = Encoding.UTF8.GetBytes(xml);
        var lengths = Enumerable.Range(1, bytes.Length - 1).Where(length => bytes[..length] is not [0xEF, 0xBB, 0xBF]);
        Assert.All(lengths, length => Refusal(Input(bytes[..length]), "cut short"));
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public void The_shortest_cut_document_says_so_or_is_repaired(string way)
    {
        if (way == "recover")
            Assert.Equal("<r>", Trace(By(way, "<r>")));
        else
            Refusal(By(way, "<r>"), "cut short");
    }

    [Theory]
    [InlineData("<r><aX/></r>")]
    [InlineData("<r><X/></r>")]
    [InlineData("<r><p:X xmlns:p='u'/></r>")]
    [InlineData("<r aX='1'/>")]
    [InlineData("<r a='1' X='1'/>")]
    [InlineData("<r xmlns:X='u'/>")]
    [InlineData("<r><?X a?></r>")]
    [InlineData("<r><?aX a?></r>")]
    [InlineData("<r><?aX?></r>")]
    [InlineData("<!DOCTYPE aX><r/>")]
    [InlineData("<!DOCTYPE r [<!ELEMENT r (aX)>]><r/>")]
    [InlineData("<!DOCTYPE r [<!ATTLIST r X CDATA '1'>]><r/>")]
    [InlineData("<!DOCTYPE r [<!ENTITY aX '1'>]><r>&aX;</r>")]
    [InlineData("<!DOCTYPE r [<!ENTITY % X ''>]><r/>")]
    [InlineData("<!DOCTYPE r [<!ENTITY e '&aX;'>]><r/>")]
    [InlineData("<!DOCTYPE r [<!ENTITY e '<aX/>'>]><r>&e;</r>")]
    [InlineData("<!DOCTYPE r [<!NOTATION X SYSTEM 'n'>]><r/>")]
    public void A_name_of_the_fifth_edition_is_refused_as_that_in_every_place(string pattern)
    {
        foreach (var letter in (string[])["ț", "ក", "ස", "ሀ", "𠮷"])
        {
            foreach (var way in (string[])["stream", "split", "recover"])
            {
                var xml = pattern.Replace("X", letter, StringComparison.Ordinal);
                Refusal(By(way, xml), "fifth edition", letter is [var one] ? $"U+{(int)one:X4}" : "U+");
            }
        }
    }

    [Theory]
    [InlineData("<r>&ț;</r>")]
    [InlineData("<r>&preț;</r>")]
    [InlineData("<r a='&a𠮷;'/>")]
    public void So_is_a_reference_with_such_a_name(string xml) => Refusal(Input(xml), "fifth edition");

    [Theory]
    [InlineData("ISO-8859-10", "A1 BF FF", "Ąŋĸ")]
    [InlineData("ISO_8859-14", "A1 D0 FE", "ḂŴŷ")]
    [InlineData("iso-8859-16", "A4 BA FE E2", "€șțâ")]
    [InlineData("latin10", "DE", "Ț")]
    public void The_parts_of_ISO_8859_that_the_runtime_lacks_are_read(string name, string bytes, string text)
    {
        var start = Encoding.ASCII.GetBytes($"<?xml version='1.0' encoding='{name}'?><r>");
        var content = Convert.FromHexString(bytes.Replace(" ", "", StringComparison.Ordinal));
        Assert.Equal($"<r[{text}]>", Trace(Input([.. start, .. content, .. "</r>"u8])));
        Assert.Empty(Warnings);
    }

    private DocumentInput By(string way, string xml)
    {
        Options = Options with
        {
            SplitAt = way == "split" ? "r" : null,
            Concatenated = way == "concatenated",
            Recover = way == "recover",
        };
        var input = way switch
        {
            "string" => DocumentInput.FromString(xml, "s"),
            "reader" => DocumentInput.FromXmlReader(
                XmlReader.Create(new StringReader(xml), new() { DtdProcessing = DtdProcessing.Parse }),
                "r"
            ),
            _ => Input(xml),
        };
        return new InputFinder([], _ => Options, default).Split(input).First();
    }
}
