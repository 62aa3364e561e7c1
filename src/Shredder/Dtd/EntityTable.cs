namespace XPathSql.Shredder.Dtd;

/// <summary>The general entities, each with the number of characters that the parser reads to expand it in full.</summary>
internal sealed class EntityTable
{
    private const int MaxNesting = 100;

    private readonly Dictionary<string, Entity> byName;
    private readonly Dictionary<Entity, double> costs = new(ReferenceEqualityComparer.Instance);

    public EntityTable(Dictionary<string, Entity> entities)
    {
        byName = entities;
        foreach (var entity in entities.Values)
        {
            var referenceLength = entity.Name.Length + 2;
            LongestReference = Math.Max(LongestReference, referenceLength);
            IsCostly |= !(Cost(entity, 0) <= ExpansionBudget.Allowance * referenceLength);
            HasExternal |= entity.External is not null;
        }
    }

    public IReadOnlyCollection<Entity> All => byName.Values;

    public int LongestReference { get; }

    /// <summary>False when each reference earns what it costs, so that none needs to be counted.</summary>
    public bool IsCostly { get; }

    public bool HasExternal { get; }

    public Entity this[string name] => byName[name];

    public bool Contains(string name) => byName.ContainsKey(name);

    /// <summary>Pays for the references in the text, and returns the length of the part that is paid for.</summary>
    public int Pay(ReadOnlySpan<char> text, ExpansionBudget budget, ShredLimits limits, out InputException? refusal)
    {
        for (var rest = text; NextReference(ref rest) is { } entity;)
        {
            var cost = costs[entity];
            if (budget.TrySpend(cost))
                continue;
            refusal = double.IsNaN(cost)
                ? new($"The entity &{entity.Name}; refers to itself, or entities nest over {MaxNesting} deep. Correct the DTD.")
                : limits.TooMuchExpansion($"the entity &{entity.Name};");
            return text.Length - rest.Length - 1;
        }

        refusal = null;
        return text.Length;
    }

    /// <summary>Adds the entities that the text refers to, directly or through others.</summary>
    public void Collect(ReadOnlySpan<char> text, Dictionary<string, Entity> found)
    {
        Stack<string>? waiting = null;
        while (true)
        {
            while (NextReference(ref text) is { } entity)
            {
                if (found.TryAdd(entity.Name, entity) && entity.Replacement is { } replacement)
                    (waiting ??= []).Push(replacement);
            }

            if (waiting is not { Count: > 0 })
                return;
            text = waiting.Pop();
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

    /// <summary>NaN marks an entity being measured, and so spreads to every entity that leads into a cycle.</summary>
    private double Cost(Entity entity, int nesting)
    {
        if (costs.TryGetValue(entity, out var cost))
            return cost;
        if (nesting == MaxNesting)
            return double.NaN;
        costs[entity] = double.NaN;
        var text = entity.Replacement.AsSpan();
        for (cost = text.Length; NextReference(ref text) is { } inner;)
            cost += Cost(inner, nesting + 1);
        return costs[entity] = cost;
    }
}
