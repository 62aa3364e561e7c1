using System.Text;
using XPathSql.Shredder.Recovery;
using XPathSql.Tests.Generators;

namespace XPathSql.Tests.Shredding;

public class RecoveryTests : ShreddingTest
{
    private readonly List<RepairCount> repairs = [];

    public static TheoryData<string, string> Faults =>
        new()
        {
            { "<m b='ok &#55357;&#56832;'/>", "<m @b=ok 😀>" },
            { "<m>&#xD83D;x&#xDE00;&#xFFFE;&#99999999999;</m>", "<m[\uFFFDx\uFFFD\uFFFD\uFFFD]>" },
            { "<r b='a&#x0E;b'>&#0;</r>", "<r @b=a␎b[␀]>" },
            { "<n>a\ab<![CDATA[\a&#7; & &eacute;]]><!--\a & --></n>", "<n[a␇b␇&#7; & &eacute;](!␇ & )>" },
            { "<!DOCTYPE h [<!ATTLIST x a CDATA #IMPLIED <!ENTITY e 'v'>>]><h>&e;</h>", "<h[v]>" },
            { "<!DOCTYPE h [<!ATTLIST x a CDATA \"d>\n<!ENTITY e 'v'>]>\n<h a=\"[1]\">&e; > \"</h>", "<h @a=[1][v > \"]>" },
            { "\n<?xml version='1.0'?><rss/>", "<rss>" },
            { "<r><a/>\u001A</r>\n\u001A<!--c-->\0\0\0", "<r<a>[␚]>(!c)" },
            { "<t u='?a=1&b=2'>Salt & pepper &#; &x &amp;&</t>", "<t @u=?a=1&b=2[Salt & pepper &#; &x &&]>" },
            { "<t>caf&eacute; &nosuch;</t>", "<t[café &nosuch;]>" },
            {
                "<c><a:l b:h='x'><a:m/></a:l><a:l/></c>",
                "<c<{urn:undeclared:a}a:l ns:a=urn:undeclared:a ns:b=urn:undeclared:b @{urn:undeclared:b}b:h=x"
                    + "<{urn:undeclared:a}a:m>><{urn:undeclared:a}a:l ns:a=urn:undeclared:a>>"
            },
            { "<run><host a='1'/><host a='2'/>", "<run<host @a=1><host @a=2>>" },
            { "<run><host>te", "<run<host[te]>>" },
            { "<run>t<host a='1", "<run[t]>" },
            { "<run><![CDATA[kept]", "<run[kept]]>" },
        };

    [Theory]
    [MemberData(nameof(Faults))]
    public void A_fault_is_refused_with_the_offer_of_a_repair_and_then_repaired(string xml, string expected)
    {
        Refusal(Input(xml), "LoadOptions.Recover would");
        Recover();

        Assert.Equal(expected, Trace(Input(xml)));
        Assert.Equal(expected, Trace(Input([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(xml)])));
        Assert.NotEmpty(repairs);
    }

    [Theory]
    [InlineData("utf-8", "FF")]
    [InlineData("Shift_JIS", "93")]
    [InlineData("EUC-JP", "8F")]
    [InlineData("gb18030", "81")]
    [InlineData("windows-1253", "D2")]
    public void A_bad_byte_is_replaced_and_takes_no_markup_with_it(string encoding, string hex)
    {
        byte[] bytes =
        [
            .. Encoding.ASCII.GetBytes($" <!----><?xml version='1.0' encoding='{encoding}'?><t>a"),
            .. Convert.FromHexString(hex),
            .. "</t>"u8,
        ];
        Refusal(Input(bytes[8..]), "LoadOptions.Recover would");
        Recover();

        Assert.Equal("(!)<t[a\uFFFD]>", Trace(Input(bytes)));
    }

    [Theory]
    [InlineData(":k")]
    [InlineData("k::")]
    [InlineData("::k")]
    public void A_default_for_a_name_that_could_not_be_exported_is_refused(string name)
    {
        Recover();
        Refusal(Input($"<!DOCTYPE a [<!ATTLIST a {name} CDATA 'x'>]><a/>"), "misplaced colon");
    }

    [Fact]
    public void Each_kind_is_reported_once_with_its_count_and_first_place_wherever_the_buffers_end()
    {
        Recover();
        var lines = Each(20_000, line => $"<l>{Repeat("x", line % 7)}&#55357;&#56832; & \u0001</l>\r\n");

        var trace = Trace(Input($"<r>\r\n{Repeat("<a/>\r\n", 9_999)}{lines}</r>"));

        Assert.Equal(20_000, trace.Split("😀 & ␁").Length - 1);
        Assert.Equal(
            [
                new(Repair.SurrogateReferences, 20_000, new(10_001, 4)),
                new(Repair.BareAmpersand, 20_000, new(10_001, 21)),
                new RepairCount(Repair.RawControl, 20_000, new(10_001, 23)),
            ],
            repairs
        );
    }

    [Fact]
    public void A_document_that_is_cut_anywhere_after_its_first_tag_loads()
    {
        const string xml = "<r a='1'>x &amp; y<p:b xmlns:p='u' c=\"'>\"><![CDATA[z]]><!-- c --><?p i?></p:b >é</r>";
        Recover();

        for (var length = "<r a='1'>".Length; length < xml.Length; length++)
        {
            repairs.Clear();
            Assert.StartsWith("<r @a=1", Trace(Input(xml[..length])));
            Assert.Contains(repairs, repair => repair.Kind == Repair.Cut);
        }
    }

    [Fact]
    public void A_well_formed_document_is_the_same_either_way()
    {
        string[] own =
        [
            "<!DOCTYPE r [<!ENTITY eacute 'own'><!ENTITY x ']><r>&#60;/r>'><!ATTLIST r xmlns:p CDATA 'u'>"
                + "<!--]><r-->]><r><p:a/>&eacute;</r>",
            "<r a='&#x1F600;&#0000065;>'><![CDATA[& <a &#7;]]><?p & ?><!--&-->p:q</r>",
        ];
        foreach (var xml in GeneratedStore.Sample(stores: 300, expressions: 0).SelectMany(store => store.Documents).Concat(own))
        {
            Options = Options with { Recover = false };
            var strict = Trace(Input(xml));
            Recover();
            Assert.Equal(strict, Trace(Input(xml)));
        }

        Assert.Empty(repairs);
    }

    private void Recover() => Options = Options with { Recover = true, OnRepair = repairs.Add };
}
