namespace XPathSql.Shredder.Sources;

/// <summary>Holds all that comes out of one file, through any depth of archives, to the limits on its growth.</summary>
internal sealed class ArchiveBudget(ShredLimits limits, Func<long> packedLength)
{
    private long spent;

    /// <summary>What the entities of all its documents may add.</summary>
    public ExpansionReserve Expansion { get; } = new(limits.MaxEntityExpansion);

    /// <summary>For the passes that only look through a tar archive, which must not spend what its reading will need.</summary>
    public ArchiveBudget ForSurvey => field ??= new(limits, packedLength);

    public void Spend(double bytes)
    {
        limits.CheckUnpacking(packedLength(), bytes);
        limits.CheckUnpacking(packedLength(), Interlocked.Add(ref spent, (long)bytes));
    }
}
