namespace XPathSql;

/// <summary>The store or its database failed, or refused what was asked. The driver's error is the inner exception.</summary>
public class StoreException : XPathSqlException
{
    internal StoreException(string message, Exception? innerException = null)
        : base(message, innerException) { }
}
