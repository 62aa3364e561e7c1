using XPathSql.Schemas.Rows;
using XPathSql.Shredder;
using XPathSql.Translator;
using XPathSql.Translator.Backend;

namespace XPathSql.Schemas.Dewey;

/// <summary>Lu, Meng and Ling's extended Dewey labels, in insertable form. A label encodes all the ancestors' names.</summary>
internal sealed class DeweySchema : Schema
{
    public override string Name => "dewey";

    public override IReadOnlyList<TableLayout> Tables => [DeweyEncoder.Nodes, Clues.Table];

    public override NodeStorage Storage(Dialect dialect, int format) => new DeweyStorage(this, dialect);

    /// <summary>The clues come from the whole document, which can be read only once, so it is recorded and replayed.</summary>
    public override EncodedDocument Encode(Action<INodeSink> read, EncodingContext context)
    {
        Outline outline = new(context.Catalog);
        using var spool = new NodeSpool(outline);
        read(spool);
        return new DeweyEncoder(context, outline.Clues).Run(spool.Replay);
    }

    public override Navigation Navigate(PlanScope scope) => new DeweyNavigation(scope);

    private sealed class Outline(LocalCatalog catalog) : IOutline
    {
        private readonly Stack<int> open = new([0]);

        public Clues Clues { get; } = new();

        public void Enter(NodeKind kind, NodeName name)
        {
            var own = catalog.Name(kind, name);
            Clues[open.Peek()].Add(own, isLate: false);
            open.Push(own);
        }

        public void Leave() => open.Pop();
    }
}
