using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Indexes;
using XPathSql.Views;

namespace XPathSql.Admin;

/// <summary>Checks a whole store on one snapshot: first its objects, then its rows, then its tables and indexes.</summary>
internal static class StoreCheck
{
    public static async Task<IReadOnlyList<StoreProblem>> RunAsync(StoreSql sql)
    {
        for (List<string>? failed = null; ;)
        {
            var tables = sql.Provider.LocksOutReaders
                ? await sql.ReadAsync(() => TablesToLockAsync(sql)).ConfigureAwait(false)
                : [];
            try
            {
                return await sql.ReadAsync(() => CheckAsync(sql, tables), Access.FullScan).ConfigureAwait(false);
            }
            catch (StoreException error)
                when (tables.Count > 0 && sql.Database.Is(error, Failure.MissingTable) && failed?.SequenceEqual(tables) != true)
            {
                // One of the tables has been dropped since they were listed.
                failed = tables;
            }
        }
    }

    /// <summary>
    /// The tables to lock before the snapshot is taken. Without the locks, a first load's frozen rows could appear in a snapshot
    /// that lacks their document. A table that is retyped or dropped after the snapshot would seem empty or missing.
    /// </summary>
    private static async Task<List<string>> TablesToLockAsync(StoreSql sql)
    {
        var header = await StoreHeader.ReadAsync(sql).ConfigureAwait(false);
        var tables = await sql.ExistingIdentifiersAsync(
                ["store", "node", .. OptionalIndex.In(sql, header).SelectMany(index => index.Tables)]
            )
            .ConfigureAwait(false);
        if (await MaterializedTables.FindAsync(sql, header).ConfigureAwait(false) is { } made)
            tables.AddRange(
                (await made.PresentAsync(made.Groups).ConfigureAwait(false)).Select(each => made.Ddl.Identifier(each.Table.Name))
            );
        return tables;
    }

    private static async Task<List<StoreProblem>> CheckAsync(StoreSql sql, List<string> locked)
    {
        await sql.Admin().LockSharedAsync(locked).ConfigureAwait(false);
        var header = await StoreHeader.ReadAsync(sql).ConfigureAwait(false);
        if (await sql.IsUnderPolicyAsync("document", "node").ConfigureAwait(false))
            throw new StoreException(
                "a row-level policy hides part of the store from this role; check it as its owner, or with BYPASSRLS"
            );

        var objects = header
            .Schema.Objects(sql.Dialect, header.Format)
            .Where(statement => !statement.IsRoutine && header.Has(statement))
            .ToDictionary(
                statement => sql.NameOf(statement.Name),
                statement => statement.Creates,
                StringComparer.OrdinalIgnoreCase
            );
        var missing = objects
            .Keys.Except(await sql.FindObjectsAsync([.. objects.Keys]).ConfigureAwait(false), objects.Comparer)
            .ToList();
        var problems = missing.ConvertAll(name => new StoreProblem(null, $"{name} is missing"));
        if (missing.Exists(name => objects[name] == "TABLE"))
            return problems;
        foreach (var table in objects.Keys.Where(name => objects[name] == "TABLE"))
            problems.AddRange(
                (await sql.Admin().CheckTableAsync(table).ConfigureAwait(false)).Select(each => new StoreProblem(null, each))
            );
        problems.AddRange(await new RowCheck(sql, header).RunAsync().ConfigureAwait(false));

        // Tables and indexes are compared with query results, which mean nothing in a damaged store.
        if (problems.Count > 0)
            return problems;
        problems.AddRange(await TableCheck.RunAsync(sql, header).ConfigureAwait(false));
        foreach (var index in OptionalIndex.In(sql, header))
            problems.AddRange(await index.CheckAsync().ConfigureAwait(false));
        return problems;
    }
}
