namespace XPathSql;

/// <summary>A store's optional indexes. This is a value type, so records that hold one compare by content.</summary>
internal readonly record struct IndexSet(int Bits)
{
    public static IReadOnlyList<StoreIndex> Kinds { get; } = Enum.GetValues<StoreIndex>();

    public static IndexSet Where(Func<StoreIndex, bool> has) => new(Kinds.Where(has).Sum(index => 1 << (int)index));

    /// <summary>The column of the store's row that says whether it has an index.</summary>
    public static string ColumnOf(StoreIndex index) => index == StoreIndex.Text ? "text_index" : "sequence_index";

    public bool Has(StoreIndex index) => (Bits & (1 << (int)index)) != 0;
}
