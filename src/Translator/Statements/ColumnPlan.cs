using System.Diagnostics;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Sql;

namespace XPathSql.Translator.Statements;

internal enum CellType
{
    Text,
    Integer,
    Number,
    Boolean,
    Xml,
    Decimal,
    Date,
    Timestamp,
    List,
    DocumentName,
}

internal static class CellTypes
{
    public static SqlType AsSql(this CellType type) =>
        type switch
        {
            CellType.Text or CellType.Xml or CellType.DocumentName => SqlType.Text,
            CellType.Integer => SqlType.Integer,
            CellType.Number => SqlType.Real,
            CellType.Boolean => SqlType.Boolean,
            CellType.Decimal => SqlType.Decimal,
            CellType.Date => SqlType.Date,
            CellType.Timestamp => SqlType.Timestamp,
            CellType.List => SqlType.Json,
            _ => throw new UnreachableException(),
        };
}

/// <summary>With a <paramref name="Separator"/>, a text column joins all its nodes instead of taking the first.</summary>
internal sealed record ColumnPlan(string Name, CellType Type, Expr Value, string? Separator)
{
    public SqlType SqlType => Type.AsSql();

    /// <summary>If set, each item of the list is an array of these columns, evaluated from the item's node.</summary>
    public IReadOnlyList<ColumnPlan>? Members { get; init; }

    /// <summary>For a text column, the type that its text is read as when the table is sorted by it.</summary>
    public CellType? SortsAs { get; init; }

    /// <summary>Which of <c>position()</c> and <c>last()</c> some columns use.</summary>
    public static Needs NeedsOf(IEnumerable<ColumnPlan> columns) =>
        columns.Aggregate(Needs.Nothing, (all, column) => all | column.Value.Needs) & (Needs.Position | Needs.Size);
}

/// <summary>The columns of a table, and which of its rows are wanted in what order.</summary>
/// <param name="Set">The rows' nodes.</param>
/// <param name="Columns">What is computed from each node.</param>
/// <param name="Order">The columns to sort by, by their index. Rows that are equal in them stay in load order.</param>
/// <param name="Page">The rows that are wanted, in that order.</param>
internal sealed record TablePlan(
    Expr Set,
    IReadOnlyList<ColumnPlan> Columns,
    IReadOnlyList<(int Column, bool Descending)> Order,
    Page Page
);
