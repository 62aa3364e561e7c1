using System.Diagnostics.CodeAnalysis;

namespace XPathSql;

/// <summary>A cache for any number of threads, which makes room by dropping the entry that has been unused for longest.</summary>
internal sealed class RecentlyUsed<T>(int capacity)
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, LinkedListNode<(string Key, T Value)>> entries = [];
    private readonly LinkedList<(string Key, T Value)> byAge = new();

    /// <summary>Two threads may both make a value. Neither waits for the other.</summary>
    public T GetOrAdd(string key, Func<T> make) => TryGet(key, out var value) ? value : Set(key, make());

    public bool TryGet(string key, [MaybeNullWhen(false)] out T value)
    {
        lock (gate)
        {
            if (!entries.TryGetValue(key, out var entry))
            {
                value = default;
                return false;
            }

            byAge.Remove(entry);
            byAge.AddLast(entry);
            value = entry.Value.Value;
            return true;
        }
    }

    public T Set(string key, T value)
    {
        lock (gate)
        {
            if (entries.Remove(key, out var old))
                byAge.Remove(old);
            entries.Add(key, byAge.AddLast((key, value)));
            if (entries.Count > capacity && byAge.First is { } oldest)
            {
                entries.Remove(oldest.Value.Key);
                byAge.RemoveFirst();
            }
        }

        return value;
    }
}
