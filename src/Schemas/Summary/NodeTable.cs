using XPathSql.Schemas.Paths;
using XPathSql.Translator;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Physical;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Schemas.Summary;

/// <summary>A range of ids. A null bound stands for the document's own.</summary>
internal readonly record struct IdRange(SqlExpr? Low = null, SqlExpr? High = null, bool WithLow = false, bool WithHigh = false)
{
    public static IdRange Subtree(Node top, bool orSelf) =>
        top.Kinds == Kinds.Document ? default : new(top.Id, top.End, orSelf, true);

    /// <summary>What lies below a node, and within bounds.</summary>
    public static IdRange Inside(Node parent, Bounds bounds) =>
        new(bounds.After ?? parent.Id, bounds.Before ?? parent.End, WithHigh: bounds.Before is null);

    public static IdRange Of(Region region, PathRun run) =>
        run.Axis.IsSibling() ? Inside(region.Top, region.Bounds) : Subtree(region.Top, run.IncludesSelf);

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

    /// <summary>Without a document column, ids run on from one document to the next.</summary>
    public bool HasDocumentColumn => scope.Dialect.ShardsByDocument;

    public static SqlExpr Read(SqlTable row, Field field) =>
        field switch
        {
            _ when field == Field.End => row["id"] + row["size"],
            _ when field == Field.Parent => row["id"] - row["up"],
            _ when field == Key => (row["id"] * 4) + FoldedText.Own,
            _ => row[field.Name],
        };

    public static Node NodeOf(SqlTable row, NodeType type) => new(type, field => Read(row, field));

    /// <summary>The node of a row found through an index. Value indexes hold the parent only as an included column.</summary>
    private Node Found(SqlTable row, NodeType type) =>
        new(type, field => Read(row, field))
        {
            LacksParent = !scope.Dialect.HasIncludedColumns && row.Index != scope.Name("node_path"),
        };

    public SqlTable ById(Document document, string alias, Func<SqlExpr, SqlExpr> condition)
    {
        var row = scope.Table("node", alias);
        return Through(row, document, null, [condition(row["id"])]);
    }

    /// <summary>A probe whose conditions keep it within the document, through the named index or else the primary key.</summary>
    public SqlTable Through(SqlTable row, Document document, string? index, IEnumerable<SqlExpr> conditions) =>
        row with
        {
            Conditions = [HasDocumentColumn ? row["doc"].Is(document.Id) : True, .. conditions],
            Index = index is null ? "" : scope.Name(index),
        };

    /// <summary>The document that a row belongs to.</summary>
    private Document DocumentOf(SqlTable row)
    {
        Dictionary<string, SqlExpr> known = HasDocumentColumn ? new() { ["id"] = row["doc"], ["root"] = 0 } : [];
        SqlScalar Find(string column)
        {
            var owner = scope.Table("document", "owner");
            return new(
                HasDocumentColumn
                    ? Select(owner[column], owner.On(owner["id"].Is(row["doc"])))
                    : Select(owner[column], owner.On(owner["root"] <= row["id"])) with
                    {
                        OrderBy = [new(owner["root"], Descending: true)],
                        Limit = 1,
                    }
            );
        }

        return new(column => known.TryGetValue(column, out var value) ? value : known[column] = Find(column));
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
        var table = In(
            rows.Document,
            PlanScope.Label(target),
            range,
            "node_path",
            row => [row["path"].In(paths), EndsBefore(row, endsBefore)]
        );
        return NodeOf(rows.Join(paths.Count > 1 ? table : Sorted(table, demand)), target);
    }

    /// <summary>Reads every row in the range, in order, and keeps those of the target type.</summary>
    public Node Scan(RowSet rows, NodeType target, IdRange range, Demand demand, SqlExpr? endsBefore = null)
    {
        var table = In(
            rows.Document,
            PlanScope.Label(target),
            range,
            null,
            row => [IsOf(row, target), EndsBefore(row, endsBefore)]
        );
        return NodeOf(rows.Join(Sorted(table, demand)), target);
    }

    /// <summary>The nodes that any of several probes finds in the current document.</summary>
    public Node Either(RowSet rows, NodeType type, IReadOnlyList<SqlTable> probes, Demand demand) =>
        probes is [var only] ? Found(rows.Join(only), type) : ByLabels(rows, type, probes, demand);

    /// <summary>The same nodes, read from the table in document order.</summary>
    public Node ByLabels(RowSet rows, NodeType type, IReadOnlyList<SqlTable> probes, Demand demand) =>
        ByLabels(rows, type, new SqlCompound("UNION ALL", [.. probes.Select(row => Select(row["id"], row))]), demand);

    public Node ByLabels(RowSet rows, NodeType type, SqlQuery ids, Demand demand)
    {
        var row = ById(rows.Document, PlanScope.Label(type), id => scope.Dialect.Among(id, ids));
        return NodeOf(rows.Join(Sorted(row, demand.Filtered)), type);
    }

    /// <summary>The nodes that any of several probes finds in the whole store.</summary>
    public NodeStream InStore(NodeType type, IReadOnlyList<SqlTable> probes)
    {
        NodeStream Open(SqlTable probe)
        {
            var rows = new RowSet(scope, DocumentOf(probe), Extent.Store);
            return new(rows, Found(rows.Join(probe), type));
        }

        return probes is [var only]
            ? Open(only)
            : new UnionStage(scope.Alias(PlanScope.Label(type)), [.. probes.Select(Open)]).Open(scope, null, type);
    }

    public SqlQuery DocumentsOf(IEnumerable<SqlTable> probes) =>
        new SqlCompound("UNION ALL", [.. probes.Select(row => Select(DocumentOf(row).Id, row))]);

    /// <summary>The condition that a row's own node has the type, written so that no index is chosen for it.</summary>
    public SqlExpr IsOf(SqlTable row, NodeType target) =>
        target is { Paths: null, Test.IsNamed: true }
            ? IsInSet(PathTerms.Unindexed(scope, row["path"]), PathsNamed(target.Test))
            : PathTerms.IsOf(scope, row, target);

    /// <summary>
    /// An indexable condition that a row is on one of the type's paths. With a search, only the paths count on which mixed
    /// content may pass it.
    /// </summary>
    public SqlExpr IsOnPaths(SqlTable row, NodeType type, ValueSearch? unstored = null) =>
        type.Paths is { } paths
            ? row["path"].In(PlanScope.Ids(paths.Where(path => unstored?.MayPassUnstored(path) != false)))
            : All(
                scope.Dialect.Among(
                    row["path"],
                    PathsNamed(
                        type.Test,
                        path =>
                            unstored is null
                                ? True
                                : path[unstored.RejectsIndentation && scope.Target.Format >= 2 ? "tight" : "mixed"]
                    )
                ),
                row["path"].IsNotNull()
            );

    /// <summary>Joins the paths whose name passes the test, under the given parent path if any. Returns their id.</summary>
    public SqlExpr JoinPaths(RowSet rows, NodeTest test, SqlExpr? parent = null)
    {
        if (scope.Target.Distributed)
            return Fn("ANY", new SqlArray(PathsNamed(test, path => parent is null ? True : path["parent"].Is(parent))));
        var path = scope.Table("path");
        var isChild = parent is null ? True : path["parent"].Is(parent);
        if (test.LocalName is not null)
            return rows.Join(path.On(isChild, scope.HasName(path["name"], test)))["id"];
        var name = scope.Table("name");
        rows.Join(path.On(isChild));
        rows.Join(name.On([name["id"].Is(path["name"]), .. scope.NameConditions(name, test)]));
        return path["id"];
    }

    public SqlSelect PathsNamed(NodeTest test, Func<SqlTable, SqlExpr>? condition = null)
    {
        var (name, path) = (scope.Table("name"), scope.Table("path"));
        return Select(
            path["id"],
            name.On(scope.NameConditions(name, test)),
            path.On(path["name"].Is(name["id"]), condition?.Invoke(path) ?? True)
        );
    }

    /// <summary>Membership as a test on rows already found; IS TRUE keeps PostgreSQL from making it a join.</summary>
    public static SqlExpr IsInSet(SqlExpr path, SqlQuery paths) => new SqlIs(new SqlInQuery(path, paths), "TRUE");

    public static SqlTable Sorted(SqlTable table, Demand demand) =>
        demand.Ordered ? table with { Order = [new(table["id"], demand.Descending)], Limit = demand.First } : table;

    private static SqlExpr EndsBefore(SqlTable row, SqlExpr? bound) => bound is null ? True : Read(row, Field.End) < bound;
}
