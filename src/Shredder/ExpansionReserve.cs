using XPathSql.Shredder.Sources;

namespace XPathSql.Shredder;

/// <summary>
/// The characters that entities may still add to one file. All the documents of a split file or an archive share it, on any
/// number of threads, so cutting a file up gains it nothing.
/// </summary>
internal sealed class ExpansionReserve(double characters)
{
    private readonly Lock gate = new();
    private readonly HashSet<FileLocation> entityFiles = [];
    private double remaining = characters;

    public double Remaining => Volatile.Read(ref remaining);

    public void Add(double characters)
    {
        lock (gate)
            remaining += characters;
    }

    public bool TryTake(double characters)
    {
        lock (gate)
        {
            var isThere = characters <= remaining;
            remaining -= isThere ? characters : 0;
            return isThere;
        }
    }

    /// <summary>Only the first reading of an external entity is input. The later ones are expansion.</summary>
    public bool IsFirstReading(FileLocation entityFile)
    {
        lock (gate)
            return entityFiles.Add(entityFile);
    }
}
