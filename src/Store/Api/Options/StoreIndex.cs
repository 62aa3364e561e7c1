namespace XPathSql;

/// <summary>An optional index. It makes some queries faster and loads slower, and never changes an answer.</summary>
public enum StoreIndex
{
    /// <summary>
    /// Trigrams of all the values, for <c>contains()</c>, <c>starts-with()</c>, <c>ends-with()</c> and <c>matches()</c>. It needs
    /// FTS5 on SQLite, and the extension pg_trgm on PostgreSQL.
    /// </summary>
    Text,

    /// <summary>
    /// Indexes each document as a sequence of its paths and values. It suits a store of many small documents. A query with
    /// branches, such as <c>/order[status = 'open'][line/@sku = 'x']</c>, then reads only the documents that may match every
    /// branch.
    /// </summary>
    Sequences,
}
