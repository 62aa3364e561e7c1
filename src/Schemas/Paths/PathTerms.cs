using XPathSql.Translator;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Schemas.Paths;

/// <summary>SQL over the <c>path</c> column, for the schemas that index their nodes by it.</summary>
internal static class PathTerms
{
    /// <summary>
    /// The condition that a row's own node has the type's kinds and paths, written so that no index is chosen for it.
    /// </summary>
    public static SqlExpr IsOf(PlanScope scope, SqlTable row, NodeType target) =>
        target.Paths is { } paths && Excludes(paths, paths.Summary.Of(target.Kinds))
            ? Any(
                target.Kinds.Meets(Kinds.Text) ? row["kind"].Is((int)NodeKind.Text) : False,
                Unindexed(scope, row["path"]).In(PlanScope.Ids(paths))
            )
            : row["kind"].In(target.Kinds.Members().Select(kind => (int)kind));

    /// <summary>Hides a path column from the indexes. Arithmetic would still allow a skip scan, as it implies NOT NULL.</summary>
    public static SqlExpr Unindexed(PlanScope scope, SqlExpr path) =>
        scope.Dialect.TakesIndexHints ? path : Fn("coalesce", path, -1);

    /// <summary>The condition that a node, which is of one of the kinds, lies on one of the paths.</summary>
    public static SqlExpr Matches(Node node, Kinds kinds, PathSet paths) =>
        Excludes(paths, node.Type.Only(kinds).Paths ?? paths.Summary.Of(kinds))
            ? Any(node.Is(kinds & Kinds.Text), node[Field.Path].In(PlanScope.Ids(paths)))
            : True;

    /// <summary>The path of a node's parent; null where the node may be text, or its paths are unknown or too many.</summary>
    public static SqlExpr? OfParent(PlanScope scope, Node child) =>
        child.Type.Paths is { } paths && paths.Count <= scope.Costs.MostArms && !child.Kinds.Meets(Kinds.Text)
            ? Choose(child, paths.Select(path => (path, path.Parent ?? path)))
            : null;

    /// <summary>Whether some stored path among the possible ones is not wanted.</summary>
    private static bool Excludes(PathSet wanted, PathSet possible) =>
        (possible - wanted - wanted.Summary.Of(Kinds.Text)).Count > 0;

    public static SqlExpr[] Literals(IEnumerable<SummaryPath> paths) => [.. PlanScope.Ids(paths).Select(id => (SqlExpr)id)];

    /// <summary>
    /// The paths on which a run from the context ends. Some are NULL where its path has fewer ends than another.
    /// </summary>
    public static SqlExpr[] Ends(Node context, PathRun run) =>
        [
            .. Enumerable
                .Range(0, run.Ends.Values.Max(ends => ends.Length))
                .Select(index =>
                    Choose(
                        context,
                        run.Ends.Where(pair => index < pair.Value.Length).Select(pair => (pair.Key, pair.Value[index]))
                    )
                ),
        ];

    /// <summary>The path that a table gives for the context's path, NULL where it gives none.</summary>
    public static SqlExpr Choose(Node context, IEnumerable<(SummaryPath From, SummaryPath To)> table)
    {
        var possible = context.Type.Paths;
        (SummaryPath From, SummaryPath To)[] arms =
        [
            .. table.Where(pair => possible?.Contains(pair.From) != false).OrderBy(pair => pair.From.Id),
        ];
        return arms.Length == 0 ? new SqlNull(SqlType.Integer)
            : arms.Length == possible?.Count && arms.All(pair => pair.To == arms[0].To) ? arms[0].To.Id
            : Search(context[Field.Path], arms);
    }

    /// <summary>A database tries the arms of a <c>CASE</c> in turn, so a long list becomes a binary search.</summary>
    private static SqlExpr Search(SqlExpr path, (SummaryPath From, SummaryPath To)[] arms)
    {
        const int FewArms = 6;
        var half = arms.Length / 2;
        return arms.Length > FewArms && path is SqlColumn
            ? If(path < arms[half].From.Id, Search(path, arms[..half]), Search(path, arms[half..]))
            : new SqlCase(
                path,
                [.. arms.OrderByDescending(pair => pair.From.Nodes).Select(pair => ((SqlExpr)pair.From.Id, (SqlExpr)pair.To.Id))],
                null
            );
    }
}
