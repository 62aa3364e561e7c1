using XPathSql.Schemas.Rows;
using XPathSql.Translator.Planning;

namespace XPathSql.Schemas.Summary;

/// <summary>Intervals plus the path summary, with most text folded into the rows of other nodes.</summary>
internal sealed class SummarySchema : Schema
{
    public override string Name => "summary";

    public override IReadOnlyList<TableLayout> Tables => [SummaryEncoder.Nodes];

    public override (string Id, string Parent, string Lead) TreeColumns => ("id", "id - up", "lead");

    public override bool NumbersAcrossDocuments(DatabaseKind database) => database == DatabaseKind.Sqlite;

    public override Navigation Navigate(PlanScope scope) => new SummaryNavigation(scope);

    protected override DocumentEncoder CreateEncoder(EncodingContext context) => new SummaryEncoder(context);
}
