using System.Diagnostics;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Indexes;

namespace XPathSql.Admin;

/// <summary>Checks the optional indexes that a store has.</summary>
internal static class IndexChecks
{
    public static async Task<List<StoreProblem>> RunAsync(
        Database database,
        StoreHeader header,
        CancellationToken cancellationToken
    )
    {
        List<StoreProblem> problems = [];
        foreach (var index in OptionalIndex.In(header))
        {
            var names = index.Names(database);
            var present = await database.FindObjectsAsync(names, cancellationToken).ConfigureAwait(false);
            problems.AddRange(
                names.Except(present, StringComparer.OrdinalIgnoreCase).ToList() is [_, ..] missing
                    ? missing.ConvertAll(name => new StoreProblem(null, $"{name} is missing; {index.Advice}"))
                    : await ContentsAsync(index).ConfigureAwait(false)
            );
        }

        return problems;

        Task<List<StoreProblem>> ContentsAsync(OptionalIndex index) =>
            index.Kind switch
            {
                StoreIndex.Text => new TextIndexCheck(database, cancellationToken).RunAsync(index.Advice),
                StoreIndex.Sequences => new SequenceIndexCheck(database, header.Schema, cancellationToken).RunAsync(index.Advice),
                _ => throw new UnreachableException(),
            };
    }
}
