using System.Runtime.InteropServices;

namespace XPathSql.Loading;

/// <summary>
/// The outcomes that wait for a commit. There can be very many, so each keeps only the part of its name that differs from the
/// one before.
/// </summary>
internal sealed class OutcomeLog
{
    private readonly List<Entry> entries = [];
    private readonly List<char> endings = [];
    private readonly Dictionary<int, DocumentException> errors = [];
    private string latest = "";

    public int Count => entries.Count;

    public void Add(LoadOutcome outcome)
    {
        var shared = outcome.Name.AsSpan().CommonPrefixLength(latest);
        if (outcome.Error is { } error)
            errors[entries.Count] = error;
        entries.Add(new(outcome.Nodes, outcome.Bytes, shared, outcome.Name.Length - shared, outcome.Status));
        endings.AddRange(outcome.Name.AsSpan(shared));
        latest = outcome.Name;
    }

    public IEnumerable<LoadOutcome> Read()
    {
        var (name, at) = ("", 0);
        for (var index = 0; index < entries.Count; index++)
        {
            var entry = entries[index];
            name = string.Concat(name.AsSpan(0, entry.Shared), CollectionsMarshal.AsSpan(endings).Slice(at, entry.Own));
            at += entry.Own;
            yield return new()
            {
                Name = name,
                Status = entry.Status,
                Nodes = entry.Nodes,
                Bytes = entry.Bytes,
                Error = errors.GetValueOrDefault(index),
            };
        }
    }

    private readonly record struct Entry(long Nodes, long Bytes, int Shared, int Own, LoadStatus Status);
}
