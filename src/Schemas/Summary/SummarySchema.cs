using XPathSql.Schemas.Rows;
using XPathSql.Shredder;
using XPathSql.Translator.Backend;

namespace XPathSql.Schemas.Summary;

/// <summary>Intervals plus the path summary, with most text folded into the rows of other nodes.</summary>
internal sealed class SummarySchema : Schema
{
    public override string Name => "summary";

    public override IReadOnlyList<TableLayout> Tables => [SummaryEncoder.Nodes];

    public override NodeStorage Storage(Dialect dialect, int format) =>
        dialect.ShardsByDocument ? new SummaryStorage(this, dialect, format) : new GlobalIdStorage(this, dialect, format);

    public override IReadOnlyList<int> IndexedLengths => [ValueSeek.LongestWord];

    public override Navigation Navigate(PlanScope scope) => new SummaryNavigation(scope);

    public override EncodedDocument Encode(Action<INodeSink> read, EncodingContext context) =>
        new SummaryEncoder(context).Run(read);
}
