using XPathSql.Bench.Data;

namespace XPathSql.Bench.Suites;

/// <summary>Any document with any query list.</summary>
internal static class FileSuite
{
    public static IEnumerable<Measurement> Run(Lab lab)
    {
        var files =
            lab.Options.Files.Length > 0
                ? lab.Options.Files
                :
                [
                    lab.Data.Shared("documents/mondial/mondial.xml"),
                    Repository.PathOf("bench/queries/mondial.txt"),
                    lab.Data.Shared("documents/treebank/nestle1904-galatians.xml"),
                    Repository.PathOf("bench/queries/treebank.txt"),
                ];

        // The number keeps two files of one name apart.
        return files
            .Chunk(2)
            .SelectMany(
                (pair, index) =>
                    lab.Measure(
                        new($"{index + 1}. {Path.GetFileName(pair[0])}", Path.GetFullPath(pair[0])),
                        lab.Options.Systems,
                        Query.ReadList(pair[1])
                    )
            );
    }
}
