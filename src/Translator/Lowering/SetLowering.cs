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

/// <summary>Dispatches the node-set operators, and lowers sources, selections and unions itself.</summary>
internal sealed class SetLowering(Lowerer lowerer) : LowererPart(lowerer)
{
    /// <summary>SQLite allows 64 tables in a join, and its planning time grows faster than their number.</summary>
    private const int MostJoins = 12;

    private readonly Dictionary<IReadOnlyList<Expr>, SqlTable> _textEntries = [];

    private IValueIndex ByValue => Navigation.ByValue ?? throw new UnreachableException();

    private ITextIndex ByText => Navigation.ByText ?? throw new UnreachableException();

    public static NodeStream LimitJoins(NodeStream stream) => stream.Rows.Width < MostJoins ? stream : Fence(stream);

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
            LetNodes let => Lower(let.Body, Lowerer.Lists.Naming(let.Name, let.Value, focus), demand),
            TextScan scan when Open(focus) is var rows => new(rows, ByText.Scan(rows, scan.Of, EntriesWith(scan.Parts), demand)),
            DocumentRoot => Root(Open(focus)),
            Scan { IsStoreWide: true } scan => ByValue.InStore(scan.Of),
            Scan scan when Open(focus) is var rows => new(rows, ByPath.Scan(rows, scan.Of, demand)),
            Seek seek => SeekNodes(seek, focus, demand),
            Concatenation union => Concatenate(
                [.. union.Branches.Select(branch => Lower(branch, focus, union.DemandOn(branch, demand)))],
                focus
            ),
            ElementsById lookup => Identified(lookup, focus),
            Slice slice => Lowerer.Positions.Cut(slice, focus),
            Pick pick => Lowerer.Positions.Choose(pick, focus),
            DocumentChoice choice => Lower(choice.Input, focus, demand),
            UnaryPlan unary => Lowerer.Input(unary, focus, demand) is var input && input.Type.IsEmpty
                ? input
                : Over(input, unary, focus, demand),
            _ => throw new UnreachableException(),
        };
        return stream with { IsSingle = plan.IsSingle || stream.Rows.IsOneRow || stream.Type.IsEmpty };
    }

    public RowSet Open(Focus focus) =>
        focus.Into?.Invoke().Rows ?? (focus.SpansDocuments ? focus.Source.Open() : new RowSet(Scope, focus.Document));

    /// <summary>Joins each context with the nodes that a plan gives for it.</summary>
    public NodeStream JoinEach(NodeStream contexts, NodePlan body, Focus focus)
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

    public SqlQuery DocumentsWith(InDocumentsWith choice)
    {
        DocumentSource any = new(Scope, Scope.Documents);
        return choice.Search is { } search
            ? Scope.SeekOf(choice.Witness, search).Documents(StoredTest(search, new(any, any.Document)))
            : ByValue.DocumentsWith(choice.Witness);
    }

    /// <summary>The entries of the text index that have one of some strings. They are found once for the statement.</summary>
    public SqlTable EntriesWith(IReadOnlyList<Expr> parts)
    {
        if (_textEntries.TryGetValue(parts, out var known))
            return known;
        var patterns = parts.Select(part =>
            part is Slot slot
                ? new SqlSlot(slot.Index, SqlType.Text, TextKey.Like)
                : Parameter(TextKey.Like(((StringConstant)part).Value))
        );
        var name = Scope.Alias("blocks");
        Scope.CommonTables.Add(new(name, new SqlCompound("UNION ALL", [.. patterns.Select(ByText.Search)]), Materialized: true));
        return _textEntries[parts] = new(name, name);
    }

    private NodeStream Over(NodeStream input, UnaryPlan plan, Focus focus, Demand demand) =>
        plan switch
        {
            Selection selection => Where(input, selection.Tests, focus),
            Distinct => input.IsSingle ? input : WithoutDuplicates(input),
            ForEach each => JoinEach(input, each.Body, focus),
            Rank rank => Lowerer.Positions.Ranked(input, rank, focus),
            Recount recount => Lowerer.Positions.Recounted(input, recount, focus),
            Climb climb => Lowerer.Positions.Nearest(input, climb, focus),
            Keyed keyed => Lowerer.Joins.Find(input, keyed, focus),
            MergeJoin join => Lowerer.Joins.Merge(input, join, focus),
            FirstOfEach each => Lowerer.Lists.FirstOfEach(input, each, focus),
            Intersection both => Lowerer.Joins.Intersect(input, both, focus),
            _ => Lowerer.Steps.Lower(input, plan, demand),
        };

    private static NodeStream WithoutDuplicates(NodeStream stream) =>
        stream with
        {
            Node = stream
                .Rows.Distinct(PlanScope.Label(stream.Type) + "_set", [.. stream.Rows.Qualifier, .. stream.Node.Identity])
                .Carry(stream.Node),
        };

    private NodeStream Where(NodeStream stream, IReadOnlyList<Expr> tests, Focus focus)
    {
        foreach (var test in tests)
            stream.Rows.Where(Lowerer.Condition(test, focus.At(stream)));
        return stream;
    }

    private NodeStream Root(RowSet rows) => new(rows, Navigation.Root(rows.Document).As(Paths.Root));

    private Func<Node, SqlExpr> StoredTest(ValueSearch search, Focus focus) =>
        node => Lowerer.Condition(search.StoredTest, new(focus.Source, focus.Document) { Node = node });

    private NodeStream SeekNodes(Seek seek, Focus focus, Demand demand)
    {
        var (access, test) = (Scope.SeekOf(seek.Holds, seek.Search), StoredTest(seek.Search, focus));
        demand = demand.Filtered;
        var found = seek.Input switch
        {
            Scan { IsStoreWide: true } => access.InStore(test),
            Scan when Open(focus) is var rows => new(rows, access.InDocument(rows, test, demand)),
            PathProbe probe when Lowerer.Input(probe, focus, demand) is var from => Lowerer.Steps.ProbeRegion(
                from,
                probe,
                region => access.InRegion(from.Rows, region, probe.Run, test, demand)
            ),
            _ => throw new UnreachableException(),
        };
        if (!found.Type.IsEmpty && seek.Search.MayPassUnstored(found.Type))
            found.Rows.Where(Any(found.Node[Field.Value].IsNotNull(), Lowerer.Condition(seek.Search.Test, focus.At(found))));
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
        id = id.On(id["doc"].Is(rows.Document.Id), Scope.IsLongText(id["value"], token), id["value"].IsNot(Text("")));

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
            return (rows, text is Slot ? Constants.ToSql(text) : Split(rows, Lowerer.String(text, focus.Within(rows))));
        SqlExpr[] tokens = [.. XPathString.Tokens(constant.Value).Distinct().Select(Parameter)];
        return (
            rows,
            tokens.Length <= 1 ? tokens.FirstOrDefault() : rows.Join(new SqlValues(tokens, Scope.Alias("token"))).Value
        );
    }

    private (RowSet Rows, SqlExpr? Token) TokensOfNodes(NodePlan nodes, Focus focus)
    {
        var source = LimitJoins(Lower(nodes, focus, Demand.EachOnce));
        var rows = source.Rows;
        if (source.Type.IsEmpty)
            return (rows, null);
        var token = ElementsById.HoldsOneId(nodes.Holds)
            ? Lowerer.Strings.ValueOf(source)
            : Split(rows, Lowerer.Strings.ValueOf(source));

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
