using System.Runtime.InteropServices;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Schemas.Rows;
using XPathSql.Translator.Paths;

namespace XPathSql.Catalog;

/// <summary>What one transaction changes in the path summary, by the store's path ids.</summary>
internal sealed class PathCounts
{
    private Dictionary<int, PathTally> changes = [];

    public PathCounts Copy() => new() { changes = new(changes) };

    public void Add(PathTally change)
    {
        ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(changes, change.Path, out _);
        sum = change.Plus(sum);
    }

    /// <summary>Removes and returns the change to a path that has no row yet.</summary>
    public PathTally Take(int path) => changes.Remove(path, out var change) ? change : default;

    /// <summary>Takes the store's lock if a path gets a new mark, because plans must not miss a mark.</summary>
    public async Task LockForMarksAsync(StoreSql sql, StoreLock storeLock)
    {
        if (storeLock.IsHeld)
            return;
        var marked = changes.Values.Where(change => change.Marks != PathMarks.None).Select(change => (long)change.Path);
        foreach (var chunk in marked.Chunk(SqlList.Longest))
        {
            var stored = await ReadAsync(sql, new(storeLock.Header.Format), chunk).ConfigureAwait(false);
            if (stored.Exists(before => before.Plus(changes[before.Path]).Marks != before.Marks))
                await storeLock.TakeAsync().ConfigureAwait(false);
        }
    }

    /// <summary>Stores the changes, and invalidates cached plans if the changes make them wrong or slow.</summary>
    /// <param name="sql">Runs the statements.</param>
    /// <param name="storeLock">Held, unless the store is concurrent and no path gets a new mark.</param>
    /// <param name="added">The ids of the documents that the transaction has added.</param>
    public async Task SaveAsync(StoreSql sql, StoreLock storeLock, IReadOnlyList<long> added)
    {
        if (storeLock.IsHeld)
        {
            if (await UpdateAsync(sql, new(storeLock.Header.Format)).ConfigureAwait(false))
                await sql.ExecuteAsync(StoreLock.RaiseGeneration).ConfigureAwait(false);
        }
        else if (added.Count > 0 || changes.Values.Any(change => change.Nodes != 0))
        {
            await storeLock.CountUnlockedAsync([.. changes.Values], added).ConfigureAwait(false);
        }
        changes.Clear();
    }

    private static Task<List<PathTally>> ReadAsync(StoreSql sql, MarkColumns marks, long[] paths) =>
        sql.QueryAsync(
            $"SELECT id, nodes, {marks.Selected} FROM {{path}} WHERE id IN ({SqlList.Integers(paths)})",
            row => new PathTally(row.Int(0), row.Long(1), MarkColumns.Read(row, 2))
        );

    /// <summary>Updates the path table. Returns whether cached plans may now be wrong or slow.</summary>
    private async Task<bool> UpdateAsync(StoreSql sql, MarkColumns marks)
    {
        var outdated = false;
        foreach (var chunk in changes.Keys.Order().Select(path => (long)path).Chunk(SqlList.Longest))
        {
            var updates = new List<long[]>();
            foreach (var before in await ReadAsync(sql, marks, chunk).ConfigureAwait(false))
            {
                var after = before.Plus(changes[before.Path]);
                outdated |= Planned(before) != Planned(after);
                if (after != before)
                    updates.Add([after.Path, after.Nodes, .. marks.Values(after.Marks)]);
            }

            if (updates.Count > 0)
            {
                await sql.ExecuteAsync(
                        "UPDATE {path} SET nodes = changed.column2"
                            + string.Concat(marks.Names.Select((name, index) => $", {name} = changed.column{index + 3} = 1"))
                            + $" FROM {SqlList.Values(updates)} AS changed "
                            + $"WHERE id = changed.column1 AND id BETWEEN {chunk[0]} AND {chunk[^1]}"
                    )
                    .ConfigureAwait(false);
            }
        }

        return outdated;
    }

    /// <summary>What a plan may rely on: the flags, and the count to within a power of two.</summary>
    private static PathTally Planned(PathTally path) => path with { Nodes = long.LeadingZeroCount(path.Nodes) };
}
