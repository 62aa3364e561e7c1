using System.Data.Common;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Indexes;
using XPathSql.Schemas;
using XPathSql.Schemas.Rows;
using XPathSql.Storage;
using XPathSql.Translator.Sql;
using XPathSql.Views;

namespace XPathSql.Admin;

/// <summary>
/// Replays each stored tree through its schema's encoder, and compares what comes out with what the tables hold. Every
/// label and pair of every schema is so verified against its definition, in one pass.
/// </summary>
internal sealed class StoreCheck(Database database, Schema schema, CancellationToken cancellationToken)
{
    private readonly List<StoreProblem> problems = [];
    private readonly CatalogCheck catalog = new();
    private readonly Dictionary<TableLayout, long> rowsSeen = DocumentTable
        .OwnedTables(schema)
        .ToDictionary(table => table, _ => 0L);
    private readonly TableLayout nodes = schema.Tables[0];
    private readonly bool idsRunOn = schema.NumbersAcrossDocuments(database.Kind);
    private bool countsComplete = true;

    public static async Task<IReadOnlyList<StoreProblem>> RunAsync(Database database, CancellationToken cancellationToken)
    {
        for (List<string>? failed = null; ;)
        {
            var tables = await database
                .ReadAsync(() => ToLockAsync(database, cancellationToken), cancellationToken)
                .ConfigureAwait(false);
            try
            {
                return await database
                    .ReadAsync(() => CheckAsync(database, tables, cancellationToken), cancellationToken, Access.Survey)
                    .ConfigureAwait(false);
            }
            catch (StoreException error)
                when (error.InnerException is DbException { SqlState: "42P01" } && failed?.SequenceEqual(tables) != true)
            {
                // One of them has been dropped since they were listed.
                failed = tables;
            }
        }
    }

    /// <summary>
    /// On PostgreSQL, the tables that must be locked before the snapshot is taken. A first load's frozen rows would show even in
    /// a snapshot older than their document. And a table that has been retyped or dropped since would seem empty or missing.
    /// </summary>
    private static async Task<List<string>> ToLockAsync(Database database, CancellationToken cancellationToken)
    {
        if (database.Kind != DatabaseKind.Postgres)
            return [];
        var header = await StoreHeader.ReadAsync(database, cancellationToken).ConfigureAwait(false);
        var indexes = OptionalIndex.In(header).SelectMany(index => index.Tables(database.Kind));
        var own = indexes
            .Prepend("node")
            .Prepend("store")
            .ToDictionary(table => $"{database.Store}_{table}", table => $"{{{table}}}");
        var present = await database.FindObjectsAsync([.. own.Keys], cancellationToken).ConfigureAwait(false);
        List<string> tables = [.. own.Where(table => present.Contains(table.Key)).Select(table => database.Expand(table.Value))];
        if (await MaterializedTables.FindAsync(database, header, cancellationToken).ConfigureAwait(false) is { } made)
            tables.AddRange(
                (await made.PresentAsync(made.Groups).ConfigureAwait(false)).Select(each => made.Ddl.Identifier(each.Table.Name))
            );
        return tables;
    }

    private static async Task<IReadOnlyList<StoreProblem>> CheckAsync(
        Database database,
        List<string> locked,
        CancellationToken cancellationToken
    )
    {
        if (locked.Count > 0)
            await database
                .ExecuteVerbatimAsync($"LOCK TABLE {string.Join(", ", locked)} IN ACCESS SHARE MODE", cancellationToken)
                .ConfigureAwait(false);

        var header = await StoreHeader.ReadAsync(database, cancellationToken).ConfigureAwait(false);
        if (await database.UnderPolicyAsync(["document", "node"], cancellationToken).ConfigureAwait(false) is [_, ..])
            throw new StoreException(
                "a row-level policy hides part of the store from this role; check it as its owner, or with BYPASSRLS"
            );
        var check = new StoreCheck(database, header.Schema, cancellationToken);
        if (await check.CheckObjectsAsync(header).ConfigureAwait(false))
            await check.CheckRowsAsync(header).ConfigureAwait(false);

        // The tables are compared with what queries give, which in a damaged store says nothing.
        if (check.problems.Count > 0)
            return check.problems;
        return
        [
            .. await TableCheck.RunAsync(database, header, cancellationToken).ConfigureAwait(false),
            .. await IndexChecks.RunAsync(database, header, cancellationToken).ConfigureAwait(false),
        ];
    }

    /// <summary>A problem for each of some documents, and one more if any of the ids is no document's.</summary>
    public static async Task<List<StoreProblem>> OfDocumentsAsync(
        Database database,
        List<long> ids,
        string problem,
        string orphaned,
        CancellationToken cancellationToken
    )
    {
        List<StoreProblem> problems = [];
        foreach (var some in ids.Chunk(SqlList.Longest))
        {
            problems.AddRange(
                await database
                    .QueryAsync(
                        $"SELECT name FROM {{document}} WHERE id IN ({SqlList.Integers(some)}) ORDER BY id",
                        row => new StoreProblem(row.GetString(0), problem),
                        cancellationToken
                    )
                    .ConfigureAwait(false)
            );
        }

        return problems.Count < ids.Count ? [.. problems, new(null, orphaned)] : problems;
    }

    private static string Columns(TableLayout table) =>
        string.Join(", ", table.Columns.Select(column => $"t.{SqlText.Identifier(column.Name)}"));

    /// <summary>Tells whether the tables can be read.</summary>
    private async Task<bool> CheckObjectsAsync(StoreHeader header)
    {
        var objects = schema
            .Objects(database.Kind, header.Format)
            .Where(statement => !statement.IsRoutine && header.Has(statement))
            .ToDictionary(statement => $"{database.Store}_{statement.Name}", StringComparer.OrdinalIgnoreCase);
        var present = await database.FindObjectsAsync([.. objects.Keys], cancellationToken).ConfigureAwait(false);
        var missing = objects.Keys.Except(present, objects.Comparer).ToList();
        problems.AddRange(missing.Select(name => new StoreProblem(null, $"{name} is missing")));
        if (missing.Exists(name => objects[name].Creates == "TABLE"))
            return false;
        if (database.Kind != DatabaseKind.Sqlite)
            return true;

        foreach (var table in objects.Keys.Where(name => objects[name].Creates == "TABLE"))
        {
            problems.AddRange(
                await database
                    .QueryAsync(
                        "SELECT integrity_check FROM pragma_integrity_check($1) WHERE integrity_check <> 'ok'",
                        row => new StoreProblem(null, $"SQLite reports: {row.GetString(0)}"),
                        cancellationToken,
                        table
                    )
                    .ConfigureAwait(false)
            );
        }

        return true;
    }

    private async Task CheckRowsAsync(StoreHeader header)
    {
        await catalog.ReadAsync(database, header, cancellationToken).ConfigureAwait(false);
        for (var after = long.MinValue; await NextDocumentsAsync(after).ConfigureAwait(false) is [.., var last] documents;)
        {
            await CheckDocumentsAsync(documents).ConfigureAwait(false);
            after = last.Entry.Id;
        }

        problems.AddRange(catalog.Problems(countsComplete).Select(description => new StoreProblem(null, description)));
        Invariant[] invariants =
        [
            new("two documents have the same name", "SELECT count(*) - count(DISTINCT name) FROM {document}"),
            .. rowsSeen.Select(seen => new Invariant(
                $"the {seen.Key.Name} table has rows that do not belong to exactly one document",
                $"SELECT count(*) - {seen.Value} FROM {{{seen.Key.Name}}}"
                    + (header.IsConcurrent && seen.Key == TableLayout.Census ? " WHERE doc >= 0" : "")
            )),
            .. schema.Invariants(database.Kind, header.Format),
            .. header.Format >= KeyTable.FirstFormat ? [KeyTable.Invariant] : Array.Empty<Invariant>(),
        ];
        foreach (var invariant in invariants)
        {
            if (await database.IntegerAsync(invariant.Violations, cancellationToken).ConfigureAwait(false) != 0)
                problems.Add(new(null, invariant.Problem));
        }
    }

    private Task<List<CheckedDocument>> NextDocumentsAsync(long after) =>
        database.QueryAsync(
            "SELECT name, id, root, last, nodes, height, proxy_level FROM {document} "
                + $"WHERE id > $1 ORDER BY id LIMIT {SqlList.Longest}",
            row => new CheckedDocument(
                row.GetString(0),
                new(row.Long(1), row.Long(2), row.Long(3), row.Long(4)),
                row.Int(5),
                row.IntOrNull(6)
            ),
            cancellationToken,
            after
        );

    private async Task CheckDocumentsAsync(List<CheckedDocument> documents)
    {
        var byId = documents.ToDictionary(document => document.Entry.Id);
        var ids = SqlList.Integers(byId.Keys);
        foreach (var table in rowsSeen.Keys.Where(table => table != nodes))
        {
            await database
                .ScanAsync(
                    $"SELECT {Columns(table)} FROM {{{table.Name}}} AS t WHERE doc IN ({ids})",
                    rows =>
                    {
                        while (rows.Read())
                            Take(byId[rows.Long(0)], table, rows);
                    },
                    cancellationToken
                )
                .ConfigureAwait(false);
        }

        await database
            .ScanAsync(
                TreeReplay.Statement(schema, database.Kind, ids, whole: true),
                rows =>
                {
                    var replay = new TreeReplay(rows, catalog, schema.KeepsLabels, cancellationToken);
                    documents.ForEach(document => CheckDocument(document, replay));
                },
                cancellationToken
            )
            .ConfigureAwait(false);
    }

    private void Take(CheckedDocument document, TableLayout table, DbDataReader row)
    {
        document.Digests(table).Stored.Add(row, table);
        if (table == TableLayout.Id)
        {
            document.Notes.Ids.Add((row.Long(2), row.GetString(1)));
        }
        else if (table == TableLayout.Xmlns)
        {
            document.Notes.Declare(row.Long(1), row.Int(2));
        }
        else if (schema.KeepsLabels && table == schema.Tables[1])
        {
            document.Legend.Add(StoredLabels.Cells(row, table));
        }
    }

    private void CheckDocument(CheckedDocument document, TreeReplay replay)
    {
        replay.OnRow = row => document.Digests(nodes).Stored.Add(row, nodes, TreeReplay.More);
        try
        {
            Compare(document, replay);
        }
        catch (Exception damage) when (damage is DamageException or DocumentRefusedException)
        {
            replay.Skip(document.Entry.Id);
            problems.Add(new(document.Name, damage.Message));
            countsComplete = false;
        }

        foreach (var table in rowsSeen.Keys)
            rowsSeen[table] += document.Digests(table).Stored.Rows;
    }

    private void Compare(CheckedDocument document, TreeReplay replay)
    {
        if (schema.LowestProxyLevel is { } lowest && !(document.ProxyLevel >= lowest))
            throw new DamageException("its row in the document table has no valid proxy level");
        var shift = idsRunOn ? document.Entry.Root : 0;
        var context = new EncodingContext(catalog.Local, Expect, document.ProxyLevel, int.MaxValue)
        {
            Stored = schema.KeepsLabels ? new StoredLabels(replay, document, schema.Tables[1], catalog) : null,
        };
        var encoded = schema.Encode(sink => replay.Send(document.Entry.Id, document.Notes, sink), context);
        Expect(encoded.Rows);
        catalog.Count(encoded.Tallies);
        if (schema.KeepsLabels)
            encoded = encoded with
            {
                Last = Math.Max(encoded.Last, document.Entry.Last),
                Height = Math.Max(encoded.Height, document.Height),
            };

        if (
            document.Entry != new StoredDocument(document.Entry.Id, encoded.Root + shift, encoded.Last + shift, encoded.Nodes)
            || document.Height != encoded.Height
        )
        {
            problems.Add(new(document.Name, "its row in the document table does not match its nodes"));
        }

        foreach (var table in rowsSeen.Keys)
        {
            var (stored, expected) = document.Digests(table);
            if (stored.Rows != expected.Rows)
                problems.Add(new(document.Name, $"the {table.Name} table has {stored.Rows} rows for it, not {expected.Rows}"));
            else if (stored != expected)
                problems.Add(new(document.Name, $"its rows in the {table.Name} table do not match its tree"));
        }

        void Expect(RowBatch batch)
        {
            cancellationToken.ThrowIfCancellationRequested();
            catalog.Resolve(batch, document.Entry.Id, shift);
            foreach (var rows in batch.Tables)
                document.Digests(rows.Table).Expected.Add(batch, rows);
            batch.Dispose();
        }
    }
}
