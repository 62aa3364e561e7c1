namespace XPathSql.Views;

/// <summary>
/// The rules that recognise a record among the stored and wanted rows of one table, under one parent or in one file. A stored row
/// that stays unmatched is either gone or uncertain. The manual explains these rules to users.
/// </summary>
internal sealed class Siblings(List<Row> stored, List<Row> wanted, RowPairs pairs, Func<Row, IEnumerable<Row>> childrenOf)
{
    private readonly Dictionary<int, bool> uniqueness = [];

    private ComparedTable Table => stored[0].Table;

    private ColumnRoles Roles => Table.Roles;

    public static bool HaveUnmatched(List<Row> stored, List<Row> wanted) =>
        stored.Exists(row => row.Match is null) && wanted.Exists(row => row.Match is null);

    /// <summary>Null where the table has no key of the user's, or the row has NULL in it.</summary>
    public static ulong? UsersKeyOf(Row row) => row.Table.Roles.UsersKeys is [var key, ..] ? ValueOf(row, key.Columns) : null;

    /// <summary>Pairs rows by the user's key, and then those that are the same down to their last descendant.</summary>
    public void PairSame()
    {
        if (!HaveUnmatched(stored, wanted))
            return;
        pairs.Pair(stored, wanted, row => Table.IsContinuation ? 0 : UsersKeyOf(row));

        // Rows that have nothing to compare would be paired at random.
        if (Roles is { Content: [], Key: null, Place: [] })
            return;
        pairs.Pair(Unkeyed(stored), Unkeyed(wanted), row => (row.Content, row.Below, row.Place) as (ulong, ulong, ulong)?);
        pairs.Pair(Unkeyed(stored), Unkeyed(wanted), row => (row.Content, row.Below) as (ulong, ulong)?);
    }

    /// <summary>Pairs records across files. Each file may number its own ids, so an equal id alone proves nothing here.</summary>
    public void PairAcrossFiles()
    {
        if (!HaveUnmatched(stored, wanted) || Roles.UsersKeys is [{ IsLocal: false }, ..] || Roles.Content is [])
            return;
        pairs.Pair(stored, wanted, row => (row.Content, row.Below) as (ulong, ulong)?);
        if (Roles.UsersKeys is [] && HaveUnmatched(stored, wanted) && FirstUniqueColumn(Roles.NamedLikeKeys) is { } key)
        {
            foreach (var (old, next) in Alike([key]))
                Decide(old, next, isSure: Agreement(old, next) > 0.5);
        }
    }

    public void Pair()
    {
        PairSame();
        if (!HaveUnmatched(stored, wanted))
            return;

        var key = FirstUniqueColumn(Roles.NamedLikeKeys);
        if (Roles.UsersKeys.Count > 0)
            WeighOtherKeys(key);
        if (!Unkeyed(stored).Any() || !Unkeyed(wanted).Any() || (key is { } found && PairByKey(found)))
            return;
        if (key is null)
            PairSimilar();
        foreach (var row in Unkeyed(wanted).Any() ? Unkeyed(stored) : [])
            MarkUncertain(row);
    }

    private static ulong? ValueOf(Row row, int[] columns) =>
        row.Table.ValuesOf(row) is var values && columns.All(column => values[column] is not null)
            ? row.Table.Hash(values, columns)
            : null;

    /// <summary>The rows that have no match, and no key of the user's.</summary>
    private static IEnumerable<Row> Unkeyed(List<Row> rows) => rows.Where(row => row.Match is null && UsersKeyOf(row) is null);

    private static void MarkUncertain(Row row) => row.Uncertain = row.IsKnown ? null : row;

    private void Decide(Row old, Row next, bool isSure)
    {
        if (isSure)
            pairs.Add(old, next);
        else
            MarkUncertain(old);
    }

    private IEnumerable<(Row Stored, Row Wanted)> Alike(int[] columns) =>
        RowPairs.Alike(stored, wanted, row => ValueOf(row, columns));

    /// <summary>
    /// The user's key says that some records are gone, but another key may say that they only changed. An <c>id</c> is trusted
    /// over a unique index on a column such as an address. Any other disagreement makes the row uncertain.
    /// </summary>
    private void WeighOtherKeys(int? keyInData)
    {
        if (keyInData is { } key)
        {
            var isSurer = Roles.Ids.Contains(key) && !Roles.UsersKeys[0].Columns.Any(Roles.NamedLikeKeys.Contains);
            foreach (var (old, next) in Alike([key]).Where(pair => UsersKeyOf(pair.Stored) is not null))
                Decide(old, next, isSurer);
        }
        foreach (var (old, _) in Roles.UsersKeys.Skip(1).SelectMany(other => Alike(other.Columns)))
            MarkUncertain(old);
    }

    /// <summary>Pairs rows by a column that is named like a key. Returns false if the column only counts the rows.</summary>
    private bool PairByKey(int key)
    {
        if (IsRenumbered(key))
            return false;
        pairs.Pair(Unkeyed(stored), Unkeyed(wanted), row => ValueOf(row, [key]));

        // A column named "number" may be a house number and no key. Suspect that if a record kept its name and most other values.
        if (!Roles.Ids.Contains(key) && HaveUnmatched(stored, wanted) && FirstUniqueColumn(Roles.NamedLikeNames) is { } name)
        {
            foreach (var (old, _) in Alike([name]).Where(pair => Agreement(pair.Stored, pair.Wanted) > 0.5))
                MarkUncertain(old);
        }
        return true;
    }

    private void PairSimilar()
    {
        // Rows whose own values are equal differ only below. If several have the same values, an unchanged child tells them
        // apart.
        var (storedAlike, wantedAlike) = (stored.ToLookup(row => row.Content), wanted.ToLookup(row => row.Content));
        if (Roles.Content.Length > 0 || Roles.Key is not null)
            pairs.Pair(
                Unkeyed(stored),
                Unkeyed(wanted),
                row => (storedAlike[row.Content].Count(), wantedAlike[row.Content].Count()) is (1, 1) ? row.Content : (ulong?)null
            );
        var (storedHolders, wantedHolders) = (Holders(stored), Holders(wanted));
        foreach (var holders in storedHolders)
        {
            if (holders.ToList() is [{ Match: null } old] && wantedHolders[holders.Key].ToList() is [{ Match: null } next])
                pairs.Add(old, next);
        }

        if (FirstUniqueColumn([.. Roles.NamedLikeNames, .. Roles.Content]) is not { } column || IsRenumbered(column))
            return;

        // Two cases need stronger agreement. Every column is unique if a file has one record, and a counter reuses the number of
        // a deleted row.
        var isWeak =
            (stored is [{ Parent: null }] && !Roles.NamedLikeNames.Contains(column))
            || (IsCounter(column) && wanted.Count < stored.Count);
        foreach (var (old, next) in RowPairs.Alike(Unkeyed(stored), Unkeyed(wanted), row => ValueOf(row, [column])))
        {
            if (Agreement(old, next) is var share && (isWeak ? share > 0.5 : share >= 0.5))
                pairs.Add(old, next);
        }
    }

    /// <summary>Indexes rows by their own values together with those of each child.</summary>
    private ILookup<(ulong, ComparedTable, ulong, ulong), Row> Holders(List<Row> rows) =>
        rows.Where(row => UsersKeyOf(row) is null)
            .SelectMany(childrenOf, (row, child) => (Key: (row.Content, child.Table, child.Content, child.Below), Row: row))
            .Distinct()
            .ToLookup(each => each.Key, each => each.Row);

    /// <summary>The share of two rows' values that agree.</summary>
    private double Agreement(Row old, Row next)
    {
        var (left, right) = (Table.ValuesOf(old), Table.ValuesOf(next));
        var compared = Array.FindAll(Roles.Content, column => (left[column] ?? right[column]) is not null);
        return compared.Count(column => Table.Hash(left, [column]) == Table.Hash(right, [column])) / (double)compared.Length;
    }

    /// <summary>The first of some columns in which every row has a different, non-null value, on both sides.</summary>
    private int? FirstUniqueColumn(int[] columns)
    {
        bool IsUnique(int column)
        {
            bool IsDistinct(List<Row> rows) =>
                new HashSet<ulong?> { null } is var seen && rows.TrueForAll(row => seen.Add(ValueOf(row, [column])));
            return uniqueness.TryGetValue(column, out var isUnique)
                ? isUnique
                : uniqueness[column] = IsDistinct(stored) && IsDistinct(wanted);
        }

        return columns.Where(IsUnique).Select(column => (int?)column).FirstOrDefault();
    }

    /// <summary>Whether a column has the numbers from 1 up, on both sides.</summary>
    private bool IsCounter(int column)
    {
        bool CountsUp(List<Row> rows) =>
            rows.TrueForAll(row => int.TryParse($"{Table.ValuesOf(row)[column]}", out var number) && number <= rows.Count);
        return !Roles.Ids.Contains(column) && CountsUp(stored) && CountsUp(wanted);
    }

    /// <summary>Whether a counter has shifted: some row kept all its other values, but has another number.</summary>
    private bool IsRenumbered(int column)
    {
        if (!IsCounter(column))
            return false;
        (ulong?, ulong) Rest(Row row) => (row.Content - ValueOf(row, [column]), row.Below);
        var numbers = Unkeyed(wanted).ToLookup(Rest, row => ValueOf(row, [column]));
        return Unkeyed(stored)
            .Any(row => numbers[Rest(row)] is var alike && alike.Any() && !alike.Contains(ValueOf(row, [column])));
    }
}
