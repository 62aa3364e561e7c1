namespace XPathSql;

/// <summary>The base of every failure that this library reports.</summary>
public class XPathSqlException : Exception
{
    internal XPathSqlException(string message, Exception? innerException = null)
        : base(message, innerException) { }

    /// <summary>The kind of failure, from which a web application can choose its status.</summary>
    public ErrorCode Code { get; internal init; }
}
