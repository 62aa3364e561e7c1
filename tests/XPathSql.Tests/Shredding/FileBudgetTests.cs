using XPathSql.Shredder;

namespace XPathSql.Tests.Shredding;

/// <summary>However a file is cut into documents, it has one budget, and its DTD is not read again for each.</summary>
public sealed class FileBudgetTests : ShreddingTest
{
    private static readonly string Big = $"<!ENTITY k '{Repeat("x", 100)}'><!ENTITY big '{Repeat("&k;", 100)}'>";

    public FileBudgetTests() => Options = Options with { Limits = new() { MaxEntityExpansion = 50_000 } };

    [Theory]
    [InlineData("", "<r>&big;</r>", false)]
    [InlineData("", "<r a='&big;'/>", true)]
    [InlineData("<!ATTLIST r a CDATA '&big;'>", "<r/>", false)]
    [InlineData("<!ATTLIST r a CDATA '&big;'>", "<r a=''/>", false)]
    [InlineData("<!ENTITY part SYSTEM 'part.txt'>", "<r>&part;</r>", false)]
    public void The_records_of_a_split_file_share_one_budget(string declaration, string record, bool recovers)
    {
        Options = Options with { SplitAt = "r", Recover = recovers, AllowExternalEntities = true };
        Folder.Write("part.txt", Repeat("x", 10_000));
        AssertStopsEarly(Folder.Write("a.xml", $"<!DOCTYPE d [{Big}{declaration}]><d>{Repeat(record, 100)}</d>"));
    }

    [Fact]
    public void Documents_end_to_end_and_in_an_archive_share_one_budget()
    {
        const string document = "<!DOCTYPE r SYSTEM 'big.dtd'><r>&big;</r>";
        AssertStopsEarly(Zip("a.zip", [("big.dtd", Big), .. Enumerable.Range(0, 100).Select(n => ($"{n}.xml", document))]));
        Options = Options with { Concatenated = true };
        Folder.Write("big.dtd", $"{Big}<!--{Repeat(" ", 10_000)}-->");
        AssertStopsEarly(Folder.Write("a.xml", Repeat(document, 100)));
        var parameters =
            $"<!ENTITY % k '{Repeat("x", 100)}'><!ENTITY % m '{Repeat("%k;", 10)}'><!ENTITY % n '{Repeat("%m;", 10)}'>";
        AssertStopsEarly(Folder.Write("b.xml", Each(100, n => $"<!DOCTYPE r{n} [{parameters}]><r/>")));
    }

    [Fact]
    public void Each_entry_of_an_archive_has_an_allowance_as_far_as_the_archive_could_have_unpacked()
    {
        const string document = "<!DOCTYPE r SYSTEM 'big.dtd'><r>&big;</r>";
        var path = Zip("a.zip", [("big.dtd", Big), .. Enumerable.Range(0, 400).Select(n => ($"{n}.xml", document))]);
        Options = Options with { Limits = new() { MaxEntityExpansion = 2_000_000 } };
        Assert.Equal(400 * 10_000, Find(path).Sum(input => Count(input).Characters));

        Options = Options with { Limits = Options.Limits with { MaxCompressionRatio = 1 } };
        var errors = Find(path).Select(input => Record.Exception(() => Count(input))).OfType<Exception>().ToList();
        Assert.InRange(errors.Count, 150, 250);
        Assert.Contains("share that limit", errors[0].Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Namespaces_that_each_record_inherits_are_free_until_they_are_huge()
    {
        Options = Options with { SplitAt = "r" };
        string Dump(int count) =>
            Folder.Write("a.xml", $"<d{Each(count, n => $" xmlns:p{n}='urn:{n}'")}>{Repeat("<r/>", 100)}</d>");
        Assert.Equal(100, Find(Dump(300)).Sum(input => Count(input).Elements));
        AssertStopsEarly(Dump(3000));
    }

    [Fact]
    public void What_one_record_has_earned_pays_for_a_later_one()
    {
        Options = Options with { SplitAt = "r" };
        var pair = $"<r>{Repeat("x", 2000)}</r><r>&big;</r>";
        var path = Folder.Write("a.xml", $"<!DOCTYPE d [{Big}]><d>{Repeat(pair, 50)}</d>");
        Assert.Equal(50 * 12_000, Find(path).Sum(input => Count(input).Characters));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(40_000)]
    public void A_record_is_given_only_the_declarations_that_it_uses(int padding)
    {
        Options = Options with { SplitAt = "r", Limits = new() };
        var declarations = Each(
            30_000,
            n => $"<!ENTITY e{n} '<i{n} t = \" a \"/>'><!ATTLIST i{n} d CDATA '{n}' t NMTOKEN #IMPLIED>"
        );
        var records = Each(20, n => $"<r{Repeat(" ", padding)}>&e{n};</r>");
        var parts = Find(Folder.Write("a.xml", $"<!DOCTYPE d [{declarations}<!ENTITY x SYSTEM 'x'>]><d>{records}</d>")).ToList();

        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal(Enumerable.Range(0, 20).Select(n => $"<r<i{n} @t=a @d={n}>>"), parts.Select(Trace));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20_000_000);
    }

    private IEnumerable<DocumentInput> Find(string path) => new InputFinder([], _ => Options, default).Find([path]);

    private void AssertStopsEarly(string path)
    {
        var errors = Find(path).Select(input => Record.Exception(() => Count(input))).ToList();
        Assert.InRange(errors.Count(error => error is null), 1, 30);
        Assert.NotNull(errors[^1]);
        Assert.All(
            errors.OfType<Exception>(),
            error => Assert.Contains("LoadLimits.MaxEntityExpansion", error.Message, StringComparison.Ordinal)
        );
    }
}
