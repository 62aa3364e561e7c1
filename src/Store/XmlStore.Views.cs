using System.Diagnostics.CodeAnalysis;
using XPathSql.Querying;
using XPathSql.Translator.Statements;
using XPathSql.Views;

namespace XPathSql;

public partial class XmlStore
{
    /// <summary>
    /// Makes a table's rows a SQL view, which stays right whatever is loaded later and is dropped with the store. It replaces
    /// a view of the same name that was made here, keeping its grants, but nothing else; so it is safe to call at every start,
    /// from several processes. A value that does not fit its column's type is NULL.
    /// </summary>
    /// <param name="name">The view's name.</param>
    /// <param name="xpath">Selects the rows' nodes.</param>
    /// <param name="columns">The columns, at least one.</param>
    /// <param name="variables">Values for <c>$name</c>, which are written into the view.</param>
    /// <param name="options">Namespaces, and which documents to read.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <returns>
    /// The view's query. Other programs can read the view unless it has <see cref="SqlTranslation.CustomOperations"/>.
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
    /// Makes a table's rows an ordinary table, which every load and removal keeps right in its own transaction. It replaces a
    /// view or a table of the same name that was made here. Such a table keeps your indexes and grants, and if its definition is
    /// the same it is only compared with the documents and mended. A value that does not fit its column's type is NULL.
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
    /// Makes related materialized tables that hold every attribute and text below some records: one with a row for each record,
    /// and one for each element that repeats. They grow when a load brings something new, which
    /// <see cref="LoadOptions.OnWarning"/> is told of. Calling this again fits them to the documents as they are now.
    /// </summary>
    /// <param name="name">The name of the records' table, which begins those of the others.</param>
    /// <param name="xpath">Selects the records.</param>
    /// <param name="variables">Values for <c>$name</c>, which are stored with the definition.</param>
    /// <param name="options">Namespaces, and which documents to read.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <returns>The tables, the records' first.</returns>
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

    /// <summary>
    /// Removes a plain or materialized view, or all the tables that <see cref="FlattenAsync"/> made for a name.
    /// </summary>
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
