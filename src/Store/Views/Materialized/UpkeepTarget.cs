namespace XPathSql.Views;

/// <summary>A table whose rows are to be brought in line with some documents.</summary>
/// <param name="Group">Its group.</param>
/// <param name="Table">Its definition.</param>
/// <param name="Facts">What the database has of it.</param>
/// <param name="FilledAs">The definition by which its present rows were written; null if it has just been made.</param>
internal sealed record UpkeepTarget(TableGroup Group, TableDefinition Table, TableFacts Facts, TableDefinition? FilledAs)
{
    /// <summary>
    /// The same tables, each after those to which the user has given it a foreign key, and otherwise in their order.
    /// </summary>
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
