using XPathSql.Schemas.Rows;
using XPathSql.Shredder;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Lowering;
using XPathSql.Translator.Paths;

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
                    "SELECT count(*) FROM {node} WHERE hash IS NOT "
                        + $"CASE WHEN path IS NOT NULL AND num IS NULL AND length(value) > {ValueSample.LongestWord} "
                        + "THEN xpath_hash(value) END"
                ),
            ]
            : [];

    public override Navigation Navigate(PlanScope scope) => new SummaryNavigation(scope);

    public override EncodedDocument Encode(Action<INodeSink> read, EncodingContext context) =>
        new SummaryEncoder(context).Run(read);
}
