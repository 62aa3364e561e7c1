namespace XPathSql;

/// <summary>The kind of a failure. Each code lists the HTTP status that usually fits. Later versions may add codes.</summary>
public enum ErrorCode
{
    /// <summary>The database failed or refused, for a reason that no other code has. 500.</summary>
    StoreFailure,

    /// <summary>An expression is not valid, or is past a limit. 400.</summary>
    InvalidExpression,

    /// <summary>A document cannot be read, is not well-formed, or is past a limit. 400.</summary>
    InvalidDocument,

    /// <summary>A value in a stored document does not fit the requested type. 422.</summary>
    InvalidValue,

    /// <summary>No document has the name, or the store has none at all. 404.</summary>
    DocumentNotFound,

    /// <summary>A document of that name is stored already. 409.</summary>
    DocumentExists,

    /// <summary>One value was wanted, and each of several documents has one. 400.</summary>
    SeveralDocuments,

    /// <summary>The database has no store of the name. 404.</summary>
    StoreNotFound,

    /// <summary>The store has no view or table of the name. 404.</summary>
    ViewNotFound,

    /// <summary>Another object in the database has a name that a store, view or table needs. 409.</summary>
    NameTaken,

    /// <summary>A statement was stopped at its time limit. 504.</summary>
    Timeout,

    /// <summary>A write conflict, deadlock, lock or lost connection. Running the whole transaction again may work. 503.</summary>
    Transient,

    /// <summary>Something that you added to a table refuses the change, or would be harmed by it. 409.</summary>
    Conflict,
}
