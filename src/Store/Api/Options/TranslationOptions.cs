namespace XPathSql;

/// <summary>What kind of SQL an expression is translated to.</summary>
public sealed record TranslationOptions
{
    /// <summary>
    /// Plan for the names and paths that the store has now, as queries do. The statement is faster, but can miss nodes
    /// that are loaded later. By default it stays right whatever is loaded.
    /// </summary>
    public bool Specialized { get; init; }

    /// <summary>Write values into the text as literals, for <c>sqlite3</c> or <c>psql</c>, and not as parameters.</summary>
    public bool InlineValues { get; init; }

    /// <summary>What the parameters' names begin with. Change it to put two translations in one statement.</summary>
    public string ParameterPrefix { get; init; } = "xpath";

    /// <summary>Also give the translator's plan, and ask the database for its own.</summary>
    public bool Explain { get; init; }

    /// <summary>
    /// For a translation without a store, the oldest format that the statement must run on. Use 3 if <c>generate-id()</c> must
    /// give the keys that nodes keep through updates.
    /// </summary>
    public int StoreFormat { get; init; } = 1;
}
