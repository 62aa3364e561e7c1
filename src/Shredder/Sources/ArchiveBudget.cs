namespace XPathSql.Shredder.Sources;

/// <summary>Holds all that comes out of one file, through any depth of archives, to the limit on compression.</summary>
internal sealed class ArchiveBudget(ShredLimits limits, Func<long> packedLength)
{
    private long spent;

    public void Spend(double bytes)
    {
        limits.CheckUnpacking(packedLength(), bytes);
        limits.CheckUnpacking(packedLength(), Interlocked.Add(ref spent, (long)bytes));
    }
}
