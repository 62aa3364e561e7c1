using System.Text;
using XPathSql.Bench.Data;

namespace XPathSql.Bench.Contenders;

/// <summary>A file that takes the string-values of one query after another, each followed by a mark.</summary>
internal sealed class DeliveredText(string path)
{
    /// <summary>An expression that writes the mark, which is a character that the benchmarks' documents lack.</summary>
    public const string EndQuery = $"'{End}'";

    private const string End = "\u007F";

    public string Path => path;

    public static IEnumerable<string> Marked(IEnumerable<Query> queries, Func<string, string> text) =>
        queries.SelectMany(query => new[] { text(query.Text), EndQuery });

    /// <summary>The bytes of each query's values, less the line breaks, which programs place differently.</summary>
    public List<long> Lengths()
    {
        List<long> lengths = [];
        var (buffer, mark, length) = (new byte[1 << 20], Encoding.UTF8.GetBytes(End)[0], 0L);
        using var file = File.OpenRead(path);
        while (file.Read(buffer) is > 0 and var read)
        {
            var text = buffer.AsSpan(0, read);
            for (int end; (end = text.IndexOf(mark)) >= 0; text = text[(end + 1)..], length = 0)
                lengths.Add(length + end - text[..end].Count((byte)'\n'));
            length += text.Length - text.Count((byte)'\n');
        }

        return lengths;
    }
}
