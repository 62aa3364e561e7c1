using System.Diagnostics;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Planning;

/// <summary>The context in which an expression is planned.</summary>
/// <param name="Source">The documents of the query, to which values that do not depend on the node are hoisted.</param>
/// <param name="Document">The current one, as the query at hand can refer to it.</param>
internal sealed record Focus(DocumentSource Source, Document Document)
{
    /// <summary>Null outside predicates and columns, where an expression is evaluated once a document.</summary>
    public Node? Node { get; init; }

    public SqlExpr? Position { get; init; }

    public SqlExpr? Size { get; init; }

    /// <summary>Node-sets are planned for all the documents in one query, for want of <c>LATERAL</c>.</summary>
    public bool SpansDocuments { get; init; }

    /// <summary>Every node of its type will be the context in turn, or nearly so, which makes work on all of them pay.</summary>
    public bool IsWhole { get; init; }

    public Focus At(NodeStream stream) => new(Source, stream.Rows.Document) { Node = stream.Node };
}

/// <summary>Turns the typed tree into SQL, for any schema. This part plans node-set expressions other than steps.</summary>
internal sealed partial class Planner(PlanScope scope)
{
    private Navigation Navigation => scope.Navigation;

    private PathMatcher Paths => scope.Paths;

    private DatabaseFunctions Functions => scope.Functions;

    public NodeStream Nodes(Expr set, Focus focus, Demand demand = default)
    {
        ExpressionLimits.CheckStack();
        return set switch
        {
            ContextNode => new(Open(focus), focus.Node ?? throw new UnreachableException()) { IsSingle = true },
            RootNode => Root(Open(focus)),
            LocationPath path => Path(path, focus, demand),
            Filter filter => Filtered(filter, focus),
            Union union => Union(union, focus, demand),
            IdLookup lookup => Identified(lookup.Argument, focus),
            _ => throw new UnreachableException(),
        };
    }

    public static NodeStream Distinct(NodeStream stream)
    {
        if (stream.IsDistinct)
            return stream;
        var stage = stream.Rows.Stage(PlanScope.Label(stream.Type) + "_set", select => select with { Distinct = true });
        var node = stage.Carry(stream.Node);
        _ = node.Identity;
        return new(stream.Rows, node) { IsDistinct = true };
    }

    /// <summary>The rows of several streams as one; a node that is in more than one comes from each.</summary>
    public NodeStream Concatenate(IReadOnlyList<NodeStream> branches, Focus focus)
    {
        var alias = scope.Alias("either");
        List<(string Name, SqlExpr[] Values)> columns = [];
        SqlExpr Export(string name, Func<NodeStream, SqlExpr> value)
        {
            if (!columns.Exists(column => column.Name == name))
                columns.Add((name, [.. branches.Select(value)]));
            return new SqlColumn(alias, name);
        }

        var document = focus.SpansDocuments
            ? new(column => Export("doc_" + column, each => each.Rows.Document[column]))
            : focus.Document;
        var rows = new RowSet(scope, document, focus.SpansDocuments);
        var type = NodeType.Union([.. branches.Select(branch => branch.Type)]);
        Node node = new(type, field => Export(field.Name, branch => branch.Node[field]));
        _ = (node.Identity, document.Id);
        rows.JoinLater(() =>
            new SqlDerived(
                new SqlCompound(
                    "UNION ALL",
                    [
                        .. branches.Select(
                            (branch, index) =>
                                branch.Rows.Select([
                                    .. columns.Select(column => new SqlOutput(column.Values[index], column.Name)),
                                ])
                        ),
                    ]
                ),
                alias
            )
        );
        return new(rows, node);
    }

    private RowSet Open(Focus focus) => focus.SpansDocuments ? focus.Source.Open() : new RowSet(scope, focus.Document);

    private NodeStream Root(RowSet rows) => new(rows, Navigation.Root(rows.Document).As(Paths.Root)) { IsSingle = true };

    private static NodeStream Nothing(RowSet rows)
    {
        rows.Where(False);
        return new(rows, new(NodeType.Empty, field => new SqlNull(field.Type))) { IsSingle = true };
    }

    private NodeStream Path(LocationPath path, Focus focus, Demand demand)
    {
        var start = path.Start is ValueSeek seek ? Seek(seek, path.Steps, Open(focus)) : Nodes(path.Start, focus);

        // id() can give any element, so it pays to drop at once those whose path leads nowhere.
        const int FewPaths = 50;
        if (path.Start is IdLookup && Useful(start.Type, path.Steps) is { Paths.Count: <= FewPaths } useful)
            start = Restrict(start, useful);
        return Walk(start, path.Steps, focus, demand, fromRoot: path.Start is RootNode);
    }

    private NodeStream Seek(ValueSeek seek, IReadOnlyList<Step> steps, RowSet rows) =>
        Useful(Paths.Anywhere(seek.Test), steps) is { IsEmpty: false } type && Navigation.Index is { } index
            ? new(rows, index.Seek(rows, seek, type)) { IsDistinct = true }
            : Nothing(rows);

    /// <summary>The part of a type from which the steps can reach anything.</summary>
    private NodeType Useful(NodeType start, IReadOnlyList<Step> steps) =>
        Paths.Route(start, [new(Axis.Self, NodeTest.Any), .. steps])[0];

    /// <summary>The ids of the only documents in which the set can have nodes, where an index finds them cheaply.</summary>
    public SqlQuery? CandidateDocuments(Expr set)
    {
        const int FewDocuments = 8;
        var documents = scope.Target.Catalog?.Documents;
        if (Navigation.Index is not { } index || documents <= FewDocuments)
            return null;
        return set switch
        {
            LocationPath { Start: ValueSeek seek } path => Useful(Paths.Anywhere(seek.Test), path.Steps)
                is { IsEmpty: false } type
            && scope.Apply("choose-documents")
                ? index.DocumentsWith(type, seek)
                : null,
            LocationPath { Start: RootNode } path => Paths
                .Route(Paths.Root, path.Steps)
                .Where(type => type is { Paths: not null, IsEmpty: false } && !type.Kinds.Meets(Kinds.Text))
                .MinBy(type => type.Count)
                is { } rarest
            && rarest.Count < documents / 4
            && scope.Apply("choose-documents")
                ? index.DocumentsWith(rarest, null)
                : null,
            LocationPath path => CandidateDocuments(path.Start),
            Filter filter => CandidateDocuments(filter.Set),
            _ => null,
        };
    }

    private NodeStream Union(Union union, Focus focus, Demand demand)
    {
        if (MatchUnion(union, focus, demand) is { } matched)
            return matched;
        var branches = union
            .Sets.Select(set => Nodes(set, focus, new Demand { RepeatsAreHarmless = true }))
            .Where(branch => !branch.Type.IsEmpty)
            .ToList();
        return branches switch
        {
            [] => Nothing(Open(focus)),
            [var only] => only,
            _ => Concatenate(branches, focus),
        };
    }

    private NodeStream Identified(Expr argument, Focus focus)
    {
        RowSet rows;
        SqlExpr token;
        var single = false;
        if (argument is StringConstant constant)
        {
            rows = Open(focus);
            SqlExpr[] tokens = [.. XPathString.Tokens(constant.Value).Distinct().Select(Parameter)];
            if (tokens.Length == 0)
                return Nothing(rows);
            single = tokens.Length == 1;
            token = single ? tokens[0] : rows.Join(new SqlValues(tokens, scope.Alias("token"))).Value;
        }
        else if (argument is Slot)
            (rows, token, single) = (Open(focus), Constant(argument), true);
        else if (argument.Type == XPathType.String)
        {
            rows = Open(focus);
            token = Tokens(rows, String(argument, focus with { Document = rows.Document, SpansDocuments = false }));
        }
        else
        {
            var source = Narrow(Distinct(Nodes(argument, focus)));
            rows = source.Rows;
            var whole = source.Type.Paths?.All(path =>
                path is { Kind: NodeKind.Element or NodeKind.Attribute, Spaced: false, Mixed: false }
            );
            single = whole == true && source.IsSingle;
            token = whole == true ? source.Node[Field.Value] : Tokens(rows, StringValue(source));

            // References across a whole document repeat, and each is worth looking up only once.
            if (argument is LocationPath { Start: RootNode } && !single)
                token = rows.Stage("reference", select => select with { Distinct = true }).Export(token, "token");
        }

        var id = scope.Table("id");
        SqlExpr[] conditions =
        [
            id["doc"].Is(rows.Document.Id),
            scope.IsLongText(id["value"], token),
            id["value"].IsNot(Text("")),
        ];
        var owner = new SqlScalar(Select(Fn("min", id["element"]), id with { Conditions = conditions }));
        return new(rows, Navigation.ById(rows, key => key.Is(owner), Paths.Anywhere(new(Kinds.Element)))) { IsSingle = single };
    }

    private SqlColumn Tokens(RowSet rows, SqlExpr text) =>
        rows.Join(new SqlRowFunction(Functions.Split(text), scope.Alias("token")))["value"];

    /// <summary>Starts a new query where the joins have grown many: SQLite takes 64, and planning them is not linear.</summary>
    private static NodeStream Narrow(NodeStream stream)
    {
        const int MostJoins = 12;
        return stream.Rows.Width < MostJoins ? stream : Fence(stream);
    }

    private static NodeStream Fence(NodeStream stream) =>
        stream with
        {
            Node = stream.Rows.Stage(PlanScope.Label(stream.Type), select => select with { Fenced = true }).Carry(stream.Node),
        };
}
