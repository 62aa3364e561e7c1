using System.Diagnostics.CodeAnalysis;
using XPathSql.Querying;
using XPathSql.Translator.Statements;
using XPathSql.Views;

namespace XPathSql;

public partial class XmlStore
{
    /// <summary>
    /// Creates a SQL view with a row for each node. The view stays correct whatever is loaded later, and is dropped with the
    /// store. A value that does not fit its column's type is NULL. If this store has a view of the same name, that view is
    /// replaced and keeps its grants. No other object is ever replaced. It is safe to call this at every start, from several
    /// processes.
    /// </summary>
    /// <param name="name">The view's name.</param>
    /// <param name="xpath">Selects the rows' nodes.</param>
    /// <param name="columns">The columns, at least one.</param>
    /// <param name="variables">Values for <c>$name</c>, which are written into the view.</param>
    /// <param name="options">Namespaces, and which documents to read.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <returns>
    /// The view's query. Other programs can read the view if <see cref="SqlTranslation.CustomOperations"/> is empty.
    /// </returns>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public Task<SqlTranslation> CreateViewAsync(
        string name,
        string xpath,
        IEnumerable<XPathColumn> columns,
        object? variables = null,
        QueryOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        sessions.RunAsync(
            "view",
            xpath,
            (store, sql) =>
                PlainViews.CreateAsync(
                    sql,
                    store.Queries,
                    name,
                    TableRequest(StatementKind.View, xpath, columns, variables, null, options)
                ),
            cancellationToken
        );

    /// <summary>
    /// Creates an ordinary table with a row for each node. Every load and removal updates the table in the same transaction. A
    /// value that does not fit its column's type is NULL. If this store has a view or a table of the same name, that is replaced,
    /// and a table keeps your indexes and grants. If the definition is the same, the rows are only compared with the documents
    /// and corrected.
    /// </summary>
    /// <param name="name">The table's name.</param>
    /// <param name="xpath">Selects the rows' nodes.</param>
    /// <param name="columns">The columns, at least one. One whose XPath is <c>generate-id()</c> becomes the key.</param>
    /// <param name="indexes">The columns that get an index each.</param>
    /// <param name="variables">Values for <c>$name</c>, which are stored with the definition.</param>
    /// <param name="options">Namespaces, and which documents to read.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public Task<MaterializedTable> MaterializeViewAsync(
        string name,
        string xpath,
        IEnumerable<XPathColumn> columns,
        IEnumerable<string>? indexes = null,
        object? variables = null,
        QueryOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        sessions.RunAsync(
            "materialize",
            xpath,
            (store, sql) =>
                Materializer.MakeViewAsync(
                    sql,
                    store.Queries,
                    name,
                    TableRequest(StatementKind.View, xpath, columns, variables, null, options),
                    [.. indexes ?? []]
                ),
            cancellationToken
        );

    /// <summary>
    /// Creates related materialized tables that hold every attribute and text below some records. One table has a row for each
    /// record, and each element that repeats gets another table. When a load brings new structure, the tables grow and
    /// <see cref="LoadOptions.OnWarning"/> is told. Call this again to fit the tables to the current documents.
    /// </summary>
    /// <param name="name">The name of the records' table. The names of the other tables begin with it.</param>
    /// <param name="xpath">Selects the records.</param>
    /// <param name="variables">Values for <c>$name</c>, which are stored with the definition.</param>
    /// <param name="options">Namespaces, and which documents to read.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <returns>The tables, starting with the records' table.</returns>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public Task<IReadOnlyList<MaterializedTable>> FlattenAsync(
        string name,
        string xpath,
        object? variables = null,
        QueryOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        sessions.RunAsync(
            "flatten",
            xpath,
            (store, sql) => Flattener.RunAsync(sql, store.Queries, name, NodesRequest(xpath, variables, null, options)),
            cancellationToken
        );

    /// <summary>The tables that <see cref="FlattenAsync"/> would make. This writes nothing.</summary>
    /// <inheritdoc cref="FlattenAsync" path="/param"/>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public Task<IReadOnlyList<MaterializedTable>> ProposeTablesAsync(
        string name,
        string xpath,
        object? variables = null,
        QueryOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        sessions.RunAsync(
            "infer",
            xpath,
            (store, sql) => Flattener.ProposeAsync(sql, store.Queries, name, NodesRequest(xpath, variables, null, options)),
            cancellationToken
        );

    /// <summary>Drops a plain or materialized view, or all the tables that <see cref="FlattenAsync"/> made for a name.</summary>
    /// <exception cref="StoreException">The store has no view of this name.</exception>
    public Task DropViewAsync(string name, CancellationToken cancellationToken = default) =>
        sessions.RunAsync("drop view", (store, sql) => PlainViews.DropAsync(sql, store.Queries, name), cancellationToken);

    /// <inheritdoc cref="MaterializeViewAsync"/>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public MaterializedTable MaterializeView(
        string name,
        string xpath,
        IEnumerable<XPathColumn> columns,
        IEnumerable<string>? indexes = null,
        object? variables = null,
        QueryOptions? options = null
    ) => Blocking.Wait(MaterializeViewAsync(name, xpath, columns, indexes, variables, options));

    /// <inheritdoc cref="FlattenAsync"/>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public IReadOnlyList<MaterializedTable> Flatten(
        string name,
        string xpath,
        object? variables = null,
        QueryOptions? options = null
    ) => Blocking.Wait(FlattenAsync(name, xpath, variables, options));

    /// <inheritdoc cref="ProposeTablesAsync"/>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public IReadOnlyList<MaterializedTable> ProposeTables(
        string name,
        string xpath,
        object? variables = null,
        QueryOptions? options = null
    ) => Blocking.Wait(ProposeTablesAsync(name, xpath, variables, options));

    /// <inheritdoc cref="CreateViewAsync"/>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public SqlTranslation CreateView(
        string name,
        string xpath,
        IEnumerable<XPathColumn> columns,
        object? variables = null,
        QueryOptions? options = null
    ) => Blocking.Wait(CreateViewAsync(name, xpath, columns, variables, options));

    /// <inheritdoc cref="DropViewAsync"/>
    public void DropView(string name) => Blocking.Wait(DropViewAsync(name));
}
