namespace XPathSql.Shredder.Sources;

/// <summary>Applies the limits on unpacking and expansion to one file as a whole, including any archives inside it.</summary>
internal sealed class ArchiveBudget(ShredLimits limits, Func<long> packedLength)
{
    /// <summary>Each entry may use this fraction of the expansion limit before it draws on the shared reserve.</summary>
    private const double EntryShare = 0.01;

    private readonly Lock gate = new();
    private readonly ExpansionReserve expansion = new(limits.MaxEntityExpansion);
    private long spent;
    private double allowancesSpent;

    /// <summary>A separate budget for prescanning tar archives, so that the same bytes are not charged twice.</summary>
    public ArchiveBudget ForPrescan => field ??= new(limits, packedLength);

    /// <summary>Entries can be tiny and many, so the sum of their allowances is capped by the limit on unpacking.</summary>
    private double AllowancesLeft => limits.MaxUnpackedLength(packedLength()) - allowancesSpent;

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
