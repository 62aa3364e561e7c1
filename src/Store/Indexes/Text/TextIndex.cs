using System.Diagnostics;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Schemas.Reading;
using XPathSql.Storage;

namespace XPathSql.Indexes;

/// <summary>The entries of the text index. The schema makes them, and the provider indexes their trigrams.</summary>
internal abstract class TextIndex(StoreSql sql, StoreHeader header) : OptionalIndex(sql, header, "text")
{
    public override StoreIndex Kind => StoreIndex.Text;

    public override string Title => "text index";

    public override string? Objection =>
        Header.Storage.Text is null
            ? $"only the {string.Join(" or ", SchemaRegistry.All.Where(CanUse).Select(each => each.Name))} schema can use one, "
                + $"and it has {Header.Schema.Name}"
            : null;

    private ITextSource Source => Header.Storage.Text ?? throw new UnreachableException();

    public static TextIndex For(StoreSql sql, StoreHeader header) => sql.Services<IIndexServices>().CreateTextIndex(sql, header);

    public override async Task UpdateAsync(DocumentChanges changes)
    {
        List<long> renewed = [];
        if (changes.Revalued is { } rows)
        {
            await foreach (var some in Documents.InOrderAsync(rows.Select(each => each.Key)).ConfigureAwait(false))
            {
                foreach (var document in some)
                {
                    if (
                        await Source
                            .TryRenewAsync(Sql, document, rows[document.Id], part => RenewAsync(document, part))
                            .ConfigureAwait(false)
                    )
                        renewed.Add(document.Id);
                }
            }
        }
        foreach (var some in changes.Removed.Except(renewed).Chunk(SqlList.Longest))
            await DeleteAsync($"doc IN ({SqlList.Integers(some)})").ConfigureAwait(false);
        await IndexingAsync(() => ComputeAsync(changes.Added.Except(renewed), InsertAsync)).ConfigureAwait(false);
    }

    /// <summary>The bodies of some entries from all over the store.</summary>
    public abstract Task<List<string>> SampleAsync();

    protected override Task FillAsync() => IndexingAsync(() => ComputeAsync(null, InsertAsync));

    protected override async Task<List<StoreProblem>> CheckContentsAsync()
    {
        DocumentBalances balances = new();
        await ComputeAsync(null, Expect).ConfigureAwait(false);
        await Sql.ScanAsync("SELECT doc, first, part, body FROM {text}", Find).ConfigureAwait(false);
        return await Documents
            .ProblemsOfAsync(
                balances.Mismatched(),
                $"its entries in the text index do not match it; {Advice}",
                $"the text index has entries of no stored document; {Advice}"
            )
            .ConfigureAwait(false);

        Task Expect(List<TextEntry> entries)
        {
            entries.ForEach(entry => balances.Expect(entry.Document, entry.GetHashCode()));
            return Task.CompletedTask;
        }

        void Find(RowReader rows)
        {
            while (rows.Read())
                balances.Find(
                    rows.Long(0),
                    new TextEntry(rows.Long(0), rows.Long(1), rows.Int(2), rows.GetString(3)).GetHashCode()
                );
        }
    }

    /// <summary>Runs work that inserts entries, and makes sure that their trigrams are indexed.</summary>
    protected virtual Task IndexingAsync(Func<Task> insert) => insert();

    protected virtual Task DeleteAsync(string condition) => Sql.ExecuteAsync($"DELETE FROM {{text}} WHERE {condition}");

    private bool CanUse(Schema schema) => schema.Storage(Sql.Dialect, Header.Format).Text is not null;

    /// <summary>Gives the entries that some documents should have, or all documents for null.</summary>
    private async Task ComputeAsync(IEnumerable<long>? documents, Func<List<TextEntry>, Task> take)
    {
        await foreach (var some in Documents.InOrderAsync(documents).ConfigureAwait(false))
            await Source.ComputeAsync(Sql, some, take).ConfigureAwait(false);
    }

    private async Task RenewAsync(StoredDocument document, TextRenewal part)
    {
        await DeleteAsync($"doc = {document.Id} AND first BETWEEN {part.From} AND {part.To}").ConfigureAwait(false);
        await IndexingAsync(() => InsertAsync(part.Entries)).ConfigureAwait(false);
    }

    private async Task InsertAsync(List<TextEntry> entries)
    {
        foreach (var some in entries.Chunk(SqlList.Longest))
        {
            var rows = some.Select(
                (entry, index) => $"({SqlList.Integers([entry.Document, entry.First, entry.Part])}, ${index + 1})"
            );
            var insert = $"INSERT INTO {{text}} (doc, first, part, body) VALUES {string.Join(", ", rows)}";
            await Sql.ExecuteAsync(insert, [.. some.Select(entry => entry.Body)]).ConfigureAwait(false);
        }
    }
}
