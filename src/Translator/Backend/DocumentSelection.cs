using XPathSql.Translator.Sql;

namespace XPathSql.Translator.Backend;

/// <summary>The documents that a statement reads. Each part that is set narrows them.</summary>
internal sealed record DocumentSelection
{
    public SqlExpr? Name { get; init; }

    /// <summary>A <see cref="XPathSql.Translator.Glob"/> that their names match.</summary>
    public string? Glob { get; init; }

    /// <summary>Written into every condition as a constant, which routes the statement to one shard.</summary>
    public long? Id { get; init; }

    /// <summary>The text of their ids with commas between, and about how many there are.</summary>
    public (SqlExpr Text, int Count)? Ids { get; init; }

    /// <summary>A query that gives their names, and about how many there are.</summary>
    public (Func<PlanScope, SqlQuery> Query, int Count)? Names { get; init; }

    /// <summary>None, unless the store is still at the generation that the plan was made for.</summary>
    public long? Generation { get; init; }

    /// <summary>The statement is sent once for each document, and its results are put end to end.</summary>
    public bool IsOneOfSeveral { get; init; }

    /// <summary>None at all.</summary>
    public bool IsEmpty { get; init; }

    /// <summary>
    /// Those that a row-level policy shows to whoever runs the statement. A PostgreSQL view asks only for its owner.
    /// </summary>
    public bool ChecksPolicy { get; init; }

    public bool IsOne => Name is not null || Id is not null || Glob?.AsSpan().ContainsAny('*', '?') == false;

    /// <summary>About how many they are, where they are listed.</summary>
    public int? Listed => Ids?.Count ?? Names?.Count;

    public bool IsAll =>
        this is { Name: null, Names: null, Glob: null, Id: null, Ids: null, IsEmpty: false, ChecksPolicy: false };
}
