using System.Runtime.InteropServices;
using XPathSql.Databases;
using XPathSql.Schemas.Rows;

namespace XPathSql.Catalog;

/// <summary>What one transaction changes in the path summary, by the store's path ids.</summary>
internal sealed class PathCounts
{
    private readonly Dictionary<int, PathTally> changes = [];

    public void Add(PathTally change)
    {
        ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(changes, change.Path, out _);
        sum = change.Plus(sum);
    }

    /// <summary>Hands over the change to a path that has no row yet.</summary>
    public PathTally Take(int path) => changes.Remove(path, out var change) ? change : default;

    /// <summary>Updates the stored paths, and tells whether plans made before may be wrong or slow now.</summary>
    public async Task<bool> SaveAsync(Database database, int format, CancellationToken cancellationToken)
    {
        var (outdated, marks) = (false, new MarkColumns(format));
        foreach (var chunk in changes.Keys.Order().Select(path => (long)path).Chunk(SqlList.Longest))
        {
            var stored = await database
                .QueryAsync(
                    $"SELECT id, nodes, {marks.Selected} FROM {{path}} WHERE id IN ({SqlList.Integers(chunk)})",
                    row => new PathTally(row.Int(0), row.Long(1), MarkColumns.Read(row, 2)),
                    cancellationToken
                )
                .ConfigureAwait(false);
            var updates = new List<long[]>();
            foreach (var before in stored)
            {
                var after = before.Plus(changes[before.Path]);
                outdated |= Planned(before) != Planned(after);
                if (after != before)
                    updates.Add([after.Path, after.Nodes, .. marks.Values(after.Marks)]);
            }

            if (updates.Count > 0)
            {
                await database
                    .ExecuteAsync(
                        "UPDATE {path} SET nodes = changed.column2"
                            + string.Concat(marks.Names.Select((name, index) => $", {name} = changed.column{index + 3} = 1"))
                            + $" FROM {SqlList.Values(updates)} AS changed "
                            + $"WHERE id = changed.column1 AND id BETWEEN {chunk[0]} AND {chunk[^1]}",
                        cancellationToken
                    )
                    .ConfigureAwait(false);
            }
        }

        changes.Clear();
        return outdated;
    }

    /// <summary>What a plan may rely on: the flags, and the count to within a power of two.</summary>
    private static PathTally Planned(PathTally path) => path with { Nodes = long.LeadingZeroCount(path.Nodes) };
}
