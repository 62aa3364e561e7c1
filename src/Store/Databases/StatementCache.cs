namespace XPathSql.Databases;

/// <summary>One connection's cache of recent statements, shared by all the stores that are opened on it.</summary>
internal sealed class StatementCache<T>
    where T : class
{
    private readonly Dictionary<string, Entry> entries = [];
    private long clock;

    public T? Find(Statement statement)
    {
        if (!entries.TryGetValue(statement.Text, out var entry))
            return null;
        entry.Used = ++clock;
        return entry.Value;
    }

    /// <summary>
    /// Adds a statement, and returns the evicted entries: first those for the store's other generations, then the least recently
    /// used.
    /// </summary>
    public List<T> Add(string store, Statement statement, T value, int capacity)
    {
        var dropped = entries.Values.Where(entry => entry.Store == store && entry.Generation != statement.Generation).ToList();
        dropped.ForEach(entry => entries.Remove(entry.Text));
        entries.Add(statement.Text, new(statement.Text, store, statement.Generation, value) { Used = ++clock });
        while (entries.Count > capacity && entries.Values.MinBy(entry => entry.Used) is { } oldest)
        {
            entries.Remove(oldest.Text);
            dropped.Add(oldest);
        }

        return dropped.ConvertAll(entry => entry.Value);
    }

    private sealed record Entry(string Text, string Store, long? Generation, T Value)
    {
        public long Used { get; set; }
    }
}
