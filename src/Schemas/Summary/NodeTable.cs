using XPathSql.Translator;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Planning;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Schemas.Summary;

/// <summary>A range of ids. A null end is the document's.</summary>
internal readonly record struct IdRange(SqlExpr? Low = null, SqlExpr? High = null, bool WithLow = false, bool WithHigh = false)
{
    public static IdRange Subtree(Node top, bool orSelf) =>
        top.Kinds == Kinds.Document ? default : new(top.Id, top.End, orSelf, true);

    public IEnumerable<SqlExpr> Holds(SqlExpr id)
    {
        if (Low is not null)
            yield return WithLow ? id >= Low : id > Low;
        if (High is not null)
            yield return WithHigh ? id <= High : id < High;
    }
}

/// <summary>The ways into the node table: by id, by a range of ids, and by path within a range.</summary>
internal sealed class NodeTable(PlanScope scope)
{
    /// <summary>
    /// Identifies a node by the row that holds it: the row's id times 4, plus its <see cref="FoldedText"/> part.
    /// </summary>
    public static readonly Field Key = new("key");

    /// <summary>On SQLite ids run on from one document to the next, and there is no document column.</summary>
    public bool HasDocumentColumn => scope.Dialect.NumbersEachDocumentApart;

    public static SqlExpr Read(SqlTable row, Field field) =>
        field switch
        {
            _ when field == Field.End => row["id"] + row["size"],
            _ when field == Field.Parent => row["id"] - row["up"],
            _ when field == Key => (row["id"] * 4) + FoldedText.Own,
            _ => row[field.Name],
        };

    public static Node NodeOf(SqlTable row, NodeType type) => new(type, field => Read(row, field));

    public SqlTable ById(Document document, string alias, Func<SqlExpr, SqlExpr> condition)
    {
        var row = scope.Table("node", alias);
        return row with
        {
            Conditions = [HasDocumentColumn ? row["doc"].Is(document.Id) : True, condition(row["id"])],
            Index = "",
        };
    }

    /// <summary>The rows in a range, through the named index or else the primary key. With no document, those of all.</summary>
    public SqlTable In(
        Document? document,
        string alias,
        IdRange range,
        string? index,
        Func<SqlTable, IEnumerable<SqlExpr>> conditions
    )
    {
        var row = scope.Table("node", alias);
        if (!HasDocumentColumn && document is not null)
            range = new(
                range.Low ?? document.Root,
                range.High ?? document.Last,
                range.WithLow || range.Low is null,
                range.WithHigh || range.High is null
            );
        return row with
        {
            Conditions =
            [
                .. conditions(row),
                HasDocumentColumn && document is not null ? row["doc"].Is(document.Id) : True,
                .. range.Holds(row["id"]),
            ],
            Index = index is null ? "" : scope.Name(index),
        };
    }

    /// <summary>One probe of the path index for each of <paramref name="paths"/>.</summary>
    public Node Probe(
        RowSet rows,
        NodeType target,
        IdRange range,
        IReadOnlyList<SqlExpr> paths,
        Demand demand,
        SqlExpr? endsBefore = null
    )
    {
        // PostgreSQL reads an index in order only for one path at a time.
        if (paths.Count > 1 && demand.First is not null && scope.CanProbePerValue)
            paths = [rows.Join(new SqlValues(paths, scope.Alias("path"))).Value];
        var table = In(rows.Document, PlanScope.Label(target), range, "node_path", row =>
            [row["path"].In(paths), EndsBefore(row, endsBefore)]
        );
        return NodeOf(rows.Join(paths.Count > 1 ? table : Sorted(table, demand)), target);
    }

    /// <summary>Reads every row in the range, in order, and keeps those of the target type.</summary>
    public Node Scan(RowSet rows, NodeType target, IdRange range, Demand demand, SqlExpr? endsBefore = null)
    {
        var table = In(rows.Document, PlanScope.Label(target), range, null, row =>
            [IsOf(row, target), EndsBefore(row, endsBefore)]
        );
        return NodeOf(rows.Join(Sorted(table, demand)), target);
    }

    /// <summary>The condition that a row's own node has the type, written so that no index is chosen for it.</summary>
    public SqlExpr IsOf(SqlTable row, NodeType target)
    {
        var hasKind = row["kind"].In(target.Kinds.Members().Select(kind => (int)kind));

        // Arithmetic would not do: it implies that the path is not null, which is all that a skip scan of the path index needs.
        SqlExpr path = scope.Dialect.TakesIndexHints ? row["path"] : Fn("coalesce", row["path"], -1);
        if (target.Paths is null)
            return target.Test.IsNamed ? Hashed(path, PathsNamed(target.Test)) : hasKind;
        if (!Excludes(target.Paths, target.Paths.Summary.Of(target.Kinds)))
            return hasKind;
        return Any(
            target.Kinds.Meets(Kinds.Text) ? row["kind"].Is((int)NodeKind.Text) : False,
            path.In(PlanScope.Ids(target.Paths))
        );
    }

    /// <summary>
    /// What a row's path must equal to end in a name that passes the test, and to be a child of the given path if any.
    /// </summary>
    public SqlExpr JoinPaths(RowSet rows, NodeTest test, SqlExpr? parent = null)
    {
        if (scope.Target.Distributed)
            return Fn("ANY", new SqlArray(PathsNamed(test, path => parent is null ? True : path["parent"].Is(parent))));
        var path = scope.Table("path");
        var isChild = parent is null ? True : path["parent"].Is(parent);
        if (test.LocalName is not null)
            return rows.Join(path with { Conditions = [isChild, scope.HasName(path["name"], test)] })["id"];
        var name = scope.Table("name");
        rows.Join(path with { Conditions = [isChild] });
        rows.Join(name with { Conditions = [name["id"].Is(path["name"]), .. scope.NameConditions(name, test)] });
        return path["id"];
    }

    public SqlSelect PathsNamed(NodeTest test, Func<SqlTable, SqlExpr>? condition = null)
    {
        var (name, path) = (scope.Table("name"), scope.Table("path"));
        return Select(
            path["id"],
            name with
            {
                Conditions = [.. scope.NameConditions(name, test)],
            },
            path with
            {
                Conditions = [path["name"].Is(name["id"]), condition?.Invoke(path) ?? True],
            }
        );
    }

    /// <summary>Membership as a test on rows already found; IS TRUE keeps PostgreSQL from making it a join.</summary>
    public static SqlExpr Hashed(SqlExpr path, SqlQuery paths) => new SqlIs(new SqlInQuery(path, paths), "TRUE");

    /// <summary>Whether some stored path among the possible ones is not wanted.</summary>
    public static bool Excludes(PathSet wanted, PathSet possible) =>
        (possible - wanted - wanted.Summary.Of(Kinds.Text)).Count > 0;

    public static SqlExpr[] Literals(IEnumerable<SummaryPath> paths) => [.. PlanScope.Ids(paths).Select(id => (SqlExpr)id)];

    /// <summary>The path that a table gives for the context's path, NULL where it gives none.</summary>
    public static SqlExpr Choose(Node context, IEnumerable<(SummaryPath From, SummaryPath To)> table)
    {
        var arms = table.OrderByDescending(pair => pair.From.Nodes).ToList();
        return arms.Count == context.Type.Paths?.Count && arms.All(pair => pair.To == arms[0].To)
            ? arms[0].To.Id
            : new SqlCase(context[Field.Path], [.. arms.Select(pair => ((SqlExpr)pair.From.Id, (SqlExpr)pair.To.Id))], null);
    }

    public static SqlTable Sorted(SqlTable table, Demand demand) =>
        demand.Ordered ? table with { Order = [new(table["id"], demand.Descending)], Limit = demand.First } : table;

    private static SqlExpr EndsBefore(SqlTable row, SqlExpr? bound) => bound is null ? True : Read(row, Field.End) < bound;
}
