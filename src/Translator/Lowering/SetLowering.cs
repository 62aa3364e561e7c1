using System.Diagnostics;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Physical;
using XPathSql.Translator.Sql;
using XPathSql.Translator.Unicode;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Lowering;

/// <summary>Sends each operator to the part that spells it, and spells the sources, selections and unions itself.</summary>
internal sealed class SetLowering(Lowerer lowerer) : LowererPart(lowerer)
{
    /// <summary>SQLite takes 64 tables in a join, and planning them is not linear.</summary>
    private const int MostJoins = 12;

    private readonly Dictionary<IReadOnlyList<Expr>, SqlTable> _blocks = [];

    public static NodeStream Narrow(NodeStream stream) => stream.Rows.Width < MostJoins ? stream : Fence(stream);

    public static NodeStream Fence(NodeStream stream) =>
        stream with
        {
            Node = stream.Rows.Fence(PlanScope.Label(stream.Type)).Carry(stream.Node),
        };

    public static NodeStream Nothing(RowSet rows)
    {
        rows.Where(False);
        return new(rows, new(NodeType.Empty, field => new SqlNull(field.Type))) { IsSingle = true };
    }

    public NodeStream Lower(NodePlan plan, Focus focus, Demand demand)
    {
        ExpressionLimits.CheckStack();
        var stream = plan switch
        {
            { Holds.IsEmpty: true } => Nothing(Open(focus)),
            ContextItem => focus.Into?.Invoke() ?? new(Open(focus), focus.Node ?? throw new UnreachableException()),
            OuterItem => new(Open(focus), focus.Outer ?? throw new UnreachableException()),
            CurrentItem => new(Open(focus), focus.Current ?? throw new UnreachableException()),
            NamedItem named => new(Open(focus), focus.Nodes[named.Name]),
            LetNodes let => Lower(let.Body, Whole.Lists.Naming(let.Name, let.Value, focus), demand),
            TextScan scan => Scanned(scan, Open(focus), demand),
            DocumentRoot => Root(Open(focus)),
            Scan scan => Scanned(scan, null, focus, demand),
            Seek seek => Sought(seek, focus, demand),
            Concatenation union => Concatenate(
                [.. union.Branches.Select(branch => Lower(branch, focus, union.DemandOn(branch, demand)))],
                focus
            ),
            ElementsById lookup => Identified(lookup, focus),
            Slice slice => Whole.Positions.Cut(slice, focus),
            Pick pick => Whole.Positions.Choose(pick, focus),
            DocumentChoice choice => Lower(choice.Input, focus, demand),
            UnaryPlan unary => Whole.Input(unary, focus, demand) is var input && input.Type.IsEmpty
                ? input
                : Over(input, unary, focus, demand),
            _ => throw new UnreachableException(),
        };
        return stream with { IsSingle = plan.IsSingle || stream.Rows.IsOneRow || stream.Type.IsEmpty };
    }

    public RowSet Open(Focus focus) =>
        focus.Into?.Invoke().Rows ?? (focus.SpansDocuments ? focus.Source.Open() : new RowSet(Scope, focus.Document));

    /// <summary>Joins to each of some contexts the nodes that a plan gives for it.</summary>
    public NodeStream Beside(NodeStream contexts, NodePlan body, Focus focus)
    {
        var (rows, context) = (contexts.Rows, contexts.Rows.Keep(contexts.Node));
        NodeStream Build() => Lower(body, focus.At(contexts) with { Into = () => new(rows, context()) }, default);
        return (contexts.IsSingle ? Build() : rows.ForEach(context, Build)) with
        {
            IsSingle = contexts.IsSingle && body.IsSingle,
        };
    }

    public NodeStream Concatenate(IReadOnlyList<NodeStream> branches, Focus focus) =>
        branches.Where(branch => !branch.Type.IsEmpty).ToList() switch
        {
            [] => branches[0],
            [var only] => only,
            var several => new UnionStage(Scope.Alias("either"), several).Open(
                Scope,
                focus.Document,
                NodeType.Union(several.Select(branch => branch.Type))
            ),
        };

    public ValueLookup LookupOf(ValueSearch search, Focus focus) =>
        new(search, node => Whole.Condition(search.StoredTest, new(focus.Source, focus.Document) { Node = node }));

    /// <summary>
    /// The <c>doc</c> and <c>first</c> of the blocks that have one of some strings, found once for the statement.
    /// </summary>
    public SqlTable BlocksWith(IReadOnlyList<Expr> parts)
    {
        if (_blocks.TryGetValue(parts, out var known))
            return known;
        var patterns = parts.Select(part =>
            part is Slot slot
                ? new SqlSlot(slot.Index, SqlType.Text) { IsTextKey = true }
                : Parameter(TextKey.Like(((StringConstant)part).Value))
        );
        var name = Scope.Alias("blocks");
        Scope.CommonTables.Add(
            new(name, new SqlCompound("UNION ALL", [.. patterns.Select(Index.BlocksLike)]), Materialized: true)
        );
        return _blocks[parts] = new(name, name);
    }

    private NodeStream Over(NodeStream input, UnaryPlan plan, Focus focus, Demand demand) =>
        plan switch
        {
            Selection selection => Where(input, selection.Tests, focus),
            Distinct => input.IsSingle ? input : Once(input),
            ForEach each => Beside(input, each.Body, focus),
            Rank rank => Whole.Positions.Ranked(input, rank, focus),
            Recount recount => Whole.Positions.Recounted(input, recount, focus),
            Climb climb => Whole.Positions.Nearest(input, climb, focus),
            Keyed keyed => Whole.Joins.Find(input, keyed, focus),
            MergeJoin join => Whole.Joins.Merge(input, join, focus),
            FirstOfEach each => Whole.Lists.FirstOfEach(input, each, focus),
            Intersection both => Whole.Lists.Intersect(input, both, focus),
            _ => Whole.Steps.Lower(input, plan, demand),
        };

    private static NodeStream Once(NodeStream stream) =>
        stream with
        {
            Node = stream
                .Rows.Distinct(PlanScope.Label(stream.Type) + "_set", [.. stream.Rows.Qualifier, .. stream.Node.Identity])
                .Carry(stream.Node),
        };

    private NodeStream Where(NodeStream stream, IReadOnlyList<Expr> tests, Focus focus)
    {
        foreach (var test in tests)
            stream.Rows.Where(Whole.Condition(test, focus.At(stream)));
        return stream;
    }

    private NodeStream Root(RowSet rows) => new(rows, Navigation.Root(rows.Document).As(Paths.Root));

    private NodeStream Scanned(Scan scan, ValueLookup? lookup, Focus focus, Demand demand)
    {
        if (scan.IsStoreWide)
            return Index.ScanStore(scan.Of, lookup);
        var rows = Open(focus);
        return new(rows, lookup is null ? PathProbes.Scan(rows, scan.Of, demand) : Index.Seek(rows, scan.Of, lookup, demand));
    }

    private NodeStream Scanned(TextScan scan, RowSet rows, Demand demand) =>
        new(rows, Index.ScanBlocks(rows, scan.Of, BlocksWith(scan.Parts), demand));

    private NodeStream Sought(Seek seek, Focus focus, Demand demand)
    {
        var lookup = LookupOf(seek.Search, focus);
        var found = seek.Input switch
        {
            Scan scan => Scanned(scan, lookup, focus, demand.Filtered),
            PathProbe probe => Whole.Steps.Jump(Whole.Input(probe, focus, demand.Filtered), probe, lookup, demand.Filtered),
            _ => throw new UnreachableException(),
        };
        if (!found.Type.IsEmpty && seek.Search.MayPassUnstored(found.Type))
            found.Rows.Where(Any(found.Node[Field.Value].IsNotNull(), Whole.Condition(seek.Search.Test, focus.At(found))));
        return found;
    }

    private NodeStream Identified(ElementsById lookup, Focus focus)
    {
        var (rows, token) = lookup.Argument is NodePlan nodes
            ? TokensOfNodes(nodes, focus)
            : TokensOfText(lookup.Argument, focus);
        if (token is null)
            return Nothing(rows);
        var id = Scope.Table("id");
        SqlExpr[] conditions =
        [
            id["doc"].Is(rows.Document.Id),
            Scope.IsLongText(id["value"], token),
            id["value"].IsNot(Text("")),
        ];
        id = id with { Conditions = conditions };

        // Where a value repeats, the first element in document order counts.
        var first = Select(Fn("min", id["element"]), id);
        if (Navigation.RowId != Field.Id)
        {
            RowSet holders = new(Scope, rows.Document);
            holders.Join(id);
            var holder = Navigation.ByRowId(holders, key => key.Is(id["element"]), lookup.Of);
            first = holders.Select(holder.Id) with { OrderBy = holder.Order(), Limit = 1 };
        }
        return new(rows, Navigation.ById(rows, label => label.Is(new SqlScalar(first)), lookup.Of));
    }

    private (RowSet Rows, SqlExpr? Token) TokensOfText(Expr text, Focus focus)
    {
        var rows = Open(focus);
        if (text is not StringConstant constant)
            return (rows, text is Slot ? NumberLowering.Constant(text) : Split(rows, Whole.String(text, focus.Within(rows))));
        SqlExpr[] tokens = [.. XPathString.Tokens(constant.Value).Distinct().Select(Parameter)];
        return (
            rows,
            tokens.Length <= 1 ? tokens.FirstOrDefault() : rows.Join(new SqlValues(tokens, Scope.Alias("token"))).Value
        );
    }

    private (RowSet Rows, SqlExpr? Token) TokensOfNodes(NodePlan nodes, Focus focus)
    {
        var source = Narrow(Lower(nodes, focus, Demand.EachOnce));
        var rows = source.Rows;
        if (source.Type.IsEmpty)
            return (rows, null);
        var token = ElementsById.HoldsOneId(nodes.Holds)
            ? Whole.Strings.ValueOf(source)
            : Split(rows, Whole.Strings.ValueOf(source));

        // References across a whole document repeat, and each is worth looking up only once.
        return (
            rows,
            nodes is { IsInvariant: true, IsSingle: false }
                ? rows.Distinct("reference", [.. rows.Evaluation, token]).Export(token, "token")
                : token
        );
    }

    private SqlColumn Split(RowSet rows, SqlExpr text) =>
        rows.Join(new SqlRowFunction(Functions.Split(text), Scope.Alias("token")))["value"];
}
