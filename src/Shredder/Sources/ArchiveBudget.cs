namespace XPathSql.Shredder.Sources;

/// <summary>Holds all that comes out of one file, through any depth of archives, to the limits on its growth.</summary>
internal sealed class ArchiveBudget(ShredLimits limits, Func<long> packedLength)
{
    /// <summary>Each entry may add this part of the limit on expansion before it draws on what all of them share.</summary>
    private const double EntryShare = 0.01;

    private readonly Lock gate = new();
    private readonly ExpansionReserve expansion = new(limits.MaxEntityExpansion);
    private long spent;
    private double allowancesSpent;

    /// <summary>For the passes that only look through a tar archive, which must not spend what its reading will need.</summary>
    public ArchiveBudget ForSurvey => field ??= new(limits, packedLength);

    /// <summary>An entry may take only a few bytes, so all the allowances together are held to the limit on unpacking.</summary>
    private double AllowancesLeft => limits.MostUnpacked(packedLength()) - allowancesSpent;

    /// <summary>What the entities of one entry may add.</summary>
    public ExpansionReserve ForEntry() => new EntryReserve(this, limits.MaxEntityExpansion * EntryShare) { IsShared = true };

    public void Spend(double bytes)
    {
        limits.CheckUnpacking(packedLength(), bytes);
        limits.CheckUnpacking(packedLength(), Interlocked.Add(ref spent, (long)bytes));
    }

    private sealed class EntryReserve(ArchiveBudget archive, double allowance) : ExpansionReserve(0)
    {
        public override double Remaining => Own + archive.expansion.Remaining;

        private double Own => Math.Min(allowance, archive.AllowancesLeft);

        public override void Add(double characters) => archive.expansion.Add(characters);

        public override bool TryTake(double characters)
        {
            lock (archive.gate)
            {
                var own = Math.Min(characters, Own);
                if (!archive.expansion.TryTake(characters - own))
                    return false;
                allowance -= own;
                archive.allowancesSpent += own;
                return true;
            }
        }

        public override bool IsFirstReading(FileLocation entityFile) => archive.expansion.IsFirstReading(entityFile);
    }
}
