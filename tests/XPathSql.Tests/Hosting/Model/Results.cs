namespace XPathSql.Tests.Hosting.Model;

/// <summary>The results of <c>//t</c>, through one of the library's kinds of reader, with those that are still due.</summary>
internal sealed class Results(Func<Task<string?>> next, IAsyncDisposable reader, List<string> expected) : IAsyncDisposable
{
    private const string XPath = "//t";

    private readonly Queue<string> due = new(expected);

    /// <summary>False once the statement is sure to have ended.</summary>
    public bool IsRunning { get; private set; } = expected.Count > 0;

    /// <summary>The connection was closed under the reader, which must not pass that off as the end of the results.</summary>
    public bool IsCutOff { get; private set; }

    public static async Task<Results> OpenAsync(
        XmlStore store,
        int kind,
        List<string> expected,
        CancellationToken token = default
    )
    {
        if (kind % 3 == 0)
        {
            var table = await store.ReadTableAsync(
                XPath,
                [XPathColumn.DocumentName("d"), new("t", ".")],
                cancellationToken: token
            );
            return new(async () => await table.ReadAsync() ? $"{table[0]} {table[1]}" : null, table, expected);
        }

        if (kind % 3 == 1)
        {
            var reader = await store.ReadAsync(XPath, cancellationToken: token);
            return new(
                async () => await reader.ReadAsync() ? $"{reader.Document} {await ValueAsync(reader)}" : null,
                reader,
                expected
            );
        }

        // An enumerator starts its statement when it is first moved.
        var nodes = store.QueryAsync(XPath, cancellationToken: token).GetAsyncEnumerator(token);
        bool? first = await nodes.MoveNextAsync();
        return new(NextNodeAsync, nodes, expected);

        async Task<string?> NextNodeAsync()
        {
            var found = first ?? await nodes.MoveNextAsync();
            first = null;
            return found ? $"{nodes.Current.Document} {nodes.Current.Value}" : null;
        }
    }

    public void CutOff() => (IsCutOff, IsRunning) = (IsCutOff || IsRunning, false);

    public async Task ReadOneAsync()
    {
        var found = await next();
        Assert.Equal(due.TryDequeue(out var wanted) ? wanted : null, found);
        IsRunning &= found is not null;
    }

    public async Task ReadToEndAsync()
    {
        while (due.Count > 0)
            await ReadOneAsync();
        await ReadOneAsync();
    }

    public ValueTask DisposeAsync() => reader.DisposeAsync();

    private static async Task<string> ValueAsync(XPathResultReader reader)
    {
        using var value = new StringWriter();
        await reader.WriteToAsync(null, value);
        return value.ToString();
    }
}
