namespace XPathSql;

/// <summary>A document cannot be read, stored or found. The message is <c>name:line:column: reason</c>.</summary>
public sealed class DocumentException : XPathSqlException
{
    internal DocumentException(string document, string reason, int line = 0, int column = 0, Exception? innerException = null)
        : base(line > 0 ? $"{document}:{line}:{column}: {reason}" : $"{document}: {reason}", innerException) =>
        (Document, Reason, Line, Column, Code) = (document, reason, line, column, ErrorCode.InvalidDocument);

    /// <summary>The document's name.</summary>
    public string Document { get; }

    /// <summary>What is wrong, without the name or the position.</summary>
    public string Reason { get; }

    /// <summary>The line, counted from 1; 0 when the failure has no position.</summary>
    public int Line { get; }

    /// <summary>The column, counted from 1; 0 when the failure has no position.</summary>
    public int Column { get; }

    internal static DocumentException NotFound(string document) =>
        new(document, "The store has no document of this name.") { Code = ErrorCode.DocumentNotFound };
}
