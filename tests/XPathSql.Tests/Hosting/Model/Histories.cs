using System.Globalization;
using CsCheck;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Hosting.Model;

/// <summary>Draws the histories of a model-based test, and shrinks one that fails.</summary>
internal static class Histories
{
    public static ulong Seed => ulong.Parse(Settings.Text("XPATHSQL_TEST_SEED") ?? "1", CultureInfo.InvariantCulture);

    public static int Count(int full) => Settings.Number("XPATHSQL_TEST_HISTORIES") ?? FullRun.Size(quick: full / 20, full);

    /// <summary>An endless sample, which is the same on every run with the same seed.</summary>
    public static IEnumerable<T> Sample<T>(Gen<T> any)
    {
        var random = new PCG(1, Seed);
        while (true)
            yield return any.Generate(random, null, out _);
    }

    /// <summary>Leaves out every part that the failure does not need.</summary>
    public static async Task<T[]> ShrinkAsync<T>(T[] parts, Func<T[], Task<bool>> fails)
    {
        var smallest = parts;
        for (var index = parts.Length - 1; index >= 0; index--)
        {
            T[] fewer = [.. smallest[..index], .. smallest[(index + 1)..]];
            if (await fails(fewer))
                smallest = fewer;
        }

        return smallest.Length < parts.Length ? await ShrinkAsync(smallest, fails) : parts;
    }
}
