using System.Buffers;

namespace XPathSql.Schemas.Rows;

/// <summary>
/// Growing arrays that are reused. One made for a huge text node is left to the collector, so no pool keeps it.
/// </summary>
internal static class Pooled
{
    private const int LongestPooled = 1 << 21;

    public static void Grow<T>(ref T[] array, int used, int needed)
    {
        var larger =
            needed <= LongestPooled
                ? ArrayPool<T>.Shared.Rent(Math.Max(needed, 1024))
                : GC.AllocateUninitializedArray<T>((int)Math.Min(Array.MaxLength, Math.Max(needed + 4096L, used * 2L)));
        array.AsSpan(0, used).CopyTo(larger);
        Release(ref array);
        array = larger;
    }

    public static void Release<T>(ref T[] array)
    {
        if (array.Length is > 0 and <= LongestPooled)
            ArrayPool<T>.Shared.Return(array);
        array = [];
    }
}
