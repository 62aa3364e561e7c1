using XPathSql.Querying;
using XPathSql.Translator;
using XPathSql.Translator.Statements;

namespace XPathSql;

/// <summary>
/// The results of an expression of any type, one at a time. A node's content is streamed, so it may be of any size. The
/// connection is busy until the last result has been read, or this is disposed.
/// </summary>
public sealed class XPathResultReader : IAsyncDisposable, IDisposable
{
    private readonly RunningQuery query;
    private readonly ResultCursor cursor;
    private long remaining;
    private long skipped;

    internal XPathResultReader(RunningQuery query, ResultCursor cursor, Page page) =>
        (this.query, this.cursor, remaining, skipped) = (query, cursor, page.Limit ?? long.MaxValue, page.Offset);

    /// <summary>How long it took to turn the expression into SQL.</summary>
    public TimeSpan TranslationTime => query.TranslationTime;

    /// <summary>The name of the current result's document.</summary>
    public string Document => cursor.Document;

    /// <summary>What the current result is.</summary>
    public XPathResultKind Kind => cursor.Kind;

    /// <summary>The current node's id within its document.</summary>
    public long Id => cursor.Id;

    /// <summary>The current node's name, with any prefix; empty if it has none.</summary>
    public string Name => cursor.Name?.Qualified ?? "";

    /// <summary>The namespace of the current node's name; empty if there is none.</summary>
    public string NamespaceUri => cursor.Name?.Uri ?? "";

    /// <summary>The current result as a double, string or bool; null when it is a node.</summary>
    public object? Scalar => cursor.Scalar;

    /// <summary>An XPath that selects just the current node, when the reader was opened for locations; otherwise null.</summary>
    public string? Location => cursor.Location;

    /// <summary>Moves to the next result, and returns false when there is none.</summary>
    public ValueTask<bool> ReadAsync() =>
        remaining-- <= 0 ? EndAsync()
        : skipped > 0 ? SkipAsync()
        : cursor.MoveNextAsync();

    /// <inheritdoc cref="ReadAsync"/>
    public bool Read() => Blocking.Wait(ReadAsync());

    /// <summary>Writes the current result, once only. A scalar goes to both writers, as <c>string()</c> gives it.</summary>
    /// <param name="xml">Takes a node's markup.</param>
    /// <param name="value">Takes a node's string-value.</param>
    public async ValueTask WriteToAsync(TextWriter? xml, TextWriter? value = null)
    {
        var output = NodeOutput.Buffered(xml, value, query.CallerToken);
        await WriteAsync(output).ConfigureAwait(false);
        await output.SendAsync().ConfigureAwait(false);
    }

    /// <inheritdoc cref="WriteToAsync"/>
    public void WriteTo(TextWriter? xml, TextWriter? value = null) =>
        Blocking.Wait(WriteAsync(NodeOutput.Direct(xml, value)).AsTask());

    /// <summary>Stops the statement, if it is still running.</summary>
    public ValueTask DisposeAsync() => query.DisposeAsync();

    /// <inheritdoc cref="DisposeAsync"/>
    public void Dispose() => Blocking.Wait(DisposeAsync().AsTask());

    internal static string ToText(object scalar) =>
        scalar switch
        {
            double number => XPathNumber.Format(number),
            bool truth => truth ? "true" : "false",
            _ => (string)scalar,
        };

    internal ValueTask WriteAsync(NodeOutput output)
    {
        if (Scalar is null)
            return cursor.WriteAsync(output);
        var text = ToText(Scalar);
        output.Xml?.Write(text);
        output.Value?.Write(text);
        return default;
    }

    private async ValueTask<bool> SkipAsync()
    {
        while (skipped > 0 && await cursor.MoveNextAsync().ConfigureAwait(false))
            skipped--;
        return await cursor.MoveNextAsync().ConfigureAwait(false);
    }

    private async ValueTask<bool> EndAsync()
    {
        await DisposeAsync().ConfigureAwait(false);
        return false;
    }
}
