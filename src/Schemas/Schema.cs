using XPathSql.Schemas.Rows;
using XPathSql.Shredder;
using XPathSql.Translator;
using XPathSql.Translator.Backend;

namespace XPathSql.Schemas;

/// <summary>One way to store trees in tables. Its DDL is the file under sql/ that has its name.</summary>
internal abstract class Schema
{
    private readonly IReadOnlyList<DdlStatement>?[] definitions = new IReadOnlyList<DdlStatement>?[
        Enum.GetValues<DatabaseKind>().Length
    ];

    public abstract string Name { get; }

    /// <summary>The lowest proxy level that a user may choose; null when the schema has no proxies.</summary>
    public virtual int? LowestProxyLevel => null;

    public virtual int? DefaultProxyLevel => null;

    /// <summary>The tables that a document's nodes fill, the node table first.</summary>
    public abstract IReadOnlyList<TableLayout> Tables { get; }

    /// <summary>
    /// SQL over a node row for its id, its parent's id and the text node before it, from which a check rebuilds the tree.
    /// The first two begin with a column's name.
    /// </summary>
    public virtual (string Id, string Parent, string Lead) TreeColumns => ("pre", "par", "NULL");

    /// <summary>The column of the node table that sorts a document's rows.</summary>
    public virtual string OrderColumn => TreeColumns.Id;

    /// <summary>
    /// Whether a node keeps its label and id while others come and go. Those then depend on the document's history, so a check
    /// verifies them and does not make them again, and the document's last id and height are only upper bounds.
    /// </summary>
    public virtual bool KeepsLabels => false;

    /// <summary>Whether its labels are byte strings.</summary>
    public bool HasByteLabels => Tables[0].Columns.Any(column => column.Type == ColumnType.Bytes);

    /// <summary>
    /// The places where a node's value may be stored, each as the assignments and the condition of an <c>UPDATE</c>. They may use
    /// <c>node</c>, <c>new_value</c>, <c>new_num</c>, and <c>text_parent</c>, which is -1 unless the node is text.
    /// </summary>
    public virtual IEnumerable<(string Assignments, string Condition)> ValuePlaces(DatabaseKind database, bool anyText) =>
        [("value = new_value, num = new_num", $"{TreeColumns.Id} = node")];

    /// <summary>What a check must verify beyond the rows of each document.</summary>
    public virtual IEnumerable<Invariant> Invariants(DatabaseKind database, int format) => [];

    /// <summary>
    /// Whether the node table has a column for the <see cref="ValueHash"/> of long values, which its writer fills.
    /// </summary>
    public virtual bool StoresHashes(DatabaseKind database, int format) => false;

    /// <summary>Whether node ids run on from one document to the next, so that node rows have no document column.</summary>
    public virtual bool NumbersAcrossDocuments(DatabaseKind database) => false;

    /// <summary>Turns one document into rows. <paramref name="read"/> sends its nodes to a sink, and works only once.</summary>
    public abstract EncodedDocument Encode(Action<INodeSink> read, EncodingContext context);

    /// <summary>Every statement that creates a store, in order.</summary>
    public IReadOnlyList<DdlStatement> Definition(DatabaseKind database) =>
        definitions[(int)database] ??= [
            .. Ddl.Read(database, "catalog"),
            .. Ddl.Read(database, Name),
            .. Ddl.Read(database, "functions"),
        ];

    /// <summary>The statement that last creates each object of a store in some format.</summary>
    public IEnumerable<DdlStatement> Objects(DatabaseKind database, int format) =>
        Definition(database)
            .Where(statement => statement.Creates is not null && statement.Format <= format)
            .GroupBy(statement => statement.Signature)
            .Select(versions => versions.Last());

    /// <summary>Every table of a store, without the store's name. The format is by default the newest.</summary>
    public IEnumerable<string> TableNames(DatabaseKind database, int format = int.MaxValue) =>
        Objects(database, format).Where(statement => statement.Creates == "TABLE").Select(statement => statement.Name);

    /// <summary>The lengths beyond which a value is indexed differently. A plan serves only values between two of them.</summary>
    public virtual IReadOnlyList<int> IndexedLengths => [];

    /// <summary>The schema's part in planning one statement.</summary>
    public abstract Navigation Navigate(PlanScope scope);
}
