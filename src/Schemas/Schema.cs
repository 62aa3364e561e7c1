using System.Collections.Concurrent;
using XPathSql.Schemas.Rows;
using XPathSql.Shredder;
using XPathSql.Translator.Backend;

namespace XPathSql.Schemas;

/// <summary>One way to store trees in tables. Its DDL is the file under sql/ that has its name.</summary>
internal abstract class Schema
{
    private readonly ConcurrentDictionary<Dialect, DdlStatement[]> definitions = [];

    public abstract string Name { get; }

    /// <summary>The lowest proxy level that a user may choose; null when the schema has no proxies.</summary>
    public virtual int? LowestProxyLevel => null;

    public virtual int? DefaultProxyLevel => null;

    /// <summary>The tables that a document's nodes fill, the node table first.</summary>
    public abstract IReadOnlyList<TableLayout> Tables { get; }

    /// <summary>Whether its labels are byte strings.</summary>
    public bool HasByteLabels => Tables[0].Columns.Any(column => column.Type == ColumnType.Bytes);

    /// <summary>Turns one document into rows. <paramref name="read"/> sends its nodes to a sink, and works only once.</summary>
    public abstract EncodedDocument Encode(Action<INodeSink> read, EncodingContext context);

    /// <summary>The layout of the rows, for a database and a stored format.</summary>
    public virtual NodeStorage Storage(Dialect dialect, int format) => new(this, dialect);

    /// <summary>Every statement that creates a store, in order.</summary>
    public IReadOnlyList<DdlStatement> Definition(Dialect dialect) =>
        definitions.GetOrAdd(
            dialect,
            _ => [.. Ddl.Read(dialect, "catalog"), .. Ddl.Read(dialect, Name), .. Ddl.Read(dialect, "functions")]
        );

    /// <summary>For each object that a store of some format has, the latest statement that creates it.</summary>
    public IEnumerable<DdlStatement> Objects(Dialect dialect, int format) =>
        Definition(dialect)
            .Where(statement => statement.Creates is not null && statement.Format <= format)
            .GroupBy(statement => statement.Signature)
            .Select(versions => versions.Last());

    /// <summary>The suffixes of a store's tables. The format is the newest by default.</summary>
    public IEnumerable<string> TableNames(Dialect dialect, int format = int.MaxValue) =>
        Objects(dialect, format).Where(statement => statement.Creates == "TABLE").Select(statement => statement.Name);

    /// <summary>
    /// The lengths at which values start to be indexed differently. A cached plan serves only values whose lengths lie between
    /// the same two of these.
    /// </summary>
    public virtual IReadOnlyList<int> IndexedLengths => [];

    /// <summary>The schema's part in planning one statement.</summary>
    public abstract Navigation Navigate(PlanScope scope);
}
