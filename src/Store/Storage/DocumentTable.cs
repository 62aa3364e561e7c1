using System.Data.Common;
using System.Runtime.CompilerServices;
using Microsoft.Data.Sqlite;
using SQLitePCL;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Schemas.Rows;
using XPathSql.Translator.Statements;

namespace XPathSql.Storage;

internal readonly record struct StoredDocument(long Id, long Root, long Last, long Nodes)
{
    /// <summary>It was found in the document table, and is not one that a load has yet to enter there.</summary>
    public bool IsListed { get; init; }
}

/// <summary>Finds and deletes documents, at a cost that follows their size and not the store's.</summary>
internal sealed class DocumentTable(Database database, Schema schema)
{
    /// <summary>The unique index on names, which only a concurrent store has.</summary>
    public const string Key = "document_key";

    public static TableLayout Layout { get; } =
        new(
            "document",
            new("id", ColumnType.Int64),
            new("name", ColumnType.Text),
            new("root", ColumnType.Int64),
            new("last", ColumnType.Int64),
            new("height", ColumnType.Int32),
            new("nodes", ColumnType.Int64),
            new("bytes", ColumnType.Int64),
            new("proxy_level", ColumnType.Int32)
        );

    private bool IdsRunOn => schema.NumbersAcrossDocuments(database.Kind);

    /// <summary>The tables whose every row belongs to one document.</summary>
    public static IEnumerable<TableLayout> OwnedTables(Schema schema) =>
        [.. schema.Tables, TableLayout.Xmlns, TableLayout.Id, TableLayout.Census];

    private static StoreException Unchangeable() =>
        new("a row-level policy or a trigger keeps this role from changing or deleting the document");

    public Task<List<DocumentInfo>> ListAsync(CancellationToken cancellationToken) =>
        database.QueryAsync(
            "SELECT id, name, nodes, height, bytes, proxy_level FROM {document} ORDER BY id",
            row => new DocumentInfo
            {
                Id = row.Long(0),
                Name = row.GetString(1),
                Nodes = row.Long(2),
                Height = row.Int(3),
                Bytes = row.Long(4),
                ProxyLevel = row.IntOrNull(5),
            },
            cancellationToken
        );

    /// <summary>The documents with these ids, or with none all of them, some at a time.</summary>
    public async IAsyncEnumerable<List<StoredDocument>> InOrderAsync(
        IReadOnlyList<long>? ids,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        Task<List<StoredDocument>> ReadAsync(string condition) =>
            database.QueryAsync(
                $"SELECT id, root, last, nodes FROM {{document}} WHERE {condition} ORDER BY id LIMIT {SqlList.Longest}",
                row => new StoredDocument(row.Long(0), row.Long(1), row.Long(2), row.Long(3)) { IsListed = true },
                cancellationToken
            );

        foreach (var some in ids?.Chunk(SqlList.Longest) ?? [])
            yield return await ReadAsync($"id IN ({SqlList.Integers(some)})").ConfigureAwait(false);
        for (
            var after = 0L;
            ids is null && await ReadAsync($"id > {after}").ConfigureAwait(false) is [_, ..] some;
            after = some[^1].Id
        )
            yield return some;
    }

    /// <summary>With <paramref name="locks"/>, on PostgreSQL, no other writer can remove those that are found.</summary>
    public async Task<Dictionary<string, StoredDocument>> FindAsync(
        IEnumerable<string> names,
        CancellationToken cancellationToken,
        bool locks = false
    )
    {
        var found = new Dictionary<string, StoredDocument>();
        foreach (var chunk in names.Where(StoredText.IsValid).Order(StringComparer.Ordinal).Chunk(SqlList.Longest))
        {
            await database
                .QueryAsync(
                    $"SELECT name, id, root, last, nodes FROM {{document}} WHERE name IN ({SqlList.Parameters(chunk.Length)})"
                        + (locks ? " ORDER BY name FOR UPDATE" : ""),
                    row => found[row.GetString(0)] = new(row.Long(1), row.Long(2), row.Long(3), row.Long(4)) { IsListed = true },
                    cancellationToken,
                    [.. chunk]
                )
                .ConfigureAwait(false);
        }

        return found;
    }

    /// <summary>The documents of these names, which no other writer can then change until this transaction ends.</summary>
    public async Task<Dictionary<string, StoredDocument>> LockAsync(
        List<string> names,
        StoreLock storeLock,
        bool mustExist,
        CancellationToken cancellationToken
    )
    {
        Dictionary<string, StoredDocument> found = [];

        // A document that was being replaced is gone once its lock is had, and only a new statement sees its successor.
        for (var missing = names; missing.Count > 0;)
        {
            var seen = await FindAsync(missing, cancellationToken).ConfigureAwait(false);
            if (mustExist && missing.Find(name => !seen.ContainsKey(name)) is { } absent)
                throw DocumentException.NotFound(absent);
            var held =
                storeLock.IsHeld && !storeLock.Header.IsConcurrent
                    ? seen
                    : await FindAsync(missing, cancellationToken, locks: true).ConfigureAwait(false);
            foreach (var (name, document) in held)
                found[name] = document;
            if (
                held.Count == 0
                && (await FindAsync(missing, cancellationToken).ConfigureAwait(false)).Values.Intersect(seen.Values).Any()
            )
                throw Unchangeable();
            missing = missing.FindAll(name => seen.ContainsKey(name) && !found.ContainsKey(name));
        }
        return found;
    }

    /// <summary>Makes a transaction with an older snapshot fail if it changes these documents too.</summary>
    public async Task TouchAsync(IEnumerable<StoredDocument> documents, CancellationToken cancellationToken)
    {
        foreach (var chunk in documents.Chunk(SqlList.Longest))
        {
            if (
                await database
                    .ExecuteAsync($"UPDATE {{document}} SET nodes = nodes WHERE id IN ({Ids(chunk)})", cancellationToken)
                    .ConfigureAwait(false) < chunk.Length
            )
                throw Unchangeable();
        }
    }

    /// <summary>
    /// Enters documents in a concurrent store, and returns the ids of those whose names were free. It waits only for writers of
    /// the same names, and takes them in order so that two cannot deadlock.
    /// </summary>
    /// <param name="rows">Each document's values, as in <see cref="Layout"/>.</param>
    /// <param name="locksNamesakes">Keeps other writers from the stored documents that are in the way.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    public async Task<HashSet<long>> ClaimAsync(
        IEnumerable<object?[]> rows,
        bool locksNamesakes,
        CancellationToken cancellationToken
    )
    {
        HashSet<long> claimed = [];
        var width = Layout.Columns.Length;
        foreach (var chunk in rows.OrderBy(row => (string?)row[1], StringComparer.Ordinal).Chunk(SqlList.Longest))
        {
            await database
                .QueryAsync(
                    $"INSERT INTO {{document}} ({string.Join(", ", Layout.Columns.Select(column => column.Name))}) VALUES "
                        + string.Join(", ", chunk.Select((_, index) => $"({SqlList.Parameters(width, after: index * width)})"))
                        + " ON CONFLICT (left(name, 500), hashtextextended(name, 0)) "
                        + $"DO {(locksNamesakes ? "UPDATE SET id = excluded.id WHERE false" : "NOTHING")} RETURNING id",
                    row => claimed.Add(row.Long(0)),
                    cancellationToken,
                    [.. chunk.SelectMany(row => row)]
                )
                .ConfigureAwait(false);
        }

        return claimed;
    }

    /// <summary>What to add to the next document's node ids; null where each document is numbered by itself.</summary>
    public async Task<long?> NextNodeIdAsync(CancellationToken cancellationToken) =>
        IdsRunOn
            ? await database
                .IntegerAsync("SELECT last + 1 FROM {document} ORDER BY root DESC LIMIT 1", cancellationToken)
                .ConfigureAwait(false)
                ?? 0
            : null;

    /// <summary>Deletes whole documents, and takes their nodes off the path counts. They or the store must be locked.</summary>
    public async Task RemoveAsync(IEnumerable<StoredDocument> documents, PathCounts counts, CancellationToken cancellationToken)
    {
        foreach (var chunk in documents.Chunk(SqlList.Longest))
        {
            await EmptyAsync(chunk, counts, cancellationToken).ConfigureAwait(false);
            var deleted = await database
                .ExecuteAsync($"DELETE FROM {{document}} WHERE id IN ({Ids(chunk)})", cancellationToken)
                .ConfigureAwait(false);
            if (deleted < chunk.Count(document => document.IsListed))
                throw Unchangeable();
        }
    }

    /// <summary>
    /// Deletes the nodes of some documents, and gives each one's row to the document that replaces it. So the user's columns on
    /// that row stay, and so do rows that refer to it by its name.
    /// </summary>
    /// <param name="pairs">Each stored document, and the values of the new one as in <see cref="Layout"/>.</param>
    /// <param name="counts">Takes the changes to the path counts.</param>
    /// <param name="isDistributed">Citus cannot change the id by which a row is sharded, so there the row is copied.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    public async Task ReplaceAsync(
        IEnumerable<(StoredDocument Old, object?[] New)> pairs,
        PathCounts counts,
        bool isDistributed,
        CancellationToken cancellationToken
    )
    {
        var changed = Layout.Columns.Index().Where(column => column.Item.Name != "name").ToList();
        foreach (var chunk in pairs.Chunk(SqlList.Longest))
        {
            StoredDocument[] old = [.. chunk.Select(pair => pair.Old)];
            await EmptyAsync(old, counts, cancellationToken).ConfigureAwait(false);
            var rows = chunk.Select(pair =>
                changed.Select(column => pair.New[column.Index] ?? "CAST(NULL AS integer)").Prepend(pair.Old.Id)
            );
            var (source, values) = (
                $"(VALUES {string.Join(", ", rows.Select(row => $"({string.Join(", ", row)})"))}) AS v",
                changed.Select((column, index) => (column.Item.Name, Value: $"v.column{index + 2}"))
            );
            var sql = isDistributed
                ? await CopyingAsync(values, source, old).ConfigureAwait(false)
                : database.Expand(
                    $"UPDATE {{document}} AS d SET {string.Join(", ", values.Select(each => $"{each.Name} = {each.Value}"))} "
                        + $"FROM {source} WHERE d.id = v.column1 AND d.id IN ({Ids(old)})"
                );
            try
            {
                if (await database.ExecuteVerbatimAsync(sql, cancellationToken).ConfigureAwait(false) < chunk.Length)
                    throw Unchangeable();
            }
            catch (StoreException error) when (IsForeignKeyViolation(error.InnerException))
            {
                throw new StoreException(
                    "a document that is replaced gets a new id, to which a foreign key refers; give that key ON UPDATE CASCADE",
                    error.InnerException
                )
                {
                    Code = ErrorCode.Conflict,
                };
            }
            if (isDistributed)
                await database
                    .ExecuteAsync($"DELETE FROM {{document}} WHERE id IN ({Ids(old)})", cancellationToken)
                    .ConfigureAwait(false);

            // SQLite notes the highest id only when it inserts.
            if (database.Kind == DatabaseKind.Sqlite)
                await database
                    .ExecuteAsync(
                        "UPDATE sqlite_sequence SET seq = max(seq, $1) WHERE name = $2 COLLATE NOCASE",
                        cancellationToken,
                        chunk.Max(pair => pair.New[0]),
                        $"{database.Store}_document"
                    )
                    .ConfigureAwait(false);
        }

        async Task<string> CopyingAsync(IEnumerable<(string Name, string Value)> values, string source, StoredDocument[] old)
        {
            var table = database.Expand("{document}");
            var kept = await database
                .QueryVerbatimAsync(
                    "SELECT quote_ident(attname) FROM pg_catalog.pg_attribute "
                        + "WHERE attrelid = $1::regclass AND attnum > 0 AND NOT attisdropped AND attgenerated = ''",
                    row => row.GetString(0),
                    cancellationToken,
                    table
                )
                .ConfigureAwait(false);
            var given = values.ToDictionary();
            return $"INSERT INTO {table} ({string.Join(", ", kept)}) "
                + $"SELECT {string.Join(", ", kept.Select(name => given.GetValueOrDefault(name, $"d.{name}")))} "
                + $"FROM {table} AS d JOIN {source} ON d.id = v.column1 WHERE d.id IN ({Ids(old)})";
        }
    }

    /// <summary>Deletes the nodes of a few documents, but leaves their rows in the document table.</summary>
    public async Task EmptyAsync(StoredDocument[] documents, PathCounts counts, CancellationToken cancellationToken)
    {
        var bySize = documents.ToLookup(document => document.Nodes >= EncodedDocument.CensusNodes);
        if (bySize.Contains(true))
            await SubtractAsync($"SELECT path, nodes FROM {{census}} WHERE doc IN ({Ids(bySize[true])})").ConfigureAwait(false);
        if (bySize.Contains(false))
            await SubtractAsync($"SELECT path, count(*) FROM {{node}} WHERE {NodesOf(bySize[false])} GROUP BY path")
                .ConfigureAwait(false);
        await DeleteRowsAsync(documents, cancellationToken).ConfigureAwait(false);

        async Task SubtractAsync(string query)
        {
            var rows = await database
                .QueryAsync(query, row => row.IsDBNull(0) ? default : new PathTally(row.Int(0), -row.Long(1)), cancellationToken)
                .ConfigureAwait(false);
            rows.ForEach(counts.Add);
        }
    }

    public async Task DeleteRowsAsync(StoredDocument[] documents, CancellationToken cancellationToken)
    {
        foreach (var table in OwnedTables(schema))
        {
            var condition = table == schema.Tables[0] ? NodesOf(documents) : $"doc IN ({Ids(documents)})";
            await database
                .ExecuteAsync($"DELETE FROM {{{table.Name}}} WHERE {condition}", cancellationToken)
                .ConfigureAwait(false);
        }
    }

    private static bool IsForeignKeyViolation(Exception? error) =>
        error
            is DbException { SqlState: "23503" }
                or SqliteException { SqliteExtendedErrorCode: raw.SQLITE_CONSTRAINT_FOREIGNKEY };

    private static string Ids(IEnumerable<StoredDocument> documents) =>
        SqlList.Integers(documents.Select(document => document.Id));

    private string NodesOf(IEnumerable<StoredDocument> documents) =>
        IdsRunOn
            ? string.Join(" OR ", documents.Select(document => $"id BETWEEN {document.Root} AND {document.Last}"))
            : $"doc IN ({Ids(documents)})";
}
