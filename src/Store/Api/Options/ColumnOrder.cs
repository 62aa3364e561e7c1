namespace XPathSql;

/// <summary>A column to sort a table by. Values compare as their type, text by code point, and NULL comes last.</summary>
/// <param name="Column">The column's name.</param>
/// <param name="Descending">Puts the highest value first.</param>
public sealed record ColumnOrder(string Column, bool Descending = false);
