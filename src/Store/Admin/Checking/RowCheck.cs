using System.Runtime.InteropServices;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Schemas.Reading;
using XPathSql.Schemas.Rows;
using XPathSql.Storage;
using XPathSql.Translator.Sql;

namespace XPathSql.Admin;

/// <summary>
/// Replays each stored tree through its schema's encoder, and compares the rows that come out with those in the tables. This
/// verifies every label and pair of every schema against its definition, in one pass.
/// </summary>
internal sealed class RowCheck(StoreSql sql, StoreHeader header)
{
    private readonly List<StoreProblem> problems = [];
    private readonly CatalogCheck catalog = new();
    private readonly Dictionary<TableLayout, long> rowsSeen = DocumentTable
        .OwnedTables(header.Schema)
        .ToDictionary(table => table, _ => 0L);
    private readonly TableLayout nodes = header.Schema.Tables[0];

    /// <summary>For the documents of the current page, what each table holds and what it should hold.</summary>
    private readonly Dictionary<(long Document, TableLayout Table), (RowDigest Stored, RowDigest Expected)> digests = [];
    private bool countsComplete = true;

    public async Task<List<StoreProblem>> RunAsync()
    {
        await catalog.ReadAsync(sql, header).ConfigureAwait(false);
        await foreach (var documents in new DocumentTable(sql).InOrderAsync(null).ConfigureAwait(false))
            await CheckAsync(documents).ConfigureAwait(false);

        problems.AddRange(catalog.Problems(countsComplete).Select(description => new StoreProblem(null, description)));
        Invariant[] invariants =
        [
            new("two documents have the same name", "SELECT count(*) - count(DISTINCT name) FROM {document}"),
            .. rowsSeen.Select(seen => new Invariant(
                $"the {seen.Key.Name} table has rows that do not belong to exactly one document",
                $"SELECT count(*) - {seen.Value} FROM {{{seen.Key.Name}}}"
                    + (header.IsConcurrent && seen.Key == TableLayout.Census ? " WHERE doc >= 0" : "")
            )),
            .. header.Storage.Invariants,
            .. header.Format >= KeyTable.FirstFormat ? [KeyTable.Invariant] : Array.Empty<Invariant>(),
        ];
        foreach (var invariant in invariants)
        {
            if (await sql.IntegerAsync(invariant.Violations).ConfigureAwait(false) != 0)
                problems.Add(new(null, invariant.Problem));
        }
        return problems;
    }

    private ref (RowDigest Stored, RowDigest Expected) Digests(long document, TableLayout table) =>
        ref CollectionsMarshal.GetValueRefOrAddDefault(digests, (document, table), out _);

    private async Task CheckAsync(List<StoredDocument> documents)
    {
        digests.Clear();
        var ids = documents.ConvertAll(document => document.Id);
        foreach (var table in rowsSeen.Keys.Where(table => table != nodes))
        {
            void Digest(RowReader rows)
            {
                while (rows.Read())
                    Digests(rows.Long(0), table).Stored.Add(rows, table);
            }

            var columns = string.Join(", ", table.Columns.Select(column => SqlText.Identifier(column.Name)));
            await sql.ScanAsync($"SELECT {columns} FROM {{{table.Name}}} WHERE doc IN ({SqlList.Integers(ids)})", Digest)
                .ConfigureAwait(false);
        }

        var replay = header.Storage.CreateReplay(sql, catalog);
        replay.OnRow = row => Digests(row.Long(NodeReader.DocumentColumn), nodes).Stored.Add(row, nodes, NodeReader.Width);
        await replay.RunAsync(ids, () => documents.ForEach(document => Check(document, replay))).ConfigureAwait(false);
    }

    private void Check(StoredDocument document, TreeReplay replay)
    {
        try
        {
            Compare(document, replay);
        }
        catch (Exception damage) when (damage is DamageException or DocumentRefusedException)
        {
            replay.Skip(document.Id);
            problems.Add(new(document.Name, damage.Message));
            countsComplete = false;
        }

        foreach (var table in rowsSeen.Keys)
            rowsSeen[table] += Digests(document.Id, table).Stored.Rows;
    }

    private void Compare(StoredDocument document, TreeReplay replay)
    {
        if (header.Schema.LowestProxyLevel is { } lowest && !(document.ProxyLevel >= lowest))
            throw new DamageException("its row in the document table has no valid proxy level");
        var offset = header.Storage.OffsetOf(document);
        var encoded = replay.Reencode(document, new(catalog.Local, Expect, document.ProxyLevel, int.MaxValue));
        Expect(encoded.Rows);
        catalog.Count(encoded.Tallies);
        if (document != encoded.StoredAs(document.Id, offset) with { Name = document.Name, ProxyLevel = document.ProxyLevel })
            problems.Add(new(document.Name, "its row in the document table does not match its nodes"));

        foreach (var table in rowsSeen.Keys)
        {
            var (stored, expected) = Digests(document.Id, table);
            if (stored.Rows != expected.Rows)
                problems.Add(new(document.Name, $"the {table.Name} table has {stored.Rows} rows for it, not {expected.Rows}"));
            else if (stored != expected)
                problems.Add(new(document.Name, $"its rows in the {table.Name} table do not match its tree"));
        }

        void Expect(RowBatch batch)
        {
            sql.Token.ThrowIfCancellationRequested();
            catalog.Resolve(batch, document.Id, offset);
            foreach (var rows in batch.Tables)
                Digests(document.Id, rows.Table).Expected.Add(batch, rows);
            batch.Dispose();
        }
    }
}
