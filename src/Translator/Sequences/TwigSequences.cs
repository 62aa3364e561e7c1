using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;

namespace XPathSql.Translator.Sequences;

/// <summary>A symbol of a twig's sequence. Only the leaves are listed, since each implies the symbols of its ancestors.</summary>
/// <param name="Path">Its path.</param>
/// <param name="Value">The constant or slot, if it stands for a value on that path.</param>
/// <param name="Owners">The number of its repeating ancestors.</param>
/// <param name="Shared">How many of those, from the top, must be the same nodes as the previous symbol's.</param>
internal readonly record struct TwigSymbol(SummaryPath Path, Expr? Value, int Owners, int Shared);

/// <summary>
/// The sequences of a twig, of which a document that holds it has at least one. Branches on one repeating path may lie in
/// different nodes in any order, or in the same node: <c>P[L/S][L/B]</c> can do with one <c>L</c>.
/// </summary>
internal sealed class TwigSequences(SequenceOrder order, int most)
{
    /// <summary>Three branches on one path can be arranged in 13 ways, and four in 75. Further ones are left out.</summary>
    private const int MostSiblings = 3;

    private bool _isTooMany;

    /// <summary>Null if there are too many.</summary>
    public List<TwigSymbol[]>? Of(PathTwig root) => Block(root, 0) is var all && !_isTooMany ? all : null;

    /// <summary>Every way to put the items in groups, and the groups in a row.</summary>
    private static IEnumerable<List<T[]>> Groupings<T>(T[] items) =>
        items.Length == 0
            ?
            [
                [],
            ]
            : from chosen in Enumerable.Range(1, (1 << items.Length) - 1)
              let isFirst = items.Index().ToLookup(each => ((chosen >> each.Index) & 1) == 1, each => each.Item)
              from rest in Groupings([.. isFirst[false]])
              select (List<T[]>)
                  [
                      [.. isFirst[true]],
                    .. rest,
                ];

    /// <summary>A document has one node's values in the order of their hashes, which is not known of a slot.</summary>
    private static IEnumerable<IEnumerable<Expr>> Orders(Expr[] values) =>
        values.All(value => value is StringConstant)
            ? [values.OrderBy(value => ValueHash.Of(((StringConstant)value).Value))]
            : Groupings(values).Where(row => row.Count == values.Length).Select(row => row.Select(group => group[0]));

    private static PathTwig Merged(IEnumerable<PathTwig> twigs) => twigs.Aggregate((all, twig) => all.With(twig));

    /// <summary>The sequences for the content of a repeating node or of the document, which has so many owners.</summary>
    private List<TwigSymbol[]> Block(PathTwig top, int owners)
    {
        if (top.IsBare)
            return owners == 0
                ?
                [
                    [],
                ]
                :
                [
                    [new(top.Path, null, owners - 1, 0)],
                ];
        return InARow(Parts(top, owners).OrderBy(part => part.Rank).Select(part => part.Ways), owners);
    }

    private IEnumerable<(long Rank, List<TwigSymbol[]> Ways)> Parts(PathTwig twig, int owners)
    {
        var own = order[twig.Path.Id];
        if (twig.IsBare)
            yield return (
                own.Rank,
                [
                    [new(twig.Path, null, owners, 0)],
                ]
            );
        if (twig.Values.Count > 0)
        {
            var orders = Orders([.. twig.Values.Distinct().Take(MostSiblings)]);
            yield return (
                own.ValueRank,
                [.. orders.Select(values => values.Select(value => new TwigSymbol(twig.Path, value, owners, owners)).ToArray())]
            );
        }

        foreach (var siblings in twig.Children.GroupBy(child => child.Path))
        {
            if (order[siblings.Key.Id] is { Repeats: true, Rank: var rank })
            {
                // A bare branch asks for nothing that its siblings do not.
                var rows = Groupings(
                    [.. siblings.Where(each => !each.IsBare).Take(MostSiblings).DefaultIfEmpty(siblings.First())]
                );
                yield return (
                    rank,
                    [.. rows.SelectMany(row => InARow(row.Select(group => Block(Merged(group), owners + 1)), owners))]
                );
                continue;
            }

            foreach (var part in Parts(Merged(siblings), owners))
                yield return part;
        }
    }

    /// <summary>Concatenates one sequence from each part, in every combination. The parts share so many owners.</summary>
    private List<TwigSymbol[]> InARow(IEnumerable<List<TwigSymbol[]>> parts, int shared)
    {
        List<TwigSymbol[]> rows =
        [
            [],
        ];
        foreach (var ways in parts.TakeWhile(_ => !_isTooMany))
        {
            if (_isTooMany |= rows.Count * ways.Count > most)
                break;
            rows =
            [
                .. from row in rows from way in ways select (TwigSymbol[])[.. row, way[0] with { Shared = shared }, .. way[1..]],
            ];
        }

        return _isTooMany ? [] : rows;
    }
}
