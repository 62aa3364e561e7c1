using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using XPathSql.Querying;
using XPathSql.Translator.Statements;
using XPathSql.Views;

namespace XPathSql;

public partial class XmlStore
{
    /// <summary>One object for each node that an expression selects, streamed from one statement.</summary>
    /// <typeparam name="T">
    /// A type whose constructor parameters or settable properties have the columns' names. They may be strings, numbers,
    /// booleans, dates, enums, GUIDs, URIs or <c>XElement</c>, or lists of those, and must be nullable where a node can be
    /// missing.
    /// </typeparam>
    /// <param name="xpath">Selects the rows' nodes.</param>
    /// <param name="columns">
    /// For each member, an XPath from the row's node: <c>new { Title = "title" }</c>, or a dictionary. Give an
    /// <see cref="XPathMember"/> instead of an XPath for the document's name or for nested records.
    /// </param>
    /// <param name="variables">
    /// Values for <c>$name</c>, as an object or a dictionary: strings, numbers, booleans, dates or lists.
    /// </param>
    /// <param name="document">The name of one document to query. By default all are queried.</param>
    /// <param name="options">Namespaces, limits and more.</param>
    /// <param name="cancellationToken">Stops the statement in the database.</param>
    /// <exception cref="ColumnValueException">A value does not fit its member's type.</exception>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public async IAsyncEnumerable<T> QueryAsync<[DynamicallyAccessedMembers(RowMapper.Kept)] T>(
        string xpath,
        object columns,
        object? variables = null,
        string? document = null,
        QueryOptions? options = null,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(columns);
        var mapper = RowMapper.For(typeof(T), columns);
        var request = TableRequest(StatementKind.Table, xpath, mapper.Columns, variables, document, options);
        if (
            options?.OrderBy?.FirstOrDefault(order => !mapper.Members[request.IndexOf(order.Column, "order by")].IsSortable) is
            { } wrong
        )
            throw new ArgumentException(
                $"rows cannot be ordered by {wrong.Column}, which is a list, a record or a duration",
                nameof(options)
            );
        var rows = await StartTableAsync(request, cancellationToken).ConfigureAwait(false);
        await using var closing = rows.ConfigureAwait(false);
        while (await rows.NextAsync().ConfigureAwait(false))
        {
            object? row;
            try
            {
                row = mapper.Create(index => rows.GetValue(index) as string);
            }
            catch (ValueMismatchException mismatch)
            {
                throw await rows.BadValueAsync(mismatch.Member, mismatch.Text, ValueConversion.Describe(mismatch.Type))
                    .ConfigureAwait(false);
            }

            yield return (T)row!;
        }
    }

    /// <summary>One row for each node that an expression selects, streamed from one statement.</summary>
    /// <param name="xpath">Selects the rows' nodes.</param>
    /// <param name="columns">The columns, at least one.</param>
    /// <param name="variables">
    /// Values for <c>$name</c>, as an object or a dictionary: strings, numbers, booleans, dates or lists.
    /// </param>
    /// <param name="document">The name of one document to query. By default all are queried.</param>
    /// <param name="options">Namespaces, limits and more.</param>
    /// <param name="cancellationToken">Stops the statement in the database, until the reader is disposed.</param>
    /// <returns>A reader that throws <see cref="ColumnValueException"/> at a value that does not fit its column's type.</returns>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public async Task<DbDataReader> ReadTableAsync(
        string xpath,
        IEnumerable<XPathColumn> columns,
        object? variables = null,
        string? document = null,
        QueryOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        await StartTableAsync(TableRequest(StatementKind.Table, xpath, columns, variables, document, options), cancellationToken)
            .ConfigureAwait(false);

    /// <summary>
    /// Proposes text columns from the paths that the store has below the selected nodes: one for each attribute, each simple
    /// child and each attribute of such a child. Nodes with no children get a column for their own value. Nodes whose values all
    /// lie deeper get a column for each of those values.
    /// </summary>
    /// <inheritdoc cref="QueryAsync(string, object?, string?, QueryOptions?, CancellationToken)" path="/param"/>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public async Task<IReadOnlyList<XPathColumn>> InferColumnsAsync(
        string xpath,
        object? variables = null,
        string? document = null,
        QueryOptions? options = null,
        CancellationToken cancellationToken = default
    ) =>
        await sessions
            .RunAsync(
                "infer",
                xpath,
                (store, sql) =>
                    ColumnInference.ProposeAsync(store.Queries, NodeRequest(xpath, variables, document, options), sql.Token),
                cancellationToken
            )
            .ConfigureAwait(false);

    /// <summary>
    /// Finds the values in the selected nodes that the columns from <see cref="InferColumnsAsync"/> leave out. This reads
    /// everything below the nodes.
    /// </summary>
    /// <inheritdoc cref="ReadTableAsync" path="/param"/>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public async Task<IReadOnlyList<LeftOut>> FindLeftOutAsync(
        string xpath,
        IEnumerable<XPathColumn> columns,
        object? variables = null,
        string? document = null,
        QueryOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(columns);
        Survey survey = new();
        var request = NodeRequest(xpath, variables, document, options);
        await sessions
            .RunAsync("infer", (store, _) => survey.ReadAsync(store.Queries, request, cancellationToken), cancellationToken)
            .ConfigureAwait(false);
        return Omissions.Of(survey.Shape, columns, request.Options);
    }

    /// <summary>
    /// Checks a functional dependency across all the documents, such as that an ISBN determines the title. An empty result means
    /// that it holds. Values are compared as strings. If a key has several values, the record is checked under each. A record
    /// that lacks a key or the value is skipped; <see cref="CheckDependencyAsync"/> also counts those.
    /// </summary>
    /// <param name="xpath">Selects the records.</param>
    /// <param name="keys">At least one expression, from each record.</param>
    /// <param name="value">What the keys should determine, from each record.</param>
    /// <param name="variables">Values for <c>$name</c>: an object's properties or a dictionary.</param>
    /// <param name="options">Namespaces and more. A limit counts violations, which come in the order of their keys.</param>
    /// <param name="cancellationToken">Stops the statement in the database.</param>
    /// <example><code>
    /// var violations = await store.FindViolationsAsync("//book", ["@isbn"], "title");
    /// </code></example>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public Task<IReadOnlyList<DependencyViolation>> FindViolationsAsync(
        string xpath,
        IEnumerable<string> keys,
        string value,
        object? variables = null,
        QueryOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        var request = DependencyRequest(xpath, keys, value, variables, options);
        return InspectAsync(
            "depends",
            (store, _) => new DependencyCheck(store.Queries, request, cancellationToken).FindAsync(),
            cancellationToken
        );
    }

    /// <summary>
    /// Like <see cref="FindViolationsAsync"/>, and also counts the records that were checked and skipped. Look at the counts: if
    /// no record was checked, there are no violations either.
    /// </summary>
    /// <inheritdoc cref="FindViolationsAsync" path="/param"/>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public Task<DependencyReport> CheckDependencyAsync(
        string xpath,
        IEnumerable<string> keys,
        string value,
        object? variables = null,
        QueryOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        var request = DependencyRequest(xpath, keys, value, variables, options);
        return InspectAsync(
            "depends",
            (store, _) => new DependencyCheck(store.Queries, request, cancellationToken).ReportAsync(),
            cancellationToken
        );
    }

    /// <summary>The SQL for a table, to run or to build on. A value that does not fit its column's type is NULL.</summary>
    /// <param name="xpath">Selects the rows' nodes.</param>
    /// <param name="columns">The columns, at least one.</param>
    /// <param name="variables">Values for <c>$name</c>, which become parameters.</param>
    /// <param name="document">The name of one document to query. By default all are queried.</param>
    /// <param name="options">Namespaces, limits and more.</param>
    /// <param name="translation">What kind of SQL to write.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public Task<SqlTranslation> TranslateTableAsync(
        string xpath,
        IEnumerable<XPathColumn> columns,
        object? variables = null,
        string? document = null,
        QueryOptions? options = null,
        TranslationOptions? translation = null,
        CancellationToken cancellationToken = default
    ) =>
        TranslateRequestAsync(
            TableRequest(StatementKind.View, xpath, columns, variables, document, options),
            translation,
            cancellationToken
        );

    /// <inheritdoc cref="QueryAsync{T}"/>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public IEnumerable<T> Query<[DynamicallyAccessedMembers(RowMapper.Kept)] T>(
        string xpath,
        object columns,
        object? variables = null,
        string? document = null,
        QueryOptions? options = null
    ) => QueryAsync<T>(xpath, columns, variables, document, options).ToBlockingEnumerable();

    /// <inheritdoc cref="ReadTableAsync"/>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public DbDataReader ReadTable(
        string xpath,
        IEnumerable<XPathColumn> columns,
        object? variables = null,
        string? document = null,
        QueryOptions? options = null
    ) => Blocking.Wait(ReadTableAsync(xpath, columns, variables, document, options));

    /// <inheritdoc cref="InferColumnsAsync"/>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public IReadOnlyList<XPathColumn> InferColumns(
        string xpath,
        object? variables = null,
        string? document = null,
        QueryOptions? options = null
    ) => Blocking.Wait(InferColumnsAsync(xpath, variables, document, options));

    /// <inheritdoc cref="FindViolationsAsync"/>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public IReadOnlyList<DependencyViolation> FindViolations(
        string xpath,
        IEnumerable<string> keys,
        string value,
        object? variables = null,
        QueryOptions? options = null
    ) => Blocking.Wait(FindViolationsAsync(xpath, keys, value, variables, options));

    /// <inheritdoc cref="CheckDependencyAsync"/>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public DependencyReport CheckDependency(
        string xpath,
        IEnumerable<string> keys,
        string value,
        object? variables = null,
        QueryOptions? options = null
    ) => Blocking.Wait(CheckDependencyAsync(xpath, keys, value, variables, options));

    /// <inheritdoc cref="TranslateTableAsync"/>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public SqlTranslation TranslateTable(
        string xpath,
        IEnumerable<XPathColumn> columns,
        object? variables = null,
        string? document = null,
        QueryOptions? options = null,
        TranslationOptions? translation = null
    ) => Blocking.Wait(TranslateTableAsync(xpath, columns, variables, document, options, translation));

    /// <inheritdoc cref="FindLeftOutAsync"/>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public IReadOnlyList<LeftOut> FindLeftOut(
        string xpath,
        IEnumerable<XPathColumn> columns,
        object? variables = null,
        string? document = null,
        QueryOptions? options = null
    ) => Blocking.Wait(FindLeftOutAsync(xpath, columns, variables, document, options));

    /// <summary>A request for a table's nodes. A sorted table can have any node on its page, so paging is dropped.</summary>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    private QueryRequest NodeRequest(string xpath, object? variables, string? document, QueryOptions? options) =>
        Request(
            StatementKind.Content,
            xpath,
            variables,
            document,
            options is { OrderBy: [_, ..] } ? options with { OrderBy = null, Limit = null, Offset = 0 } : options
        ) with
        {
            NeedsNodes = true,
        };

    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    private QueryRequest TableRequest(
        StatementKind kind,
        string xpath,
        IEnumerable<XPathColumn> columns,
        object? variables,
        string? document,
        QueryOptions? options
    )
    {
        ArgumentNullException.ThrowIfNull(columns);
        XPathColumn[] list = [.. columns];
        if (list.Length is 0 or > XPathColumn.MostInTable)
            throw new ArgumentException($"a table needs 1 to {XPathColumn.MostInTable} columns");
        if (
            list.Any(column =>
                !StoredText.IsValid(column.Name) || (column.Separator?.Length > 0 && !StoredText.IsValid(column.Separator))
            )
        )
            throw new ArgumentException("a column's name cannot be empty, and neither it nor a separator can hold NUL");
        if (
            list.GroupBy(column => column.Name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(group => group.Count() > 1) is
            { } twice
        )
            throw new ArgumentException($"more than one column is named '{twice.Key}'");
        return Request(kind, xpath, variables, document, options) with { Columns = list, NeedsNodes = true };
    }

    private async Task<TableReader> StartTableAsync(QueryRequest request, CancellationToken cancellationToken) =>
        new(
            await sessions.StartAsync("table", request, cancellationToken).ConfigureAwait(false),
            place => sessions.StartAsync("query", place, cancellationToken)
        );

    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    private QueryRequest DependencyRequest(
        string xpath,
        IEnumerable<string> keys,
        string value,
        object? variables,
        QueryOptions? options
    ) =>
        keys.ToArray() is [_, ..] parts
            ? TableRequest(StatementKind.Violations, xpath, DependencyCheck.Columns(parts, value), variables, null, options)
            : throw new ArgumentException("a dependency needs at least one key", nameof(keys));
}
