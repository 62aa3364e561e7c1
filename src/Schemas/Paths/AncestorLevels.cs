using XPathSql.Translator.Backend;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Schemas.Paths;

/// <summary>The levels at which, by the summary, a node can have an ancestor of some type (tag+level pruning).</summary>
internal sealed class AncestorLevels
{
    /// <summary>The most pairs of a path and one above it that are worth spelling out.</summary>
    private const int MostPairs = 3_000;

    private readonly List<IGrouping<int, (SummaryPath From, SummaryPath To)>> _levels;

    private AncestorLevels(IEnumerable<(SummaryPath From, SummaryPath To)> pairs) =>
        _levels = [.. pairs.GroupBy(pair => pair.To.Level).OrderByDescending(level => level.Key)];

    /// <summary>Null where the paths are unknown or too many, or there is no such ancestor.</summary>
    public static AncestorLevels? Of(NodeType context, NodeType target, bool orSelf)
    {
        if (context.Paths is not { Count: <= MostPairs } paths || target.Paths is not { } wanted)
            return null;
        var pairs = paths
            .SelectMany(path => path.Lineage(orSelf).Where(wanted.Contains).Select(above => (path, above)))
            .Take(MostPairs + 1)
            .ToList();
        return pairs.Count is > 0 and <= MostPairs ? new(pairs) : null;
    }

    /// <summary>The level of a node of the type, where all its paths have the same.</summary>
    public static SqlExpr? Constant(NodeType type) =>
        type.Paths?.Select(path => path.Level).Distinct().Take(2).ToList() is [var level] ? (SqlExpr)level : null;

    /// <summary>Joins a row for each such ancestor of the context, nearest first. Returns its level and path.</summary>
    public (SqlExpr Level, SqlExpr Path) Join(PlanScope scope, RowSet rows, Node context)
    {
        SqlExpr level = _levels is [var only]
            ? only.Key
            : rows.Join(new SqlValues([.. _levels.Select(each => (SqlExpr)each.Key)], scope.Alias("level"))).Value;
        var path = _levels is [var one]
            ? PathTerms.Choose(context, one)
            : new SqlCase(level, [.. _levels.Select(each => ((SqlExpr)each.Key, PathTerms.Choose(context, each)))], null);
        if (_levels.Exists(each => each.Count() < context.Type.Paths?.Count))
            rows.Where(path.IsNotNull());
        return (level, path);
    }
}
