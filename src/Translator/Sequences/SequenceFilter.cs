using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;

namespace XPathSql.Translator.Sequences;

/// <summary>The sequences to search for. Every document in which the node-set is not empty has one of them.</summary>
internal sealed record SequenceFilter(IReadOnlyList<TwigSymbol[]> Sequences)
{
    /// <summary>Each sequence is a separate query in the statement.</summary>
    private const int MostSequences = 64;
    private const int MostSymbols = 6;

    /// <summary>Null if every document would pass. A twig with too many sequences is pruned until it has few enough.</summary>
    public static SequenceFilter? For(Expr set, CatalogSnapshot catalog, SequenceOrder order)
    {
        var pattern = TwigPattern.Of(set);
        List<TwigSymbol[]>? sequences;
        while ((sequences = Spell(pattern, catalog, order)) is null)
        {
            if (!pattern.Prune())
                return null;
        }

        List<TwigSymbol[]> needed = [];
        foreach (var sequence in sequences.Select(each => Shortened(each, catalog)))
        {
            if (needed.Exists(other => Implies(sequence, other)))
                continue;
            needed.RemoveAll(other => Implies(other, sequence));
            needed.Add(sequence);
        }

        return needed.Exists(sequence => sequence.Length == 0) ? null : new(needed);
    }

    private static List<TwigSymbol[]>? Spell(TwigPattern pattern, CatalogSnapshot catalog, SequenceOrder order)
    {
        if (new PathTwigs(catalog.Summary, MostSequences).Of(pattern) is not { } twigs)
            return null;
        List<TwigSymbol[]> all = [];
        foreach (var twig in twigs)
        {
            if (new TwigSequences(order, MostSequences).Of(twig) is not { } some || all.Count + some.Count > MostSequences)
                return null;
            all.AddRange(some);
        }

        return all;
    }

    /// <summary>
    /// If the sequence has a value, drops the paths that most documents have. They cost joins and exclude little.
    /// </summary>
    private static TwigSymbol[] Shortened(TwigSymbol[] sequence, CatalogSnapshot catalog)
    {
        var hasValue = sequence.Any(symbol => symbol.Value is not null);
        List<TwigSymbol> kept = [];
        var shared = 0;
        foreach (var symbol in sequence)
        {
            shared = Math.Min(shared, symbol.Shared);
            if (hasValue && symbol.Value is null && 2 * symbol.Path.Nodes > catalog.Documents)
                continue;
            kept.Add(symbol with { Shared = shared });
            shared = int.MaxValue;
        }

        return [.. kept.Take(MostSymbols)];
    }

    /// <summary>The two have the same symbols, and the second is no stricter about their owners.</summary>
    private static bool Implies(TwigSymbol[] strict, TwigSymbol[] loose) =>
        strict.Length == loose.Length
        && strict
            .Zip(loose)
            .All(pair =>
                pair.First.Shared >= pair.Second.Shared && pair.First with { Shared = pair.Second.Shared } == pair.Second
            );
}
