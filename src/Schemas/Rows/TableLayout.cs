namespace XPathSql.Schemas.Rows;

internal enum ColumnType
{
    /// <summary>The document's id, which the writer supplies.</summary>
    Document,

    /// <summary>A node's id within its document. The writer adds the document's offset.</summary>
    Node,

    /// <summary>An id in the <see cref="LocalCatalog"/>, which the writer maps to the store's.</summary>
    Name,

    /// <inheritdoc cref="Name"/>
    Path,
    Int16,
    Int32,
    Int64,
    Boolean,
    Number,
    Text,
    Bytes,
}

internal sealed record Column(string Name, ColumnType Type);

/// <summary>The columns of a table, in the order of a row's cells. The first is never NULL.</summary>
internal sealed class TableLayout(string name, params Column[] columns)
{
    public static Column Doc { get; } = new("doc", ColumnType.Document);

    public static TableLayout Xmlns { get; } =
        new("xmlns", Doc, new("element", ColumnType.Node), new("name", ColumnType.Name), new("on_root", ColumnType.Boolean));

    public static TableLayout Id { get; } = new("id", Doc, new("value", ColumnType.Text), new("element", ColumnType.Node));

    public static TableLayout Census { get; } = new("census", Doc, new("path", ColumnType.Path), new("nodes", ColumnType.Int64));

    public string Name { get; } = name;

    public Column[] Columns { get; } = columns;

    /// <summary>A published schema's node table: the document, its labels, then the columns that all of them share.</summary>
    public static TableLayout Nodes(params string[] labels) =>
        NodesWith([.. labels.Select(label => new Column(label, label == "level" ? ColumnType.Int32 : ColumnType.Int64))]);

    /// <inheritdoc cref="Nodes"/>
    public static TableLayout NodesWith(params Column[] labels) =>
        new(
            "node",
            [
                Doc,
                .. labels,
                new("kind", ColumnType.Int16),
                new("name", ColumnType.Name),
                new("path", ColumnType.Path),
                new("num", ColumnType.Number),
                new("value", ColumnType.Text),
            ]
        );

    public static TableLayout Pairs(string name, string first, string second) =>
        new(name, Doc, new(first, ColumnType.Int64), new(second, ColumnType.Int64));
}
