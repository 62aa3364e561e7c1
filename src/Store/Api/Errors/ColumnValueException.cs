namespace XPathSql;

/// <summary>A value in a document does not fit the type of its column.</summary>
public sealed class ColumnValueException : XPathSqlException
{
    internal ColumnValueException(string document, string path, string column, string? value, string wanted)
        : base(
            $"{document}: {path}: column '{column}' "
                + (
                    value is null
                        ? "finds no node, and its member cannot be null"
                        : $"has the value '{Shortened(value)}', which is not {wanted}"
                )
        ) => (Document, Path, Column, Value, Code) = (document, path, column, value ?? "", ErrorCode.InvalidValue);

    /// <summary>The document's name.</summary>
    public string Document { get; }

    /// <summary>An XPath that selects the row's node.</summary>
    public string Path { get; }

    /// <summary>The column's name.</summary>
    public string Column { get; }

    /// <summary>The text that was found; empty if there was no node.</summary>
    public string Value { get; }

    /// <summary>As much of a value as a message shows.</summary>
    internal static string Shortened(string value) => value.Length > 80 ? value[..80] + "…" : value;
}
