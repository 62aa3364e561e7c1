using XPathSql.Translator.Sql;

namespace XPathSql.Translator.Statements;

/// <summary>The results that are wanted: at most <paramref name="Limit"/>, after the first <paramref name="Offset"/>.</summary>
internal readonly record struct Page(long? Limit, long Offset = 0)
{
    /// <summary>How many results are needed, including those that are skipped.</summary>
    public long? Reach => Limit > long.MaxValue - Offset ? null : Limit + Offset;

    /// <summary>The page of a query that has one row for each result.</summary>
    public SqlSelect Of(SqlSelect results) =>
        results with
        {
            Limit = Limit is { } limit ? new SqlInteger(limit) : null,
            Offset = Offset > 0 ? new SqlInteger(Offset) : null,
        };
}
