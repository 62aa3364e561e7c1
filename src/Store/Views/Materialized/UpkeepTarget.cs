namespace XPathSql.Views;

/// <summary>
/// A table whose rows must be updated for some documents. <c>FilledAs</c> is the definition by which its present rows were
/// written, or null if the table has just been made.
/// </summary>
internal sealed record UpkeepTarget(TableGroup Group, TableDefinition Table, TableFacts Facts, TableDefinition? FilledAs)
{
    /// <summary>Puts each table after those that its foreign keys refer to, and otherwise keeps the order.</summary>
    public static List<UpkeepTarget> ReferredToFirst(IEnumerable<UpkeepTarget> targets)
    {
        var all = targets.ToList();
        var referredTo = all.SelectMany(target => target.Facts.Referrers, (target, referrer) => (referrer.Table, Target: target))
            .ToLookup(each => each.Table, each => each.Target);
        List<UpkeepTarget> ordered = [];
        HashSet<string> seen = [];
        void Visit(UpkeepTarget target)
        {
            if (!seen.Add(target.Table.Name))
                return;
            foreach (var other in referredTo[target.Table.Name])
                Visit(other);
            ordered.Add(target);
        }

        all.ForEach(Visit);
        return ordered;
    }
}
