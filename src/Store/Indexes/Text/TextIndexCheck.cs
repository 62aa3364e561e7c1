using System.Runtime.InteropServices;
using XPathSql.Admin;
using XPathSql.Databases;
using XPathSql.Schemas;

namespace XPathSql.Indexes;

/// <summary>Compares the text index's entries with the documents, and on SQLite its trigrams with the entries.</summary>
internal sealed class TextIndexCheck(Database database, CancellationToken cancellationToken)
{
    private readonly DocumentBalances balances = new();

    /// <summary>For each trigram, the entries that have it, and the number of the last.</summary>
    private readonly Dictionary<int, (long Entries, long Last)> trigrams = [];

    public async Task<List<StoreProblem>> RunAsync(string advice)
    {
        await new TextIndex(database, cancellationToken)
            .ComputeAsync(
                null,
                entries =>
                {
                    entries.ForEach(entry => balances.Expect(entry.Document, entry.GetHashCode()));
                    return Task.CompletedTask;
                }
            )
            .ConfigureAwait(false);
        await database
            .ScanAsync("SELECT doc, first, part, body FROM {text}", ReadEntries, cancellationToken)
            .ConfigureAwait(false);

        var problems = await StoreCheck
            .OfDocumentsAsync(
                database,
                balances.Unsettled(),
                $"its entries in the text index do not match it; {advice}",
                $"the text index has entries of no stored document; {advice}",
                cancellationToken
            )
            .ConfigureAwait(false);
        if (database.Kind == DatabaseKind.Sqlite && !await HasTrigramsAsync().ConfigureAwait(false))
            problems.Add(new(null, $"the text index's trigrams do not match its entries; {advice}"));
        return problems;
    }

    private static int Trigram(ReadOnlySpan<char> text) =>
        text is [var first, var second, var third, ..] ? (first << 16) | (second << 8) | third : 0;

    private void ReadEntries(System.Data.Common.DbDataReader rows)
    {
        for (var number = 1L; rows.Read(); number++)
        {
            var body = rows.GetString(3);
            TextEntry entry = new(rows.Long(0), rows.Long(1), rows.Int(2), body);
            balances.Find(entry.Document, entry.GetHashCode());
            for (var at = 0; database.Kind == DatabaseKind.Sqlite && at + 3 <= body.Length; at++)
            {
                ref var seen = ref CollectionsMarshal.GetValueRefOrAddDefault(trigrams, Trigram(body.AsSpan(at)), out _);
                seen = (seen.Entries + (seen.Last == number ? 0 : 1), number);
            }
        }
    }

    private async Task<bool> HasTrigramsAsync()
    {
        var agreements = await database
            .QueryAsync(
                "SELECT term, doc FROM {text_terms}",
                row => trigrams.GetValueOrDefault(Trigram(row.GetString(0))).Entries == row.Long(1),
                cancellationToken
            )
            .ConfigureAwait(false);
        return agreements.Count == trigrams.Count && !agreements.Contains(false);
    }
}
