using System.Diagnostics;
using XPathSql.Bench.Contenders;

namespace XPathSql.Bench.Suites;

/// <summary>
/// Single changes to a small XMark document and a large one, each committed by itself, through the library on an open connection.
/// Every schema sets values, and the two that a user would pick also insert and delete.
/// </summary>
internal static class ChangeSuite
{
    private const string Person = "/site/people/person[1]";

    private static readonly Step[] Values =
    [
        new(
            "set an attribute",
            $"{Person}/@id",
            run => XmlChange.Set($"'p{run}'"),
            run => $"replace value of node {Person}/@id with 'p{run}'"
        ),
        new(
            "set a text node",
            $"{Person}/name/text()",
            run => XmlChange.Set($"'N {run}'"),
            run => $"replace value of node {Person}/name/text() with 'N {run}'"
        ),
    ];

    private static readonly Step[] Structure =
    [
        new(
            "insert a subtree",
            Person,
            run => XmlChange.Append(Note(run)),
            run => $"insert node {Note(run)} as last into {Person}"
        ),
        new("delete a subtree", $"{Person}/note[1]", _ => XmlChange.Delete(), _ => $"delete node {Person}/note[1]"),
    ];

    public static IEnumerable<Measurement> Run(Lab lab)
    {
        foreach (var dataset in new[] { "0.01", lab.Options.Factor }.Distinct().Select(lab.Data.XMark))
        {
            var systems = lab.Engines.SelectMany(engine => lab.Options.Schemas.Select(schema => $"{engine} {schema}"));
            foreach (var system in systems.Concat(lab.Options.Systems.Intersect([Systems.BaseX])))
            {
                var contender = lab.Load(dataset, system);
                Step[] steps = system.Split(' ') is [_] or [_, "summary" or "dewey"] ? [.. Values, .. Structure] : Values;
                var results = contender is BaseXPeer peer
                    ? OnPeer(lab.Options, peer, steps)
                    : OnProduct(lab.Options, (Product)contender, steps);
                foreach (var (step, (runs, isRight)) in steps.Zip(results))
                    yield return new(dataset.Name, system, step.Name, isRight ? Status.Ok : Status.Wrong)
                    {
                        Runs = runs,
                        InputBytes = dataset.Bytes,
                    };
                lab.Drop(dataset, system);
            }
        }
    }

    private static string Note(int run) => $"<note n='{run}'><from>A</from><text>B</text></note>";

    private static int Rounds(Options options) => options.Warmups + Math.Max(options.Repeats, 1);

    private static List<(double[] Runs, bool IsRight)> OnPeer(Options options, BaseXPeer peer, Step[] steps) =>
        [
            .. steps.Select(step =>
                (peer.Update(Enumerable.Range(0, Rounds(options)).Select(step.XQuery))[options.Warmups..], true)
            ),
        ];

    /// <summary>A slow change is made once. Each must find one node, and the store must be sound at the end.</summary>
    private static List<(double[] Runs, bool IsRight)> OnProduct(Options options, Product product, Step[] steps)
    {
        using var connection = product.Connect();
        var store = XmlStore.Open(connection);
        List<(double[] Runs, bool IsRight)> results = [];
        var rounds = Rounds(options);
        foreach (var step in steps)
        {
            var (runs, isRight) = (new List<double>(), true);
            while (runs.Count < rounds)
            {
                var started = Stopwatch.GetTimestamp();
                isRight &= store.Update(step.XPath, step.Change(runs.Count)) == 1;
                runs.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
                rounds = runs[^1] > options.Slow.TotalMilliseconds ? runs.Count : rounds;
            }
            results.Add(([.. runs.Skip(Math.Min(options.Warmups, runs.Count - 1))], isRight));
        }
        var isSound = store.Check().Count == 0;
        return results.ConvertAll(result => (result.Runs, result.IsRight && isSound));
    }

    private sealed record Step(string Name, string XPath, Func<int, XmlChange> Change, Func<int, string> XQuery);
}
