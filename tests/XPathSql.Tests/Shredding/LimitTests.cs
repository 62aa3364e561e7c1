using XPathSql.Shredder;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Shredding;

public sealed class LimitTests : ShreddingTest
{
    private static readonly Dictionary<string, Func<string>> Bombs = new()
    {
        ["exponential text"] = () => $"<!DOCTYPE r [{Tower("ha")}]><r>&e12;</r>",
        ["exponential nothing"] = () => $"<!DOCTYPE r [{Tower("")}]><r>&e12;</r>",
        ["exponential attribute"] = () => $"<!DOCTYPE r [{Tower("ha")}]><r a='&e12;'/>",
        ["exponential default"] = () => $"<!DOCTYPE r [{Tower("ha")}<!ATTLIST r a CDATA '&e12;'>]><r/>",
        ["exponential behind a reference"] = () => $"<!DOCTYPE r [{Tower("ha")}<!ENTITY x '&#38;e12;'>]><r>&x;</r>",
        ["exponential parameter value"] = () => $"<!DOCTYPE r [{Tower("ha", "% ", "%")}]><r/>",
        ["exponential parameter use"] = () => $"<!DOCTYPE r [{Tower(Repeat(" ", 999), "% ", "&#37;")}%e12;]><r/>",
        ["quadratic text"] = () => $"<!DOCTYPE r [{Long}]><r>{Repeat("&e;", 50_000)}</r>",
        ["quadratic elements"] = () => $"<!DOCTYPE r [{Long}]><r>{Repeat("<a>&e;</a>", 50_000)}</r>",
        ["quadratic attribute"] = () => $"<!DOCTYPE r [{Long}]><r a='{Repeat("&e;", 50_000)}'/>",
        ["quadratic default"] = () => $"<!DOCTYPE r [{Long}<!ATTLIST a b CDATA '&e;'>]><r>{Repeat("<a/>", 50_000)}</r>",
        ["many defaults"] = () =>
            $"<!DOCTYPE r [<!ATTLIST a {Each(2000, n => $"a{n} CDATA '' ")}>]><r>{Repeat("<a/>", 50_000)}</r>",
    };

    public static TheoryData<string> BombNames => [.. Bombs.Keys];

    private static string Long => $"<!ENTITY e '{Repeat("x", 50_000)}'>";

    [Theory]
    [MemberData(nameof(BombNames))]
    public void Runaway_expansion_is_refused_in_little_memory(string kind)
    {
        var input = Input(Bombs[kind]());
        Assert.InRange(Allocated(() => Assert.Equal(1, Refusal(input, "LoadLimits.MaxEntityExpansion").Line)), 0, 100_000_000);
    }

    [Fact]
    public void The_expansion_limit_can_be_moved()
    {
        var xml = $"<!DOCTYPE r [{Tower("ha")}]><r>&e4;</r>";
        Assert.Equal(20_000, Count(Input(xml)).Characters);
        Limit(new() { MaxEntityExpansion = 10_000 });
        Refusal(Input(xml), "&e4;", "10,000");
    }

    [FullTheory]
    [InlineData("")]
    [InlineData("<!ENTITY long 'This text is more than ten times as long as a reference to it is.'>")]
    public void Small_references_are_free_however_many(string other)
    {
        Limit(new() { MaxEntityExpansion = 1000 });
        var xml = $"<!DOCTYPE r [<!ENTITY uuml '&#252;'>{other}]><r>{Repeat("<a>&uuml;&uuml;</a>", 500_000)}</r>";
        Assert.Equal(1_000_000, Count(Input(xml)).Characters);
    }

    [Fact]
    public void A_reference_is_counted_wherever_a_buffer_ends()
    {
        Limit(new() { MaxEntityExpansion = 0 });
        var start = $"<!DOCTYPE r [{Tower("ha")}]><r>";
        for (var offset = 32_750; offset < 32_780; offset++)
            Refusal(Input($"{start.PadRight(offset)}&e6;{Repeat(" ", 40_000)}</r>"), "&e6;");
    }

    [Fact]
    public void Reading_an_external_entity_again_and_again_is_expansion()
    {
        Options = Options with { AllowExternalEntities = true };
        Folder.Write("part.txt", Repeat("x", 100_000));
        Refusal(
            Saved($"<!DOCTYPE r [<!ENTITY e SYSTEM 'part.txt'>]><r>{Repeat("<a>&e;</a>", 1000)}</r>"),
            "LoadLimits.MaxEntityExpansion"
        );
    }

    [Fact]
    public void Depth_is_allowed_up_to_the_limit()
    {
        static DocumentInput Nested(int depth) => Input(Repeat("<a>", depth) + Repeat("</a>", depth));
        Assert.Equal(10_000, Count(Nested(10_000)).Elements);
        Assert.Equal(30_002, Refusal(Nested(10_001), "10,000", "LoadLimits.MaxDepth").Column);
        Limit(new() { MaxDepth = 20_000 });
        Assert.Equal(10_001, Count(Nested(10_001)).Elements);
    }

    [FullTheory]
    [InlineData("<r>", "</r>")]
    [InlineData("<r><![CDATA[", "]]></r>")]
    [InlineData("<r a='", "'/>")]
    [InlineData("<r><!--", "--></r>")]
    [InlineData("<?p ", "?><r/>")]
    public void A_value_is_allowed_up_to_the_limit_and_a_longer_one_is_not_read_to_its_end(string before, string after)
    {
        Limit(new() { MaxTextLength = 1000 });
        Assert.Equal(1, Count(Input(before + Repeat("x", 1000) + after)).Elements);
        Refusal(Input(before + Repeat("x", 1001) + after), "LoadLimits.MaxTextLength");
        var huge = Input(before + Repeat("x", 8_000_000) + after);
        Refusal(huge, "LoadLimits.MaxTextLength");
        Assert.InRange(huge.BytesRead, 0, 2_500_000);
    }

    [Fact]
    public void The_text_limit_applies_to_merged_text()
    {
        Limit(new() { MaxTextLength = 1000 });
        Refusal(Input($"<r>{Repeat("x<![CDATA[y]]>", 501)}</r>"), "LoadLimits.MaxTextLength");
    }

    [Fact]
    public void A_huge_text_node_is_read_whole() =>
        Assert.Equal(11_000_001, Count(Input($"<r><i>{Repeat("0123456789", 1_100_000)}</i><i>y</i></r>")).Characters);

    [FullFact]
    public void Ten_million_siblings_take_no_memory()
    {
        var siblings = new byte[40_000_004];
        for (var at = 0; at < siblings.Length; at += 4)
            "<a/>"u8.CopyTo(siblings.AsSpan(at));
        var input = Input([.. "<r>"u8, .. siblings, .. "</r>"u8]);
        Assert.InRange(Allocated(() => Assert.Equal(10_000_002, Count(input).Elements)), 0, 2_000_000);
    }

    [FullFact]
    public void Names_namespaces_and_attributes_are_any_number_once_the_limit_is_raised()
    {
        Limit(new() { MaxAttributes = 200_000 });
        var attributes = Each(100_000, n => $" xmlns:p{n}='u{n}' p{n}:a='v'");
        var sink = Count(Input($"<r{attributes}>{Each(100_000, n => $"<e{n} xmlns='d{n}'/>")}</r>"));
        Assert.Equal((100_001, 100_000, 200_000), (sink.Elements, sink.Attributes, sink.Declarations));
    }

    [Fact]
    public void A_gzip_bomb_is_refused_before_any_node()
    {
        var member = Gzip(Repeat("<a/>", 1_000_000));
        var input = Input([.. Gzip("<r>"), .. Enumerable.Repeat(member, 100).SelectMany(bytes => bytes)]);
        var sink = new CountingSink();
        var fault = Assert.Throws<DocumentFault>(() => DocumentShredder.Shred(input, sink, Options, default));
        Assert.Contains("LoadLimits.MaxCompressionRatio", fault.Message, StringComparison.Ordinal);
        Assert.Equal(0, sink.Elements);
    }

    [Fact]
    public void The_compression_limit_covers_gzip_and_the_whole_of_an_archive()
    {
        var xml = $"<r>{Repeat("<a/>", 100_000)}</r>";
        var archive = Zip("a.zip", ("a.xml", xml), ("b.xml", xml));
        Limit(new() { MaxCompressionRatio = 3 });
        Assert.Equal(100_001, Count(Input(Gzip(xml))).Elements);
        Refusal(new InputFinder([], _ => Options, default).Find([archive]).Single(), "LoadLimits.MaxCompressionRatio");
        Limit(new() { MaxCompressionRatio = 2 });
        Refusal(Input(Gzip(xml)), "LoadLimits.MaxCompressionRatio");
    }

    private static string Tower(string bottom, string kind = "", string mark = "&") =>
        $"<!ENTITY {kind}e0 '{bottom}'>{Each(12, n => $"<!ENTITY {kind}e{n + 1} '{Repeat($"{mark}e{n};", 10)}'>")}";

    private static long Allocated(Action action)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    private void Limit(ShredLimits limits) => Options = Options with { Limits = limits };
}
