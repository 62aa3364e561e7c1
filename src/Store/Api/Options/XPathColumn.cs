namespace XPathSql;

/// <summary>The type of a column's values.</summary>
public enum XPathColumnType
{
    /// <summary>The string-value.</summary>
    Text,

    /// <summary>A whole number of up to 64 bits, perhaps with a sign.</summary>
    WholeNumber,

    /// <summary>A double, written as XML Schema allows: with a sign, an exponent, or as <c>INF</c>.</summary>
    Number,

    /// <summary><c>true</c>, <c>false</c>, <c>1</c> or <c>0</c>, or the result of a test.</summary>
    Boolean,

    /// <summary>The node's markup.</summary>
    Xml,

    /// <summary>A decimal, with all its digits. It is <c>numeric</c> on PostgreSQL, and text on SQLite.</summary>
    ExactNumber,

    /// <summary>A day such as <c>2024-12-31</c>, as written. Its zone is ignored.</summary>
    Date,

    /// <summary>An instant such as <c>2024-12-31T23:59:00+01:00</c>, in UTC. One without a zone is taken to be in UTC.</summary>
    Timestamp,

    /// <summary>A JSON array of every node's string-value. It is <c>jsonb</c> on PostgreSQL, and text on SQLite.</summary>
    List,
}

/// <summary>A column of a table or view. Its value is that of the first node selected, or NULL if there is none.</summary>
/// <param name="Name">The column's name.</param>
/// <param name="XPath">Its value, with the row's node as the context.</param>
/// <param name="Type">Its type. By default numbers and booleans keep their type, and anything else is text.</param>
public sealed record XPathColumn(string Name, string XPath, XPathColumnType? Type = null)
{
    /// <summary>Each column has a twin for values that do not fit. This many pairs fit every database's limit.</summary>
    internal const int MostInTable = 500;

    /// <summary>Makes a text column join the values of all its nodes, with this between them.</summary>
    public string? Separator { get; init; }

    /// <summary>Whether it was made by <see cref="DocumentName"/>.</summary>
    public bool IsDocumentName { get; private init; }

    /// <summary>Makes each item of a list an array with the text of these columns, evaluated from the item's node.</summary>
    internal IReadOnlyList<XPathColumn>? Members { get; init; }

    /// <summary>For a text column that its reader converts, the type by which it is sorted.</summary>
    internal XPathColumnType? SortsAs { get; init; }

    /// <summary>A text column that holds the name of each row's document, which no XPath can give.</summary>
    public static XPathColumn DocumentName(string name) => new(name, "/", XPathColumnType.Text) { IsDocumentName = true };
}
