namespace XPathSql;

/// <summary>The database has no store of the given name.</summary>
public sealed class StoreNotFoundException : StoreException
{
    internal StoreNotFoundException(string store, Exception? innerException = null)
        : base($"the database has no store named '{store}'", innerException) => Code = ErrorCode.StoreNotFound;
}
