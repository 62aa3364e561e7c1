using System.Runtime.CompilerServices;
using System.Xml;

namespace XPathSql.Shredder.Sources;

/// <summary>
/// Wraps an exception from the caller's own stream or reader, so that it passes the handlers for document faults. The load
/// rethrows the original.
/// </summary>
internal sealed class CallerSourceException(Exception cause) : Exception(cause.Message, cause)
{
    public Exception Cause { get; } = cause;

    public static bool ShouldWrap(Exception error) => error is not (InputException or OperationCanceledException);
}

/// <summary>
/// Remembers whether an earlier load read from a caller's stream or reader. A retried load finds its source used up, which would
/// otherwise look like a bad document.
/// </summary>
internal sealed class CallerSource
{
    private const string Remedy =
        "To try a load again, rewind the stream or open it anew; copy one that cannot go back into memory or a file first.";

    private static readonly ConditionalWeakTable<object, History> Histories = [];

    private readonly History history;
    private readonly bool wasRead;
    private readonly bool wasLeftUnfinished;

    public CallerSource(object source)
    {
        history = Histories.GetOrCreateValue(source);
        (wasRead, wasLeftUnfinished) = source switch
        {
            Stream { CanSeek: true, Position: > 0 } => (true, history.WasRead),
            Stream { CanSeek: true } => (false, false),
            XmlReader reader => (history.WasRead || reader.ReadState is ReadState.EndOfFile or ReadState.Closed, false),
            _ => (history.WasRead, history.WasRead && !history.HasEnded),
        };
    }

    public void NoteRead(int count) => (history.WasRead, history.HasEnded) = (history.WasRead || count > 0, count == 0);

    /// <summary>
    /// A server may use one stream object for many requests, so an earlier read is only mentioned where it can be the cause.
    /// </summary>
    public string Explain(string fault) =>
        wasRead && fault == FaultWording.Empty
            ? $"The stream or reader has already been read, and nothing is left in it. {Remedy}"
        : wasLeftUnfinished ? $"{fault} An earlier load has already read from this stream, so its start may be gone. {Remedy}"
        : fault;

    private sealed class History
    {
        public bool WasRead { get; set; }

        public bool HasEnded { get; set; }
    }
}
