using XPathSql.Schemas.Rows;
using XPathSql.Shredder;
using XPathSql.Translator.Backend;

namespace XPathSql.Schemas.Summary;

/// <summary>Intervals plus the path summary, with most text folded into the rows of other nodes.</summary>
internal sealed class SummarySchema : Schema
{
    public override string Name => "summary";

    public override IReadOnlyList<TableLayout> Tables => [SummaryEncoder.Nodes];

    public override (string Id, string Parent, string Lead) TreeColumns => ("id", "id - up", "lead");

    public override bool NumbersAcrossDocuments(DatabaseKind database) => database == DatabaseKind.Sqlite;

    public override bool StoresHashes(DatabaseKind database, int format) => database == DatabaseKind.Sqlite && format >= 2;

    public override IEnumerable<Invariant> Invariants(DatabaseKind database, int format) =>
        StoresHashes(database, format)
            ?
            [
                new(
                    "a long value does not have its hash",
                    $"SELECT count(*) FROM {{node}} WHERE hash IS NOT {HashOf("value", "num")}"
                ),
            ]
            : [];

    public override IEnumerable<(string Assignments, string Condition)> ValuePlaces(DatabaseKind database, bool anyText)
    {
        var own =
            "value = new_value, num = new_num"
            + (database == DatabaseKind.Sqlite ? $", hash = {HashOf("new_value", "new_num")}" : "");
        yield return (own, "id = node");
        if (!anyText)
            yield break;
        yield return ("lead = new_value", "id = node + 1 AND lead IS NOT NULL");
        yield return (own, "id = text_parent AND value IS NOT NULL");
    }

    public override IReadOnlyList<int> IndexedLengths => [ValueSeek.LongestWord];

    public override Navigation Navigate(PlanScope scope) => new SummaryNavigation(scope);

    public override EncodedDocument Encode(Action<INodeSink> read, EncodingContext context) =>
        new SummaryEncoder(context).Run(read);

    private static string HashOf(string value, string number) =>
        $"CASE WHEN path IS NOT NULL AND {number} IS NULL AND length({value}) > {ValueSeek.LongestWord} THEN xpath_hash({value}) END";
}
