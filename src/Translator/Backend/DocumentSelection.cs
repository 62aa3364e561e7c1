using XPathSql.Translator.Sql;

namespace XPathSql.Translator.Backend;

/// <summary>The documents that a statement reads. Each property that is set narrows them.</summary>
internal sealed record DocumentSelection
{
    public SqlExpr? Name { get; init; }

    /// <summary>A <see cref="XPathSql.Translator.Glob"/> that their names match.</summary>
    public string? Glob { get; init; }

    /// <summary>One document's id. It is written as a constant, which routes the statement to one shard.</summary>
    public long? Id { get; init; }

    /// <summary>Their comma-separated ids, and about how many there are.</summary>
    public (SqlExpr Text, int Count)? Ids { get; init; }

    /// <summary>A query that gives their names, and about how many there are.</summary>
    public (Func<PlanScope, SqlQuery> Query, int Count)? Names { get; init; }

    /// <summary>The plan's generation. The statement reads no document if the store has moved on from it.</summary>
    public long? Generation { get; init; }

    /// <summary>The statement is sent once for each document, and its results are put end to end.</summary>
    public bool IsOneOfSeveral { get; init; }

    public bool IsEmpty { get; init; }

    /// <summary>Applies the row-level policy of whoever runs the statement. A view would apply only its owner's.</summary>
    public bool ChecksPolicy { get; init; }

    public bool IsOne => Name is not null || Id is not null || Glob?.AsSpan().ContainsAny('*', '?') == false;

    /// <summary>About how many documents are selected, if a list gives them.</summary>
    public int? Listed => Ids?.Count ?? Names?.Count;

    public bool IsAll =>
        this is { Name: null, Names: null, Glob: null, Id: null, Ids: null, IsEmpty: false, ChecksPolicy: false };
}
