using System.Buffers;

namespace XPathSql.Schemas.Rows;

/// <summary>Grows arrays through the shared pool. Huge arrays bypass the pool, so that it does not keep them.</summary>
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
