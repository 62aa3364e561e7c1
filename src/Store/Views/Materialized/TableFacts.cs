namespace XPathSql.Views;

/// <summary>A materialized table as it is in the database, with everything that users have added.</summary>
internal sealed class TableFacts
{
    /// <summary>The columns that can be written, each with the SQL of its default, if it has one.</summary>
    public Dictionary<string, string?> Columns { get; } = [];

    /// <summary>Each index by its name. A column is null where it has an expression or a condition.</summary>
    public Dictionary<string, (bool IsUnique, List<string?> Columns)> Indexes { get; } = [];

    /// <summary>The tables that have a foreign key to it, each with one of the columns that it refers to.</summary>
    public List<(string Table, string? Column)> Referrers { get; } = [];

    /// <summary>It has a trigger, or a constraint that is no index.</summary>
    public bool HasRules { get; set; }

    /// <summary>False for a role that may only insert and delete.</summary>
    public bool CanUpdate { get; set; } = true;

    /// <summary>A row-level policy decides which of its rows this role sees.</summary>
    public bool IsUnderPolicy { get; set; }

    /// <summary>The columns of each unique index that has no expression and no condition.</summary>
    public IEnumerable<string[]> UniqueKeys =>
        Indexes
            .Where(index => index.Value.IsUnique && !index.Value.Columns.Contains(null))
            .OrderBy(index => index.Key, StringComparer.Ordinal)
            .Select(index => index.Value.Columns.OfType<string>().ToArray());

    public bool IsReferredTo(string column) =>
        Referrers.Exists(referrer => string.Equals(referrer.Column, column, StringComparison.OrdinalIgnoreCase));

    /// <summary>The columns that the definition does not have.</summary>
    public List<string> UsersColumns(TableDefinition table) =>
        [
            .. Columns.Keys.Except(
                table.Columns.Select(column => column.Name).Append(TableDefinition.Document),
                StringComparer.OrdinalIgnoreCase
            ),
        ];

    /// <summary>Whether anything that the user added could tell an updated row from a deleted and inserted one.</summary>
    public bool IsBuiltOn(TableDefinition table) => HasRules || Referrers.Count > 0 || UsersColumns(table).Count > 0;

    /// <summary>Whether rows must be matched and kept: the user has built on the table, or has given it a unique index.</summary>
    public bool KeepsRecords(TableDefinition table) =>
        IsBuiltOn(table) || Indexes.Any(index => index.Value.IsUnique && !TableDdl.IsOwnIndex(table, index.Key));

    /// <summary>Whether the database may refuse the rows of a document, for a constraint or for their size.</summary>
    public bool MayRefuse(TableDefinition table) =>
        IsBuiltOn(table)
        || Indexes.Values.Any(index =>
            index.Columns is not [var only]
            || !(only == table.Key() || only is TableDefinition.Document or TableDefinition.Parent)
        );
}
