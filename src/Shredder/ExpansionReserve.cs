using XPathSql.Shredder.Sources;

namespace XPathSql.Shredder;

/// <summary>
/// The characters that entities may still add to one file. The documents of a split file or an archive share one reserve, across
/// threads, so splitting a file does not raise its limit.
/// </summary>
internal class ExpansionReserve(double characters)
{
    private readonly Lock gate = new();
    private readonly HashSet<FileLocation> entityFiles = [];
    private double remaining = characters;

    /// <summary>Whether the file has several documents.</summary>
    public bool IsShared { get; init; }

    public virtual double Remaining => Volatile.Read(ref remaining);

    public virtual void Add(double characters)
    {
        lock (gate)
            remaining += characters;
    }

    public virtual bool TryTake(double characters)
    {
        lock (gate)
        {
            var isThere = characters <= remaining;
            remaining -= isThere ? characters : 0;
            return isThere;
        }
    }

    /// <summary>Only the first reading of an external entity is input. The later ones are expansion.</summary>
    public virtual bool IsFirstReading(FileLocation entityFile)
    {
        lock (gate)
            return entityFiles.Add(entityFile);
    }
}
