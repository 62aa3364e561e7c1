namespace XPathSql.Schemas.Reading;

/// <summary>A row of the text index, as sql/sqlite/text.sql describes it.</summary>
internal readonly record struct TextEntry(long Document, long First, int Part, string Body);

/// <summary>New entries for a part of a document: they replace those whose <c>First</c> lies in a range.</summary>
internal sealed record TextRenewal(long From, long To, List<TextEntry> Entries);

/// <summary>Makes the entries of the text index. They point into the schema's rows, so only the schema can make them.</summary>
internal interface ITextSource
{
    /// <summary>Gives the entries that some documents should have, a page at a time.</summary>
    Task ComputeAsync(IStoreSql sql, List<StoredDocument> documents, Func<List<TextEntry>, Task> take);

    /// <summary>Recomputes only the entries that some changed rows affect. Returns false if recomputing all is cheaper.</summary>
    Task<bool> TryRenewAsync(IStoreSql sql, StoredDocument document, IEnumerable<long> rows, Func<TextRenewal, Task> take);
}
