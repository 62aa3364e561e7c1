using System.Xml.Linq;

namespace XPathSql.Bench.Data;

/// <summary>Unpacks or generates each input when it is first asked for.</summary>
internal sealed class Datasets(Options options, TempFolder scratch)
{
    private readonly Dictionary<string, Dataset> made = [];

    public Dataset XMark(string factor) =>
        Make(
            $"XMark {factor}",
            ".xml",
            path =>
            {
                File.WriteAllBytes(scratch.PathOf("auction.dtd"), File.ReadAllBytes(Shared("xmark/auction.dtd")));
                var plain = Path.Combine(options.Shared, $"xmark/auction-{factor}.xml");
                if (File.Exists(plain))
                    File.Copy(plain, path);
                else
                {
                    File.Copy(Shared($"xmark/auction-{factor}.xml.xz"), path + ".xz");
                    ExternalProgram.RunAsync("xz", "--decompress", path + ".xz").GetAwaiter().GetResult();
                }
            }
        );

    public List<Query> Workload(string factor) => Query.ReadWorkload(Shared("xmark/workload.jsonl"), factor);

    public Dataset Collection(string name) =>
        Make(
            name,
            "",
            path =>
                ExternalProgram
                    .RunAsync(
                        "tar",
                        "-xf",
                        Shared($"workloads/{name}.tar.xz"),
                        "--strip-components=1",
                        "-C",
                        Directory.CreateDirectory(path).FullName
                    )
                    .GetAwaiter()
                    .GetResult()
        );

    /// <summary>The largest book of the treebank.</summary>
    public Dataset TreebankBook() =>
        new("treebank, one book", Dataset.FilesOf(Collection("treebank").Path).MaxBy(Dataset.SizeOf)!);

    /// <summary>That book's sentences of up to 14 levels, each a document.</summary>
    public Dataset ShallowSentences() =>
        Make(
            "treebank, shallow sentences",
            "",
            path =>
            {
                Directory.CreateDirectory(path);
                foreach (
                    var (number, sentence) in XDocument
                        .Load(TreebankBook().Path, System.Xml.Linq.LoadOptions.PreserveWhitespace)
                        .Descendants("Sentence")
                        .Index()
                )
                {
                    if (sentence.Descendants().All(node => node.Ancestors().Count() <= 14))
                        sentence.Save(Path.Combine(path, $"{number:D4}.xml"), SaveOptions.DisableFormatting);
                }
            }
        );

    /// <summary>XMark's people, each as a document. Their part of the file begins and ends on lines of its own.</summary>
    public Dataset People(string factor)
    {
        var lines = File.ReadLines(XMark(factor).Path)
            .SkipWhile(line => line != "<people>")
            .TakeWhile(line => line != "</people>");
        var file = Make($"XMark {factor} people", ".xml", path => File.WriteAllLines(path, lines.Append("</people>")));
        return file with { SplitAt = "person" };
    }

    /// <summary>The sentences of the treebank's first three books, each as a document.</summary>
    public Dataset Sentences()
    {
        var books = Dataset.FilesOf(Collection("treebank").Path).Order(StringComparer.Ordinal).Take(3).ToList();
        var folder = Make(
            "treebank sentences",
            "",
            path =>
                books.ForEach(book =>
                    File.Copy(book, Path.Combine(Directory.CreateDirectory(path).FullName, Path.GetFileName(book)))
                )
        );
        return folder with { SplitAt = "Sentence" };
    }

    public Dataset Tree(TreeShape shape, double megabytes) =>
        Make($"{shape.Name} {megabytes} MB", ".xml", path => shape.Write(path, (long)(megabytes * 1e6), options.Seed));

    public Dataset OrderFolder(int count) =>
        Make(
            $"{count} documents",
            "",
            path =>
            {
                for (var number = 0; number < count; number++)
                {
                    var folder = Directory.CreateDirectory(Path.Combine(path, $"{number / 1000}"));
                    File.WriteAllText(Path.Combine(folder.FullName, $"{number}.xml"), Orders.Write(number, options.Seed));
                }
            }
        );

    public Dataset OrderFile(int count) =>
        Make(
            $"{count} records in one file",
            ".xml",
            path =>
                File.WriteAllLines(
                    path,
                    Enumerable
                        .Range(0, count)
                        .Select(number => Orders.Write(number, options.Seed))
                        .Prepend("<orders>")
                        .Append("</orders>")
                )
        );

    public string Shared(string name) =>
        Path.Combine(options.Shared, name) is var path && File.Exists(path)
            ? path
            : throw new BenchException($"{path} is missing. Give --shared, or pick from: shapes large collection update.");

    private Dataset Make(string name, string extension, Action<string> write)
    {
        if (made.TryGetValue(name, out var known))
            return known;
        var path = scratch.PathOf($"input-{made.Count}{extension}");
        write(path);
        return made[name] = new(name, path);
    }
}
