using System.Text.Json;
using System.Xml.XPath;

namespace XPathSql.Bench.Data;

/// <summary>
/// An expression whose answer is one number: its value or, with <see cref="SelectsNodes"/>, its count of nodes.
/// </summary>
internal sealed record Query(string Id, string Text, double? Expected = null)
{
    private static readonly JsonSerializerOptions Json = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    public bool Quadratic { get; init; }

    public bool SelectsNodes { get; init; }

    /// <summary>It is a node-set, whose nodes in all the documents are counted together.</summary>
    public bool IsTotal { get; init; }

    /// <summary>A peer must be told to evaluate it in each document, and to add up the answers.</summary>
    public bool IsForEachDocument { get; init; }

    /// <summary>Every result's string-value is written out, and the answer is their length.</summary>
    public bool Delivers { get; init; }

    /// <summary>Reads the same workload for delivery.</summary>
    public static List<Query> ReadDeliveries(string path) =>
        [
            .. Lines(path)
                .Select(query => new Query(query.Id, query.Xpath) { Quadratic = query.QuadraticInPeers, Delivers = true }),
        ];

    /// <summary>Reads a workload in JSON Lines, with the answers for one factor.</summary>
    public static List<Query> ReadWorkload(string path, string factor) =>
        [
            .. Lines(path)
                .Select(query => new Query(
                    query.Id,
                    query.Measure,
                    query.Expect.TryGetValue(factor, out var expected) ? expected : null
                )
                {
                    Quadratic = query.QuadraticInPeers,
                }),
        ];

    /// <summary>Reads one expression a line. Lines that start with # are comments.</summary>
    public static List<Query> ReadList(string path) =>
        [.. File.ReadLines(path).Select(line => line.Trim()).Where(line => line is not ("" or ['#', ..])).Distinct().Select(Of)];

    public static Query Of(string xpath)
    {
        try
        {
            return new(
                xpath,
                XPathExpression.Compile(xpath).ReturnType switch
                {
                    XPathResultType.NodeSet => $"count({xpath})",
                    XPathResultType.String => $"string-length({xpath})",
                    XPathResultType.Boolean => $"number({xpath})",
                    _ => xpath,
                }
            );
        }
        catch (XPathException failure)
        {
            throw new BenchException($"{xpath}: {failure.Message}");
        }
    }

    public Query Respaced(int spaces) => this with { Text = $"({new string(' ', spaces)}{Text})" };

    private static IEnumerable<WorkloadQuery> Lines(string path) =>
        File.ReadLines(path).Select(line => JsonSerializer.Deserialize<WorkloadQuery>(line, Json)!);
}
