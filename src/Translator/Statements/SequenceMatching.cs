using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Sequences;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Statements;

/// <summary>Subsequence matching in the tries that sql/sqlite/sequences.sql describes: one range join for each symbol.</summary>
internal sealed class SequenceMatching(PlanScope scope)
{
    /// <summary>A sibling-cover test that would climb further is left out, which only lets more documents pass.</summary>
    private const int LongestClimb = 8;

    /// <summary>The ids of the documents that have one of the sequences, or that are too large to have any.</summary>
    public SqlQuery Documents(SequenceFilter filter)
    {
        var unsequenced = Ends(lo => lo.Is(0));
        return new SqlCompound("UNION ALL", [Select(unsequenced["doc"], unsequenced), .. filter.Sequences.Select(Matching)]);
    }

    private static SqlExpr Code(TwigSymbol symbol) =>
        symbol.Value switch
        {
            null => symbol.Path.Id,
            Slot slot => (Constants.HashOf(slot) * Symbols.HashUnit) + Symbols.OfValue(symbol.Path.Id, 0),
            var text => Symbols.OfValue(symbol.Path.Id, ValueHash.Of(((StringConstant)text).Value)),
        };

    private SqlSelect Matching(TwigSymbol[] sequence)
    {
        SqlSource last = Occurrences(sequence[0], null);
        foreach (var (previous, symbol) in sequence.Zip(sequence.Skip(1)))
            last = Next(last, previous, symbol);
        var ends = Ends(lo => new SqlBetween(lo, last["lo"], last["hi"]));
        return Select(ends["doc"], last, ends);
    }

    /// <summary>Without DISTINCT, symbols that a document has many times would multiply the rows at each join.</summary>
    private SqlDerived Next(SqlSource last, TwigSymbol previous, TwigSymbol symbol)
    {
        var covers = symbol.Shared > 0 && Math.Max(previous.Owners, symbol.Owners) - symbol.Shared <= LongestClimb;
        List<SqlSource> from = [last];
        SqlExpr Owner(SqlSource node, TwigSymbol of)
        {
            for (var level = of.Owners; covers && level > symbol.Shared; level--)
            {
                var above = scope.Table("sequence_trie", "owner");
                from.Add(node = above with { Index = "", Conditions = [above["lo"].Is(node["owner"])] });
            }

            return node["owner"];
        }

        // The sibling-cover test: both symbols lie in one occurrence of their common ancestor, and not in two siblings.
        var wanted = Owner(last, previous);
        var next = Occurrences(symbol, last);
        from.Add(next);
        var isUncovered = Owner(next, symbol).Is(wanted + 0);
        SqlSelect found = new([new(next["lo"]), new(next["hi"]), new(next["owner"])], from)
        {
            Distinct = true,
            Where = covers ? [isUncovered] : [],
        };
        return new(found, scope.Alias("matched"));
    }

    /// <summary>The range includes the previous match, since two slots may hold the same value.</summary>
    private SqlTable Occurrences(TwigSymbol symbol, SqlSource? after)
    {
        var node = scope.Table("sequence_trie", symbol.Path.Name?.LocalName);
        return node with
        {
            Index = scope.Name("sequence_symbol"),
            Conditions =
            [
                node["symbol"].Is(Code(symbol)),
                after is null ? True : new SqlBetween(node["lo"], after["lo"], after["hi"]),
            ],
        };
    }

    private SqlTable Ends(Func<SqlExpr, SqlExpr> condition)
    {
        var ends = scope.Table("sequence_end", "ends");
        return ends with { Index = scope.Name("sequence_place"), Conditions = [condition(ends["lo"])] };
    }
}
