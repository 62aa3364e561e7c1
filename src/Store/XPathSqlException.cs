namespace XPathSql;

/// <summary>The base of every failure that this library reports.</summary>
public class XPathSqlException : Exception
{
    internal XPathSqlException(string message, Exception? innerException = null)
        : base(message, innerException) { }
}
