using XPathSql.Bench.Data;

namespace XPathSql.Bench.Contenders;

/// <summary>
/// libxml2 on a document already in memory, through xmllint's shell. A query's time is the wait for its answer.
/// </summary>
internal sealed class XmllintPeer(Lab lab, Dataset dataset) : ProcessContender(lab, dataset, Systems.Xmllint)
{
    // The shell holds an argument in 400 bytes, and each round adds some spacing.
    private const int LongestExpression = 360;

    protected override bool Accepts(Query query) =>
        base.Accepts(query) && System.Text.Encoding.UTF8.GetByteCount(query.Text) + Lab.Options.Repeats <= LongestExpression;

    // The shell prints only six digits of a number.
    protected override (string[], string) Prepare(IReadOnlyList<Query> queries) =>
        (
            ["env", "xmllint", "--shell", "--huge", "--nonet", "--loaddtd", "--dtdattr", Dataset.Path],
            string.Concat(queries.Select(query => $"xpath string({query.Text})\n"))
        );

    protected override bool ShowsProgress(string line) => line.Contains("Object is ", StringComparison.Ordinal);

    protected override (Dictionary<int, Sample>, int) Parse(List<OutputLine> lines, bool killed)
    {
        var answers = lines.Where(line => ShowsProgress(line.Text)).ToList();
        return InOrder(
            [
                .. answers.Zip(
                    answers.Prepend(default),
                    (line, previous) =>
                        double.TryParse(line.Text.Split(' ')[^1], out var answer)
                            ? Sample.Answered(line.Milliseconds - previous.Milliseconds, answer)
                            : new Sample(Status.Failed, Note: line.Text)
                ),
            ]
        );
    }
}
