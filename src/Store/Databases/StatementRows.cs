using XPathSql.Schemas;

namespace XPathSql.Databases;

/// <summary>A statement from the translator, which refers to a parameter as <c>@name</c>.</summary>
internal sealed record Statement(string Text, IReadOnlyDictionary<string, object> Parameters)
{
    /// <summary>The store generation that it was planned for; null if it is not worth caching.</summary>
    public long? Generation { get; init; }

    public bool Distributed { get; init; }
}

/// <summary>The rows of one statement, which starts at the first read. The driver's errors pass through.</summary>
internal abstract class StatementRows : IAsyncDisposable
{
    public abstract RowReader Row { get; }

    /// <summary>Whether the statement's transaction must last as long as it does, and not only until its first row.</summary>
    public abstract bool NeedsTransaction { get; }

    public abstract ValueTask<bool> ReadAsync();

    /// <summary>Stops the statement, if it has not ended.</summary>
    public abstract ValueTask DisposeAsync();

    /// <summary>
    /// The error for reading after the connection or the transaction has ended. The driver's reader would report no more rows, or
    /// return those of the caller's next command.
    /// </summary>
    protected static StoreException CutOff() =>
        new("the connection was closed, or its transaction was ended, before all the results were read");
}
