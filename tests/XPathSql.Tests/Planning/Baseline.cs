using XPathSql.Tests.Support;

namespace XPathSql.Tests.Planning;

/// <summary>
/// Text that is recorded under Planning/, so that a change to it shows in review. XPATHSQL_WRITE_BASELINES=true records it anew.
/// </summary>
internal static class Baseline
{
    public static string PathOf(string name) => Repository.PathOf($"tests/XPathSql.Tests/Planning/{name}");

    /// <summary>The entries are compared one by one, so a failure shows the first that differs.</summary>
    public static void Verify(string name, IReadOnlyList<string> entries)
    {
        const string Gap = "\n\n";
        if (Settings.IsTrue("XPATHSQL_WRITE_BASELINES"))
            File.WriteAllText(PathOf(name), string.Join(Gap, entries) + "\n");
        var recorded = File.ReadAllText(PathOf(name)).TrimEnd().Split(Gap);
        foreach (var (before, now) in recorded.Zip(entries))
            Assert.True(
                before == now,
                $"{name} has\n{before}\n\nand now it is\n{now}\n\nIf so intended, set XPATHSQL_WRITE_BASELINES=true."
            );
        Assert.Equal(recorded.Length, entries.Count);
    }
}
