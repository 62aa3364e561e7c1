namespace XPathSql.Shredder.Dtd;

/// <summary>The general entities, each with the number of characters that the parser reads to expand it in full.</summary>
internal sealed class EntityTable
{
    private readonly Dictionary<string, Entity> byName;

    /// <summary>The depth counts the entity itself. A cost of NaN marks one that leads into a cycle.</summary>
    private readonly Dictionary<Entity, (double Cost, int Depth)> measures = new(ReferenceEqualityComparer.Instance);

    public EntityTable(Dictionary<string, Entity> entities)
    {
        byName = entities;
        foreach (var entity in entities.Values)
        {
            Measure(entity);
            var referenceLength = entity.Name.Length + 2;
            LongestReference = Math.Max(LongestReference, referenceLength);
            IsCostly |= !(Cost(entity) <= ExpansionBudget.Allowance * referenceLength);
            TooDeep ??= measures[entity].Depth > ShredLimits.MaxEntityNesting ? entity : null;
        }
    }

    public IReadOnlyCollection<Entity> All => byName.Values;

    public int LongestReference { get; }

    /// <summary>False when every reference earns at least what it costs, so that references need not be counted.</summary>
    public bool IsCostly { get; }

    /// <summary>The first entity in which others nest deeper than the limit.</summary>
    public Entity? TooDeep { get; }

    public Entity this[string name] => byName[name];

    public bool Contains(string name) => byName.ContainsKey(name);

    /// <summary>Pays for the references in the text, and returns the length of the part that is paid for.</summary>
    public int Pay(ReadOnlySpan<char> text, ExpansionBudget budget, out InputException? refusal)
    {
        for (var rest = text; NextReference(ref rest) is { } entity;)
        {
            if (budget.TrySpend(Cost(entity)))
                continue;
            refusal = Refusal(entity, budget);
            return text.Length - rest.Length - 1;
        }

        refusal = null;
        return text.Length;
    }

    /// <summary>Refuses a whole document that could never pay for its references, before the parser is given its DTD.</summary>
    public void RefuseUnaffordable(ReadOnlySpan<char> document, ExpansionBudget budget)
    {
        var available = budget.AvailableAfter(document.Length);
        for (var rest = document; NextReference(ref rest) is { } entity;)
        {
            if (!((available -= Cost(entity)) >= 0))
                throw Refusal(entity, budget).At(TextPosition.Start.After(document[..^(rest.Length + entity.Name.Length + 2)]));
        }
    }

    /// <summary>The length of a text with all its references expanded.</summary>
    public double CostOf(ReadOnlySpan<char> text)
    {
        double cost = text.Length;
        while (NextReference(ref text) is { } entity)
            cost += Cost(entity);
        return cost;
    }

    public InputException Refusal(Entity entity, ExpansionBudget budget) =>
        measures[entity] switch
        {
            (double.NaN, _) => new($"The entity &{entity.Name}; refers to itself, or to one that does. Correct the DTD."),
            (_, > ShredLimits.MaxEntityNesting) => new(
                $"In &{entity.Name}; entities nest over {ShredLimits.MaxEntityNesting} deep, which is the limit. Flatten the DTD."
            ),
            _ => budget.Exceeded($"the entity &{entity.Name};"),
        };

    /// <summary>The entities that the text refers to, directly or not, except those in <paramref name="known"/>.</summary>
    public List<Entity> Collect(ReadOnlySpan<char> text, HashSet<string> known)
    {
        List<Entity> found = [];
        for (var searched = 0; ; text = found[searched++].Replacement)
        {
            while (NextReference(ref text) is { } entity)
            {
                if (known.Add(entity.Name))
                    found.Add(entity);
            }

            if (searched == found.Count)
                return found;
        }
    }

    /// <summary>What looks like a reference in a comment or CDATA section counts too, which errs on the safe side.</summary>
    private Entity? NextReference(ref ReadOnlySpan<char> text)
    {
        while (text.IndexOf('&') is >= 0 and var start)
        {
            text = text[(start + 1)..];
            if (
                text.IndexOfAny(';', '&') is > 0 and var end
                && text[end] == ';'
                && byName.TryGetValue(text[..end].ToString(), out var entity)
            )
            {
                text = text[(end + 1)..];
                return entity;
            }
        }

        return null;
    }

    /// <summary>An entity that nests too deeply costs NaN, which no budget can pay.</summary>
    private double Cost(Entity entity) => measures[entity] is (var cost, <= ShredLimits.MaxEntityNesting) ? cost : double.NaN;

    /// <summary>
    /// Measures the inner entities first, without recursion, since a chain of entities may have any length. An entity costs NaN
    /// while it is being measured, so NaN spreads to every entity that leads into a cycle.
    /// </summary>
    private void Measure(Entity outermost)
    {
        Stack<(Entity Entity, bool IsInnerMeasured)> waiting = new([(outermost, false)]);
        while (waiting.TryPop(out var next))
        {
            var text = next.Entity.Replacement.AsSpan();
            if (next.IsInnerMeasured)
            {
                var (cost, depth) = ((double)text.Length, 0);
                while (NextReference(ref text) is { } inner)
                    (cost, depth) = (cost + measures[inner].Cost, Math.Max(depth, measures[inner].Depth));
                measures[next.Entity] = (cost, depth + 1);
            }
            else if (measures.TryAdd(next.Entity, (double.NaN, 0)))
            {
                waiting.Push((next.Entity, true));
                while (NextReference(ref text) is { } inner)
                    waiting.Push((inner, false));
            }
        }
    }
}
