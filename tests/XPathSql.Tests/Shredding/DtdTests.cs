using System.Net;
using System.Net.Sockets;
using System.Text;
using XPathSql.Shredder;

namespace XPathSql.Tests.Shredding;

public sealed class DtdTests : ShreddingTest
{
    [Theory]
    [InlineData("<!ENTITY e 'x<b>&f;</b>y'><!ENTITY f '&#38;#60;\"&#37;'>", "<r>a&e;b</r>", "<r[ax]<b[<\"%]>[yb]>")]
    [InlineData("<!ENTITY e '1'><!ENTITY e '2'><!ENTITY n ''>", "<r a='&e;'>&n;<b>&n;</b></r>", "<r @a=1<b>>")]
    [InlineData("<!ENTITY e 'a\r\nb]>'><!-- ]> ' --><?p ]> \" ?>", "<r a='&e;'>&e;</r>", "<r @a=a b]>[a\nb]>]>")]
    [InlineData("<!ATTLIST r k ID #IMPLIED f IDREF #IMPLIED>", "<r k=' a ' f='b'><s k='c'/></r>", "<r #k=a @f=b<s @k=c>>")]
    [InlineData("<!ATTLIST r k CDATA #IMPLIED k ID #IMPLIED>", "<r k=' a '/>", "<r @k= a >")]
    [InlineData("<!ATTLIST p:r p:k ID #IMPLIED>", "<p:r xmlns:p='u' p:k='a' k='b'/>", "<{u}p:r ns:p=u #{u}p:k=a @k=b>")]
    [InlineData("<!ATTLIST r t NMTOKENS #IMPLIED c CDATA #IMPLIED>", "<r t=' a  b ' c=' a  b '/>", "<r @t=a b @c= a  b >")]
    [InlineData(
        "<!ENTITY e 'E'><!ATTLIST r a (x|y) ' x ' b CDATA #FIXED '\"&e;' c CDATA 'd'>",
        "<r c='1'/>",
        "<r @c=1 @a=x @b=\"E>"
    )]
    [InlineData("<!ATTLIST r xmlns CDATA 'u' xmlns:p CDATA 'v'>", "<r><p:a/></r>", "<{u}r ns:=u ns:p=v<{v}p:a>>")]
    [InlineData("<!ATTLIST r xml:space CDATA 'preserve'>", "<r/>", "<r @xml:space=preserve>")]
    [InlineData("<!ENTITY % d '<!ATTLIST r k ID #IMPLIED>'>%d;%undeclared;", "<r k='a'/>", "<r #k=a>")]
    [InlineData("<!ELEMENT r EMPTY><!ATTLIST r a (x) #REQUIRED b ID #REQUIRED>", "<r a='y'>t</r>", "<r @a=y[t]>")]
    [InlineData("<!NOTATION n SYSTEM 'n'><!ENTITY u SYSTEM 'u' NDATA n><!ATTLIST r a NOTATION (n) 'n'>", "<r/>", "<r @a=n>")]
    public void The_internal_subset_counts_and_nothing_is_validated(string subset, string root, string nodes)
    {
        // A long document takes another path than one that is read whole.
        foreach (var padding in new[] { "", Repeat("\n", 100_000) })
            Assert.Equal(nodes, Trace(Input($"<?xml version='1.0' standalone='yes'?><!DOCTYPE r [{subset}]>{root}{padding}")));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void An_external_subset_is_read_with_its_modules_and_conditional_sections()
    {
        Folder.Write(
            "my dtd/main.DTD",
            """
            <!ENTITY % draft "IGNORE"><!ENTITY % key "k ID #IMPLIED"><!ENTITY % name "r">
            <!ENTITY % part PUBLIC "-//Test//Part" "parts/part.mod"> %part;
            <![%draft;[ <!ENTITY state "draft"> <![IGNORE[ <!not read> <![ ]]> ]]> ]]>
            <!ENTITY state "final"><!ENTITY who "external %name;">
            <!ELEMENT %name; ANY><!ATTLIST %name; %key;>
            """
        );
        Folder.Write("my dtd/parts/part.mod", "<!ENTITY % letters SYSTEM '../letters.ent'>%letters;");
        Folder.Write("my dtd/letters.ent", Encoding.Latin1.GetBytes("<?xml encoding='ISO-8859-1'?><!ENTITY u 'ü'>"));
        const string Root = "<r k='a'>&state; &who; &u;</r>";
        Assert.Equal("<r #k=a[final external r ü]>", Trace(Saved($"<!DOCTYPE r SYSTEM 'my%20dtd\\main.DTD'>{Root}")));
        Assert.Equal(
            "<r #k=a[draft internal ü]>",
            Trace(Saved($"<!DOCTYPE r SYSTEM 'my dtd/main.DTD' [<!ENTITY % draft 'INCLUDE'><!ENTITY who 'internal'>]>{Root}"))
        );
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("")]
    [InlineData("<!DOCTYPE r>")]
    [InlineData("<!DOCTYPE r [<!ENTITY other 'x'>]>")]
    [InlineData("<!DOCTYPE r PUBLIC '-//Test//Lost' 'lost.dtd'>")]
    public void The_chosen_DTD_applies_whatever_the_document_names(string doctype)
    {
        Folder.Write("elsewhere/more.ent", "<!ENTITY e 'found'>");
        Options = Options with { DtdPath = Folder.Write("elsewhere/types.txt", "<!ENTITY % m SYSTEM 'more.ent'>%m;") };
        Assert.Equal("<r[found]>", Trace(Input($"{doctype}<r>&e;</r>")));
        Assert.Empty(Warnings);
        Options = Options with { DtdPath = Folder.PathOf("absent.dtd") };
        Refusal(Input($"{doctype}<r/>"), "absent.dtd", "LoadOptions.DtdPath");
    }

    [Fact]
    public void A_missing_DTD_gives_one_warning_and_fails_only_on_an_undefined_entity()
    {
        const string Doctype = "<!DOCTYPE r SYSTEM 'lost.dtd' [<!ENTITY % m SYSTEM 'lost.dtd'>%m;<!ENTITY e 'x'>]>\n";
        Assert.Equal("<r[x]>", Trace(Saved($"{Doctype}<r>&e;</r>")));
        AssertOneWarning("lost.dtd");
        Assert.Equal(2, Refusal(Saved($"{Doctype}<r>&uuml;</r>"), "uuml", "lost.dtd", "LoadOptions.DtdPath").Line);
    }

    [Fact]
    public void What_depends_on_a_missing_module_is_left_out()
    {
        Folder.Write("r.dtd", "<!ENTITY % m SYSTEM 'lost.mod'>%m;<!ATTLIST r a %type; 'x'><!ENTITY e 'a%text;'><!ENTITY f 'F'>");
        Assert.Equal("<r[F]>", Trace(Saved("<!DOCTYPE r SYSTEM 'r.dtd'><r>&f;</r>")));
        AssertOneWarning("lost.mod");
        Refusal(Saved("<!DOCTYPE r SYSTEM 'r.dtd'><r>&e;</r>"), "lost.mod");
    }

    [Fact]
    public void A_DTD_outside_the_folder_or_of_another_kind_is_not_read()
    {
        var outside = Folder.Write("docs-private/r.dtd", "<!ENTITY e 'private'>");
        Folder.Write("docs/r.txt", "<!ENTITY e 'private'>");
        List<string> names =
        [
            "../docs-private/r.dtd",
            "%2e%2e/docs-private/r.dtd",
            outside,
            new Uri(outside).AbsoluteUri,
            "r.txt",
        ];
        if (!OperatingSystem.IsWindows())
        {
            File.CreateSymbolicLink(Folder.PathOf("docs/link.dtd"), outside);
            Directory.CreateSymbolicLink(Folder.PathOf("docs/linked"), "../docs-private");
            names.AddRange("link.dtd", "linked/r.dtd");
        }

        Assert.All(
            names,
            name => Refusal(Saved($"<!DOCTYPE r SYSTEM '{name}'><r>&e;</r>", "docs/a.xml"), name, "LoadOptions.DtdPath")
        );
        Refusal(Input($"<!DOCTYPE r SYSTEM '{outside}'><r>&e;</r>"), "LoadOptions.DtdPath");
    }

    [Fact]
    public void Nothing_is_fetched_but_a_copy_beside_the_document_is_used()
    {
        using var server = new TcpListener(IPAddress.Loopback, 0);
        server.Start();
        var site = $"http://{server.LocalEndpoint}";
        Options = Options with { AllowExternalEntities = true };
        var doctype = $"<!DOCTYPE r PUBLIC '{site}/p' '{site}/r.dtd' [<!ENTITY x SYSTEM '{site}/x'>]>";
        Assert.Equal("<r>", Trace(Saved($"{doctype}<r/>")));
        AssertOneWarning(site);
        Refusal(Saved($"{doctype}<r>&x;</r>"), "not a local file");
        Folder.Write("r.dtd", "<!ATTLIST r a CDATA 'b'>");
        Assert.Equal("<r @a=b>", Trace(Saved($"{doctype}<r/>")));
        Assert.False(server.Pending());
    }

    [Theory]
    [InlineData("<!DOCTYPE html PUBLIC '-//W3C//DTD XHTML 1.0 Strict//EN' 'DTD/xhtml1-strict.dtd'>", "html")]
    [InlineData("<!DOCTYPE p PUBLIC '-//W3C//DTD XHTML 1.1//EN' 'any'>", "p")]
    [InlineData("<!DOCTYPE p [<!ENTITY % l SYSTEM 'xhtml-lat1.ent'>%l;]>", "p")]
    [InlineData("<!DOCTYPE html>", "html")]
    [InlineData("", "html")]
    public void XHTML_entities_work_offline(string doctype, string root) =>
        Assert.Equal(
            $"<{root}[\u00A0é—€ω♦<]>",
            Trace(Input($"{doctype}<{root}>&nbsp;&eacute;&mdash;&euro;&omega;&diams;&lt;</{root}>"))
        );

    [Fact]
    public void Every_XHTML_entity_is_one_character()
    {
        var entities = new Shredder.Dtd.DtdReader(Options, new(Options.Limits.MaxEntityExpansion), default)
            .Read(new(null, default, IsHtml: true), null)
            .Entities.All;
        Assert.Equal(248, entities.Count);
        Assert.All(entities, entity => Assert.Equal(1, entity.Replacement?.Length));
    }

    [Fact]
    public void An_external_entity_is_read_only_when_allowed()
    {
        Folder.Write("part.xml", Encoding.Latin1.GetBytes("<?xml version='1.0' encoding='latin1'?>é<p>&e;</p>"));
        Folder.Write("broken.xml", "\n\n<p></q>");
        const string Doctype =
            "<!DOCTYPE r [<!ENTITY e 'E'><!ENTITY x SYSTEM '../part.xml'><!ENTITY y SYSTEM '../broken.xml'>]>\n";
        Assert.Equal("<r>", Trace(Saved($"{Doctype}<r/>", "book/a.xml")));
        var input = Saved($"{Doctype}<r>a&x;&x;</r>", "book/a.xml");
        Assert.Equal(2, Refusal(input, "&x;", "LoadOptions.AllowExternalEntities").Line);
        Options = Options with { AllowExternalEntities = true };
        Assert.Equal("<r[aé]<p[E]>[é]<p[E]>>", Trace(input));
        Refusal(Saved($"{Doctype}<r>&y;</r>", "book/a.xml"), "broken.xml', line 3");
    }

    [Theory]
    [InlineData("\n<!DOCTYPE r [\r\n\r\n <!ENTITY e>]><r/>", 4, 2, "ENTITY")]
    [InlineData("<!DOCTYPE r [\n<!ATTLIST r a STRING #IMPLIED>]><r/>", 2, 1, "ATTLIST")]
    [InlineData("<!DOCTYPE r [\n<!ATTLIST r a CDATA '<'>]><r/>", 2, 1, "'<'")]
    [InlineData("<!DOCTYPE r [\n\n<!ENTITY e '<a>'>]>\n<r>&e;</r>", 3, 1, "&e;")]
    [InlineData("<!DOCTYPE r [\n<!ENTITY e 'x'>\n]><r>&e;</s>", 3, 11, "does not match")]
    [InlineData("<!DOCTYPE r [<!ENTITY e 'x>]><r/>", 1, 1, "never ends")]
    [InlineData("<!DOCTYPE r [<!ENTITY a '&b;'><!ENTITY b '&a;'>]>\n<r>&a;</r>", 2, 4, "refers to itself")]
    [InlineData("<!DOCTYPE r [<!ENTITY % a '&#37;a;'>\n%a;]><r/>", 2, 2, "refers to itself")]
    [InlineData("\n<!DOCTYPE r SYSTEM 'bad.dtd'><r/>", 2, 1, "In 'bad.dtd', line 3")]
    public void A_fault_in_or_after_a_DTD_has_its_place(string xml, int line, int column, string words)
    {
        Folder.Write("bad.dtd", "<!ELEMENT r ANY>\r\n\r\nnonsense");
        var fault = Refusal(Saved(xml), words);
        Assert.Equal((line, column), (fault.Line, fault.Column));
    }

    [Fact]
    public void A_remembered_DTD_follows_its_file_and_its_folder()
    {
        string ReadWith(string folder, string value, int ageInDays)
        {
            var dtd = Folder.Write($"{folder}/r.dtd", $"<!ENTITY e '{value}'>");
            File.SetLastWriteTimeUtc(dtd, DateTime.UtcNow.Date.AddDays(-ageInDays));
            return Trace(Saved("<!DOCTYPE r SYSTEM 'r.dtd'><r>&e;</r>", $"{folder}/test.xml"));
        }

        Assert.Equal(["<r[1]>", "<r[2]>", "<r[3]>"], [ReadWith("a", "1", 2), ReadWith("b", "2", 2), ReadWith("a", "3", 1)]);
    }

    [Fact]
    public void A_DTD_is_found_inside_the_archive_and_not_outside_it()
    {
        Folder.Write("outside.dtd", "<!ENTITY e 'outside'>");
        var path = Zip(
            "a.zip",
            ("docs/a.xml", "<!DOCTYPE r SYSTEM '../types/r.dtd'><r>&e;</r>"),
            ("docs/b.xml", "<!DOCTYPE r SYSTEM '../../outside.dtd'><r>&e;</r>"),
            ("types/r.dtd", "<!ENTITY e 'inside'>")
        );
        var inputs = new InputFinder([], _ => Options, default).Find([path]).ToArray();
        Assert.Equal("<r[inside]>", Trace(inputs[0]));
        Refusal(inputs[1], "outside.dtd");
    }
}
