namespace XPathSql.Shredder;

/// <summary>Something is wrong with an input. The message gives the cause and the remedy, but not the place.</summary>
internal sealed class DocumentFault(string document, int line, int column, string message, Exception? innerException = null)
    : Exception(message, innerException)
{
    public string Document { get; } = document;

    /// <summary>Counts from 1; 0 when the fault has no position.</summary>
    public int Line { get; } = line;

    /// <summary>Counts from 1; 0 when the fault has no position.</summary>
    public int Column { get; } = column;
}
