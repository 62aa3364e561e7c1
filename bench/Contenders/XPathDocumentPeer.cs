using System.Diagnostics;
using System.Xml;
using System.Xml.XPath;
using XPathSql.Bench.Data;

namespace XPathSql.Bench.Contenders;

/// <summary>
/// .NET's evaluator on a document already in memory. It cannot be interrupted, so it runs in a copy of this program.
/// </summary>
internal sealed class XPathDocumentPeer(Lab lab, Dataset dataset) : ProcessContender(lab, dataset, Systems.XPathDocument)
{
    public const string WorkerCommand = "xpathdocument-worker";

    public static void Work(string document, string expressions)
    {
        using var reader = XmlSource.FromFile(document);
        var root = new XPathDocument(reader, XmlSpace.Preserve).CreateNavigator();
        foreach (var xpath in File.ReadLines(expressions))
        {
            var clock = Stopwatch.StartNew();
            var answer = (double)root.Evaluate(xpath);
            Console.WriteLine($"answer {clock.Elapsed.TotalMilliseconds} {answer}");
        }
    }

    protected override (string[], string) Prepare(IReadOnlyList<Query> queries)
    {
        var file = Folder.Write("queries.txt", string.Join('\n', queries.Select(query => query.Text)));
        return (["dotnet", typeof(XPathDocumentPeer).Assembly.Location, WorkerCommand, Dataset.Path, file], "");
    }

    protected override bool ShowsProgress(string line) => line.StartsWith("answer ", StringComparison.Ordinal);

    protected override (Dictionary<int, Sample>, int) Parse(List<OutputLine> lines, bool killed) =>
        InOrder(
            [
                .. lines
                    .Where(line => ShowsProgress(line.Text))
                    .Select(line => line.Text.Split(' '))
                    .Select(words => Sample.Answered(double.Parse(words[1], null), double.Parse(words[2], null))),
            ]
        );
}
