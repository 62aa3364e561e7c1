using System.Text.RegularExpressions;
using XPathSql.Bench.Data;

namespace XPathSql.Bench.Contenders;

/// <summary>BaseX with its default indexes and whitespace kept. Times are its own: parse, compile, evaluate and print.</summary>
internal sealed partial class BaseXPeer(Lab lab, Dataset dataset) : ShreddedStore(lab, dataset, Systems.BaseX)
{
    private string Home => $"-Dorg.basex.path={Folder.Path}/";

    /// <summary>The time of each of some updates, which one process makes in turn.</summary>
    public double[] Update(IEnumerable<string> updates) =>
        [.. File.ReadLines(Lab.Processes.Time(Command("-V", "-c", Script(updates))).OutputFile).Select(TimeIn).OfType<double>()];

    protected override Measurement Store()
    {
        var script = Folder.Write("load.bxs", $"SET CHOP false\nCREATE DB bench {Dataset.Path}\n");
        var (_, peak, output) = Lab.Processes.Time(Command("-V", "-c", script));
        return Result(Measurement.Load, Status.Ok) with
        {
            Runs = [double.Parse(Created().Match(File.ReadAllText(output)).Groups[1].Value, null)],
            PeakBytes = peak,
            StoredBytes = Dataset.SizeOf(Folder.PathOf("data")),
        };
    }

    protected override string[] WriteCommand(string xpath) => Command("-sindent=no", "-c", "OPEN bench", "-q", xpath);

    protected override string[] CountCommand(IReadOnlyList<Query> queries) =>
        Command("-V", "-c", Script(queries.Select(query => $"'answer=' || {Asked(query)}")));

    protected override string[] DeliverCommand(IReadOnlyList<Query> queries, DeliveredText text) =>
        Command(
            "-V",
            "-o",
            text.Path,
            "-smethod=text",
            "-sitem-separator=\n",
            "-c",
            Script(DeliveredText.Marked(queries, xpath => $"({xpath}) ! string()"))
        );

    protected override double? TimeIn(string line) =>
        Total().Match(line) is { Success: true } match ? double.Parse(match.Groups[1].Value, null) : null;

    protected override bool ShowsProgress(string line) => line.StartsWith("Total Time: ", StringComparison.Ordinal);

    protected override (Dictionary<int, Sample>, int) ParseCounts(List<OutputLine> lines, bool killed) =>
        InOrder([
            .. Answer()
                .Matches(string.Join('\n', lines.Select(line => line.Text)))
                .Select(match =>
                    Sample.Answered(
                        double.Parse(match.Groups[2].Value, null),
                        System.Xml.XmlConvert.ToDouble(match.Groups[1].Value)
                    )
                ),
        ]);

    [GeneratedRegex(@"created in ([\d.]+) ms")]
    private static partial Regex Created();

    [GeneratedRegex(@"^answer=(\S+)$[\s\S]*?^Total Time: ([\d.]+) ms", RegexOptions.Multiline)]
    private static partial Regex Answer();

    [GeneratedRegex(@"^Total Time: ([\d.]+) ms")]
    private static partial Regex Total();

    private static string Asked(Query query) =>
        query.IsForEachDocument
            ? $"sum(collection('bench') ! ({query.Text}))"
            : $"{(query.IsTotal ? "count" : "")}({query.Text})";

    private string Script(IEnumerable<string> queries) =>
        Folder.Write("queries.bxs", $"OPEN bench\n{string.Concat(queries.Select(query => $"XQUERY {query}\n"))}");

    // Debian's launcher reads JAVA_ARGS, and BaseX's own reads BASEX_JVM.
    private string[] Command(params string[] arguments) =>
        ["env", $"JAVA_ARGS={Home}", $"BASEX_JVM={Home}", "basex", .. arguments];
}
