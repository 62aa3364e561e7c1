using System.Data.Common;
using XPathSql.Translator.Backend;

namespace XPathSql.Databases;

/// <summary>The kinds of database error that shared code reacts to.</summary>
internal enum Failure
{
    /// <summary>The statement is too large or too deeply nested.</summary>
    TooComplex,

    /// <summary>The statement may have failed because a table, function or database schema that it names is not there.</summary>
    MissingObject,

    /// <summary>The same for a table or an index alone.</summary>
    MissingTable,

    /// <summary>The server no longer has a statement that was prepared on it.</summary>
    LostStatement,

    /// <summary>The statement cannot run across shards.</summary>
    NotShardable,

    ForeignKey,
}

/// <summary>
/// One kind of database. Shared code asks it for capabilities, and never which database it is. Each layer above this one declares
/// an interface for the services that it needs, which every provider implements; see <see cref="StoreSql.Services{T}"/>.
/// </summary>
internal abstract class Provider
{
    public abstract Dialect Dialect { get; }

    /// <summary>Only one connection writes at a time, and it holds the whole database.</summary>
    public abstract bool HasOneWriter { get; }

    /// <summary>Altering or dropping a table or an index locks the table's readers out until the transaction ends.</summary>
    public abstract bool LocksOutReaders { get; }

    /// <summary>One transaction can lock, and so drop, only a limited number of tables.</summary>
    public abstract bool LimitsLockedTables { get; }

    /// <summary>The database has column types for booleans, timestamps and decimals.</summary>
    public abstract bool HasExactTypes { get; }

    /// <summary>The database truncates a name that is longer than <see cref="SqlNames.Longest"/>.</summary>
    public abstract bool CutsLongNames { get; }

    /// <summary>The names that the database reserves for system columns.</summary>
    public virtual IEnumerable<string> SystemColumns => [];

    /// <summary>SQL for a random integer of 56 bits.</summary>
    public abstract string RandomInteger { get; }

    /// <summary>The database schema that a store lies in; null for the default, or where there are none.</summary>
    public virtual string? SchemaOf(XmlStoreOptions options) => null;

    public abstract bool Is(DbException error, Failure failure);

    /// <summary>Whether a connection belongs to this provider's driver.</summary>
    public abstract bool Owns(DbConnection connection);

    public abstract DbConnection CreateConnection(string connectionString);

    public abstract Database Attach(DbConnection connection, XmlStoreOptions options);

    public virtual ConnectionPool CreatePool(Func<DbConnection> create) => new(create);

    /// <summary>Gives a connection the functions that translated SQL may call, unless they are stored in the database.</summary>
    public virtual void AddFunctions(DbConnection connection) { }
}
