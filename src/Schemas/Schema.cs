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

    /// <summary>How the rows lie in a store of some format, on some database.</summary>
    public virtual NodeStorage Storage(Dialect dialect, int format) => new(this, dialect);

    /// <summary>Every statement that creates a store, in order.</summary>
    public IReadOnlyList<DdlStatement> Definition(Dialect dialect) =>
        definitions.GetOrAdd(
            dialect,
            _ => [.. Ddl.Read(dialect, "catalog"), .. Ddl.Read(dialect, Name), .. Ddl.Read(dialect, "functions")]
        );

    /// <summary>The statement that last creates each object of a store in some format.</summary>
    public IEnumerable<DdlStatement> Objects(Dialect dialect, int format) =>
        Definition(dialect)
            .Where(statement => statement.Creates is not null && statement.Format <= format)
            .GroupBy(statement => statement.Signature)
            .Select(versions => versions.Last());

    /// <summary>Every table of a store, without the store's name. The format is by default the newest.</summary>
    public IEnumerable<string> TableNames(Dialect dialect, int format = int.MaxValue) =>
        Objects(dialect, format).Where(statement => statement.Creates == "TABLE").Select(statement => statement.Name);

    /// <summary>The lengths beyond which a value is indexed differently. A plan serves only values between two of them.</summary>
    public virtual IReadOnlyList<int> IndexedLengths => [];

    /// <summary>The schema's part in planning one statement.</summary>
    public abstract Navigation Navigate(PlanScope scope);
}
