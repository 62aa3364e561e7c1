using System.Collections.Concurrent;
using System.Text.Json;

namespace XPathSql.Tests.Support;

/// <summary>
/// Third-party documents and suites, read in place from ../shared or XPATHSQL_SHARED. Without the folder every member skips
/// the calling test, or fails it under XPATHSQL_REQUIRE_SHARED=true; so call them from a test's body, not from its data.
/// </summary>
internal static class SharedFiles
{
    private static readonly JsonSerializerOptions Json = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };
    private static readonly ConcurrentDictionary<string, Lazy<Task<string>>> Unpacked = new();

    public static string Root
    {
        get
        {
            var root = Repository.PathOf(Settings.Text("XPATHSQL_SHARED") ?? "../shared");
            Require(Directory.Exists(root), $"No test material at {root}: set XPATHSQL_SHARED to its folder.");
            return root;
        }
    }

    public static string PathOf(string relativePath) => Path.GetFullPath(relativePath, Root);

    /// <summary>The full path of every real-world document. The quick run has the small ones, and any named.</summary>
    public static IReadOnlyList<string> Documents(params string[] needed) =>
        [
            .. Directory
                .GetFiles(PathOf("documents"), "*", SearchOption.AllDirectories)
                .Where(path => Path.GetExtension(path) != ".dtd")
                .Where(path => FullRun.IsOn || needed.Contains(Path.GetFileName(path)) || new FileInfo(path).Length < 50_000)
                .Order(StringComparer.Ordinal),
        ];

    public static IReadOnlyList<ConformanceCase> ConformanceCases() =>
        [.. Directory.GetFiles(PathOf("conformance"), "*.jsonl").Order(StringComparer.Ordinal).SelectMany(Read<ConformanceCase>)];

    public static IReadOnlyList<WorkloadQuery> Workload() => [.. Read<WorkloadQuery>(PathOf("xmark/workload.jsonl"))];

    /// <summary>The path of XMark at factor "0.01", "0.1" or "1.0", unpacked beside its DTD once for the whole run.</summary>
    public static Task<string> XMarkAsync(string factor)
    {
        var archive = PathOf($"xmark/auction-{factor}.xml.xz");
        Require(ExternalProgram.Find("xz") is not null, "XMark cannot be unpacked: install xz.");
        return Unpacked.GetOrAdd(archive, _ => new(() => UnpackAsync(archive))).Value;
    }

    private static async Task<string> UnpackAsync(string archive)
    {
        var folder = TestRun.Keep(new TempFolder());
        folder.Write("auction.dtd", await File.ReadAllBytesAsync(PathOf("xmark/auction.dtd")));
        var copy = folder.Write(Path.GetFileName(archive), await File.ReadAllBytesAsync(archive));
        await ExternalProgram.RunAsync("xz", "--decompress", copy);
        return Path.ChangeExtension(copy, null);
    }

    private static IEnumerable<T> Read<T>(string path) =>
        File.ReadLines(path).Where(line => line.Length > 0).Select(line => JsonSerializer.Deserialize<T>(line, Json)!);

    private static void Require(bool present, string reason)
    {
        Assert.False(!present && Settings.IsTrue("XPATHSQL_REQUIRE_SHARED"), reason);
        Assert.SkipUnless(present, reason);
    }
}
