namespace XPathSql.Translator.Sql;

/// <summary>Quoting that both databases read alike.</summary>
internal static class SqlText
{
    private static readonly HashSet<string> Reserved =
    [
        "desc",
        "end",
        "current_catalog",
        "current_date",
        "current_role",
        "current_schema",
        "current_time",
        "current_timestamp",
        "current_user",
        "session_user",
        "system_user",
    ];

    /// <summary>Quotes one of the library's own identifiers, but only if it needs quotes.</summary>
    public static string Identifier(string name) =>
        name.Length > 0
        && !char.IsAsciiDigit(name[0])
        && !Reserved.Contains(name)
        && name.All(character => char.IsAsciiLetterLower(character) || char.IsAsciiDigit(character) || character == '_')
            ? name
            : Quoted(name);

    /// <summary>Quotes an identifier that a user chose, which may be a keyword.</summary>
    public static string Quoted(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    /// <summary>The identifier of a store's table, index or function: <c>xml_node</c> for <c>node</c>.</summary>
    public static string StoreObject(string store, string suffix, string? schema = null) =>
        (schema is null ? "" : $"{Quoted(schema)}.") + Identifier($"{store}_{suffix}");
}
