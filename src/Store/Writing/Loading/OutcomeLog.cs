using System.Text;
using XPathSql.Shredder.Sources;

namespace XPathSql.Writing;

/// <summary>The outcomes to report after the commit. There can be millions, so later ones go to a temporary file.</summary>
internal sealed class OutcomeLog : IDisposable
{
    private const int MostHeld = 20_000;

    private readonly List<LoadOutcome> held = [];
    private readonly Dictionary<int, LoadOutcome> laterFailures = [];
    private BinaryWriter? file;

    public int Count { get; private set; }

    public void Add(LoadOutcome outcome)
    {
        if (Count < MostHeld)
            held.Add(outcome);
        else if (outcome.Error is not null)
            laterFailures[Count] = outcome;
        else
            Write(outcome);
        Count++;
    }

    /// <summary>Call it before the commit, so that a full disk still prevents the commit.</summary>
    public void Flush() => file?.Flush();

    public IEnumerable<LoadOutcome> Read()
    {
        foreach (var outcome in held)
            yield return outcome;
        file?.Seek(0, SeekOrigin.Begin);
        using var reader = new BinaryReader(file?.BaseStream ?? Stream.Null, Encoding.UTF8, leaveOpen: true);
        for (var index = held.Count; index < Count; index++)
        {
            yield return laterFailures.GetValueOrDefault(index)
                ?? new()
                {
                    Name = reader.ReadString(),
                    Status = (LoadStatus)reader.ReadByte(),
                    Nodes = reader.ReadInt64(),
                    Bytes = reader.ReadInt64(),
                };
        }
    }

    public void Dispose() => file?.Dispose();

    private void Write(LoadOutcome outcome)
    {
        file ??= new(TemporaryFile.Create());
        file.Write(outcome.Name);
        file.Write((byte)outcome.Status);
        file.Write(outcome.Nodes);
        file.Write(outcome.Bytes);
    }
}
