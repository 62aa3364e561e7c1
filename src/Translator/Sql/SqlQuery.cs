namespace XPathSql.Translator.Sql;

internal sealed record SqlOrder(SqlExpr Key, bool Descending = false)
{
    public bool NullsLast { get; init; }
}

internal sealed record SqlOutput(SqlExpr Value, string? Name = null)
{
    /// <summary>A user chose the name, so it may be a keyword.</summary>
    public bool AlwaysQuoted { get; init; }
}

internal sealed record SqlCommonTable(string Name, SqlQuery Query, bool Materialized = false, bool Recursive = false);

internal abstract record SqlQuery;

/// <summary>The sources are joined as nested loops, in the order given.</summary>
internal sealed record SqlSelect(IReadOnlyList<SqlOutput> Outputs, IReadOnlyList<SqlSource> From) : SqlQuery
{
    public IReadOnlyList<SqlCommonTable> With { get; init; } = [];

    public bool Distinct { get; init; }

    public IReadOnlyList<SqlExpr> Where { get; init; } = [];

    public IReadOnlyList<SqlExpr> GroupBy { get; init; } = [];

    public IReadOnlyList<SqlOrder> OrderBy { get; init; } = [];

    public SqlExpr? Limit { get; init; }

    public SqlExpr? Offset { get; init; }

    /// <summary>The database must run this as written, and not merge it into the query around it.</summary>
    public bool Fenced { get; init; }
}

/// <summary><c>UNION</c>, <c>UNION ALL</c> or <c>INTERSECT</c>.</summary>
internal sealed record SqlCompound(string Operator, IReadOnlyList<SqlSelect> Members) : SqlQuery
{
    /// <summary>The first member's common tables are written before the whole compound.</summary>
    public bool SharesStages { get; init; }
}

/// <summary>A caller's own query: pieces of text, with a value between each and the next.</summary>
internal sealed record SqlVerbatim(IReadOnlyList<string> Pieces, IReadOnlyList<SqlExpr> Values) : SqlQuery
{
    public bool Mentions(string name) => Pieces.Any(piece => piece.Contains(name, StringComparison.OrdinalIgnoreCase));

    public SqlVerbatim AsSubquery(string alias)
    {
        string[] pieces = [.. Pieces];
        pieces[0] = "SELECT * FROM (" + pieces[0];
        pieces[^1] += $") {alias}";
        return new(pieces, Values);
    }
}

internal abstract record SqlSource(string Alias)
{
    public SqlColumn this[string column] => new(Alias, column);
}

/// <summary>One probe of a table for each row of the sources before it.</summary>
internal sealed record SqlTable(string Name, string Alias) : SqlSource(Alias)
{
    /// <summary>What the probe looks up, as opposed to what is tested afterwards.</summary>
    public IReadOnlyList<SqlExpr> Conditions { get; init; } = [];

    /// <summary>The index to use, if the database takes hints. Empty means the primary key.</summary>
    public string? Index { get; init; }

    /// <summary>With <c>LATERAL</c>, the probe is sorted and cut to <see cref="Limit"/>; without, both are ignored.</summary>
    public IReadOnlyList<SqlOrder> Order { get; init; } = [];

    public long? Limit { get; init; }

    public SqlTable On(params IEnumerable<SqlExpr> conditions) => this with { Conditions = [.. conditions] };
}

/// <summary>A subquery. With <c>LATERAL</c> it may follow another source and refer to it.</summary>
internal sealed record SqlDerived(SqlQuery Query, string Alias) : SqlSource(Alias);

/// <summary>A function that returns rows of one column, <c>value</c>.</summary>
internal sealed record SqlRowFunction(SqlCall Call, string Alias) : SqlSource(Alias);

/// <summary>A few rows of one column.</summary>
internal sealed record SqlValues(IReadOnlyList<SqlExpr> Values, string Alias) : SqlSource(Alias)
{
    public SqlColumn Value => this["column1"];
}
