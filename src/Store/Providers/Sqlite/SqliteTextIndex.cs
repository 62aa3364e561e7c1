using System.Runtime.InteropServices;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Indexes;
using XPathSql.Schemas;

namespace XPathSql.Providers.Sqlite;

/// <summary>The trigrams are in an FTS5 table of their own, which must be told of each entry that comes or goes.</summary>
internal sealed class SqliteTextIndex(StoreSql sql, StoreHeader header) : TextIndex(sql, header)
{
    /// <summary>Includes the shadow tables of FTS5.</summary>
    public override IEnumerable<string> Tables => ["text", "text_index_data", "text_index_idx", "text_index_config"];

    public override async Task CreateAsync()
    {
        if (await Sql.IntegerAsync("SELECT sqlite_compileoption_used('ENABLE_FTS5')").ConfigureAwait(false) == 0)
            throw new StoreException("a text index needs FTS5, and this SQLite was built without it");
        await base.CreateAsync().ConfigureAwait(false);
        await Sql.ExecuteAsync("INSERT INTO {text_index} ({text_index}) VALUES ('optimize')").ConfigureAwait(false);
    }

    public override Task<List<string>> SampleAsync() =>
        Sql.QueryAsync(
            "WITH RECURSIVE place(at) AS (SELECT 0 UNION ALL SELECT at + 1 FROM place LIMIT 100) SELECT body FROM place "
                + "CROSS JOIN {text} ON id BETWEEN (SELECT max(id) FROM {text}) * at / 100 + 1 "
                + "AND (SELECT max(id) FROM {text}) * at / 100 + 4",
            row => row.GetString(0)
        );

    protected override async Task IndexingAsync(Func<Task> insert)
    {
        var last = await Sql.IntegerAsync("SELECT max(id) FROM {text}").ConfigureAwait(false) ?? 0;
        await insert().ConfigureAwait(false);
        await Sql.ExecuteAsync($"INSERT INTO {{text_index}} (rowid, body) SELECT id, body FROM {{text}} WHERE id > {last}")
            .ConfigureAwait(false);
    }

    protected override async Task DeleteAsync(string condition)
    {
        const string forget = "INSERT INTO {text_index} ({text_index}, rowid, body) SELECT 'delete', id, body FROM {text}";
        await Sql.ExecuteAsync($"{forget} WHERE {condition} ORDER BY id").ConfigureAwait(false);
        await base.DeleteAsync(condition).ConfigureAwait(false);
    }

    /// <summary>Also checks that FTS5 has the right number of entries for each trigram.</summary>
    protected override async Task<List<StoreProblem>> CheckContentsAsync()
    {
        var problems = await base.CheckContentsAsync().ConfigureAwait(false);
        Dictionary<int, (long Entries, long Last)> trigrams = [];
        await Sql.ScanAsync("SELECT body FROM {text}", Count).ConfigureAwait(false);
        bool Agrees(RowReader row) => trigrams.GetValueOrDefault(Trigram(row.GetString(0))).Entries == row.Long(1);
        var agreements = await Sql.QueryAsync("SELECT term, doc FROM {text_terms}", Agrees).ConfigureAwait(false);
        if (agreements.Count != trigrams.Count || agreements.Contains(false))
            problems.Add(new(null, $"the text index's trigrams do not match its entries; {Advice}"));
        return problems;

        void Count(RowReader rows)
        {
            for (var entry = 1L; rows.Read(); entry++)
            {
                for (var rest = rows.GetString(0).AsSpan(); rest.Length >= 3; rest = rest[1..])
                {
                    ref var seen = ref CollectionsMarshal.GetValueRefOrAddDefault(trigrams, Trigram(rest), out _);
                    seen = (seen.Entries + (seen.Last == entry ? 0 : 1), entry);
                }
            }
        }
    }

    private static int Trigram(ReadOnlySpan<char> text) =>
        text is [var first, var second, var third, ..] ? (first << 16) | (second << 8) | third : 0;
}
