using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using XPathSql.Catalog;
using XPathSql.Providers;
using XPathSql.Querying;
using XPathSql.Schemas;
using XPathSql.Storage;
using XPathSql.Translator;
using XPathSql.Translator.Printing;
using XPathSql.Translator.Statements;

namespace XPathSql;

public partial class XmlStore
{
    /// <summary>The nodes that an expression selects, in load order and then document order. They are streamed.</summary>
    /// <param name="xpath">An XPath 1.0 expression, evaluated from each document's root.</param>
    /// <param name="variables">
    /// Values for <c>$name</c>, as an object or a dictionary: strings, numbers, booleans, dates or lists.
    /// </param>
    /// <param name="document">The name of one document to query. By default all are queried.</param>
    /// <param name="options">Namespaces, limits and more.</param>
    /// <param name="cancellationToken">Stops the statement in the database.</param>
    /// <exception cref="ExpressionException">The expression is not valid.</exception>
    /// <example><code>
    /// await foreach (var node in store.QueryAsync("//book[@id = $ids]/title", new { ids = new[] { "b1", "b2" } }))
    ///     Console.WriteLine($"{node.Document}: {node.Value}");
    /// </code></example>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public async IAsyncEnumerable<XPathNode> QueryAsync(
        string xpath,
        object? variables = null,
        string? document = null,
        QueryOptions? options = null,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        var request = NodesRequest(xpath, variables, document, options);
        var results = await StartAsync(request, cancellationToken).ConfigureAwait(false);
        await using var closing = results.ConfigureAwait(false);
        using StringWriter xml = new(),
            value = new();
        while (await results.ReadAsync().ConfigureAwait(false))
        {
            xml.GetStringBuilder().Clear();
            value.GetStringBuilder().Clear();
            await results.WriteAsync(NodeOutput.Direct(xml, value)).ConfigureAwait(false);
            yield return new(results, xml.ToString(), value.ToString());
        }
    }

    /// <summary>
    /// The one result of an expression, converted to <typeparamref name="T"/>. A node-set gives the value of its first node, or
    /// for <c>bool</c> whether it has any node. For one result from each of several documents, use <see cref="ReadAsync"/>.
    /// </summary>
    /// <inheritdoc cref="QueryAsync(string, object?, string?, QueryOptions?, CancellationToken)" path="/param"/>
    /// <exception cref="DocumentException">There is no document of that name.</exception>
    /// <exception cref="StoreException">No document is named, and the query does not cover exactly one.</exception>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public async Task<T> EvaluateAsync<T>(
        string xpath,
        object? variables = null,
        string? document = null,
        QueryOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        var request = Request(StatementKind.Content, xpath, variables, document, (options ?? new()) with { Limit = 2 });
        var results = await StartAsync(request with { Scalar = ValueConversion.XPathTypeOf(typeof(T)) }, cancellationToken)
            .ConfigureAwait(false);
        await using var closing = results.ConfigureAwait(false);
        if (!await results.ReadAsync().ConfigureAwait(false))
            throw document is null
                ? new StoreException("there is no document to evaluate the expression on") { Code = ErrorCode.DocumentNotFound }
                : DocumentException.NotFound(document);
        var (name, value) = (results.Document, results.Scalar);
        if (await results.ReadAsync().ConfigureAwait(false))
            throw new StoreException(
                "there is one result for each of several documents; name a document, or read them all with ReadAsync"
            )
            {
                Code = ErrorCode.SeveralDocuments,
            };
        return ValueConversion.TryConvert(value, typeof(T), out var converted)
            ? (T)converted!
            : throw new DocumentException(
                name,
                $"the result '{XPathResultReader.ToText(value ?? "")}' is not {ValueConversion.Describe(typeof(T))}"
            )
            {
                Code = ErrorCode.InvalidValue,
            };
    }

    /// <summary>How many results an expression has in all the documents. Nodes are counted in the database.</summary>
    /// <inheritdoc cref="QueryAsync(string, object?, string?, QueryOptions?, CancellationToken)" path="/param"/>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public async Task<long> CountAsync(
        string xpath,
        object? variables = null,
        string? document = null,
        QueryOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        var results = await ReadAsync(xpath, XPathContent.Count, variables, document, options, cancellationToken)
            .ConfigureAwait(false);
        await using var closing = results.ConfigureAwait(false);
        await results.ReadAsync().ConfigureAwait(false);
        return Convert.ToInt64(results.Scalar, CultureInfo.InvariantCulture);
    }

    /// <summary>The results of an expression of any type: its nodes, or one value for each document.</summary>
    /// <param name="xpath">An XPath 1.0 expression, evaluated from each document's root.</param>
    /// <param name="content">What to fetch of each node.</param>
    /// <param name="variables">
    /// Values for <c>$name</c>, as an object or a dictionary: strings, numbers, booleans, dates or lists.
    /// </param>
    /// <param name="document">The name of one document to query. By default all are queried.</param>
    /// <param name="options">Namespaces, limits and more.</param>
    /// <param name="cancellationToken">Stops the statement in the database, until the reader is disposed.</param>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public Task<XPathResultReader> ReadAsync(
        string xpath,
        XPathContent content = XPathContent.Markup,
        object? variables = null,
        string? document = null,
        QueryOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        var kind = content switch
        {
            XPathContent.Location => StatementKind.Locations,
            XPathContent.Count => StatementKind.Count,
            XPathContent.Text => StatementKind.Text,
            _ => StatementKind.Content,
        };
        return StartAsync(Request(kind, xpath, variables, document, options), cancellationToken);
    }

    /// <summary>Writes a document as XML, streamed. The output equals the source as canonical XML, and has no DOCTYPE.</summary>
    /// <exception cref="DocumentException">There is no document of this name.</exception>
    public async Task ExportAsync(string name, TextWriter output, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(output);
        await ExportToAsync(name, NodeOutput.Buffered(output, null, cancellationToken), cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Writes a document as XML in UTF-8, streamed. The stream is left open.</summary>
    /// <exception cref="DocumentException">There is no document of this name.</exception>
    public async Task ExportAsync(string name, Stream output, CancellationToken cancellationToken = default)
    {
        // The writer is not flushed after a failure. That would start a web response, which could then no longer get an error
        // status.
        var writer = Utf8Writer(output);
        await ExportAsync(name, writer, cancellationToken).ConfigureAwait(false);
        await writer.FlushAsync(cancellationToken).ConfigureAwait(false);
    }

    /// <summary>The SQL for an expression, to run or to build on with ADO.NET, Dapper or EF Core.</summary>
    /// <param name="xpath">An XPath 1.0 expression, evaluated from each document's root.</param>
    /// <param name="variables">Values for <c>$name</c>, which become parameters.</param>
    /// <param name="document">The name of one document to query. By default all are queried.</param>
    /// <param name="options">Namespaces, limits and more.</param>
    /// <param name="translation">What kind of SQL to write.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public Task<SqlTranslation> TranslateAsync(
        string xpath,
        object? variables = null,
        string? document = null,
        QueryOptions? options = null,
        TranslationOptions? translation = null,
        CancellationToken cancellationToken = default
    ) =>
        TranslateRequestAsync(
            Request(StatementKind.Listing, xpath, variables, document, options),
            translation,
            cancellationToken
        );

    /// <summary>The SQL for an expression, made without a connection. It works on any store of this name and schema.</summary>
    /// <param name="dialect">The database to write for.</param>
    /// <param name="xpath">An XPath 1.0 expression, evaluated from each document's root.</param>
    /// <param name="variables">Values for <c>$name</c>, which become parameters.</param>
    /// <param name="store">The store's name and schema.</param>
    /// <param name="options">Namespaces, limits and more.</param>
    /// <param name="translation">What kind of SQL to write. It cannot be specialized or explained.</param>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public static SqlTranslation TranslateFor(
        SqlDialect dialect,
        string xpath,
        object? variables = null,
        XmlStoreOptions? store = null,
        QueryOptions? options = null,
        TranslationOptions? translation = null
    )
    {
        store = Validated(store);
        var provider = ProviderList.For(dialect);
        var request = QueryRequest.Create(
            StatementKind.Listing,
            xpath,
            variables,
            null,
            QueryOptions.Combine(options, store.QueryDefaults)
        );
        var target = QueryPlanner.Target(
            provider.Dialect,
            store.Name,
            SchemaRegistry.Find(store.Schema ?? "") ?? SchemaRegistry.Default
        );
        var format = (translation ??= new()).StoreFormat;
        if (format is < 1 or > StoreFormat.Newest)
            throw new ArgumentException($"a store's format is from 1 to {StoreFormat.Newest}", nameof(translation));
        if (format < KeyTable.FirstFormat && xpath.Contains("generate-id", StringComparison.Ordinal))
            request.Options.OnHint?.Invoke(
                "in a store of format 3 this SQL gives other keys than generate-id() for a document that has changed; "
                    + $"for such a store use {ApiName.Of("TranslationOptions.StoreFormat = {0}", "3")}"
            );
        var bound = request.Bind(null);
        foreach (var hint in Hints.OnComparisons(bound.Main))
            request.Options.OnHint?.Invoke(hint);
        return QueryPlanner.Translate(
            bound,
            target with
            {
                Distributed = store.Distributed,
                DatabaseSchema = provider.SchemaOf(store),
                IsForAnyStore = true,
                Format = format,
            },
            request.Selection,
            translation
        );
    }

    /// <inheritdoc cref="QueryAsync(string, object?, string?, QueryOptions?, CancellationToken)"/>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public IEnumerable<XPathNode> Query(
        string xpath,
        object? variables = null,
        string? document = null,
        QueryOptions? options = null
    ) => QueryAsync(xpath, variables, document, options).ToBlockingEnumerable();

    /// <inheritdoc cref="EvaluateAsync"/>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public T Evaluate<T>(string xpath, object? variables = null, string? document = null, QueryOptions? options = null) =>
        Blocking.Wait(EvaluateAsync<T>(xpath, variables, document, options));

    /// <inheritdoc cref="CountAsync"/>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public long Count(string xpath, object? variables = null, string? document = null, QueryOptions? options = null) =>
        Blocking.Wait(CountAsync(xpath, variables, document, options));

    /// <inheritdoc cref="ReadAsync"/>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public XPathResultReader Read(
        string xpath,
        XPathContent content = XPathContent.Markup,
        object? variables = null,
        string? document = null,
        QueryOptions? options = null
    ) => Blocking.Wait(ReadAsync(xpath, content, variables, document, options));

    /// <inheritdoc cref="ExportAsync(string, TextWriter, CancellationToken)"/>
    public void Export(string name, TextWriter output)
    {
        ArgumentNullException.ThrowIfNull(output);
        Blocking.Wait(ExportToAsync(name, NodeOutput.Direct(output, null), default));
    }

    /// <inheritdoc cref="ExportAsync(string, Stream, CancellationToken)"/>
    public void Export(string name, Stream output)
    {
        var writer = Utf8Writer(output);
        Export(name, writer);
        writer.Flush();
    }

    /// <inheritdoc cref="TranslateAsync"/>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public SqlTranslation Translate(
        string xpath,
        object? variables = null,
        string? document = null,
        QueryOptions? options = null,
        TranslationOptions? translation = null
    ) => Blocking.Wait(TranslateAsync(xpath, variables, document, options, translation));

    private static StreamWriter Utf8Writer(Stream output) => new(output, new UTF8Encoding(false), 1 << 16, leaveOpen: true);

    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    private QueryRequest Request(StatementKind kind, string xpath, object? variables, string? document, QueryOptions? options) =>
        QueryRequest.Create(kind, xpath, variables, document, QueryOptions.Combine(options, sessions.Options.QueryDefaults));

    private Task<SqlTranslation> TranslateRequestAsync(
        QueryRequest request,
        TranslationOptions? options,
        CancellationToken cancellationToken
    ) =>
        sessions.RunAsync(
            "translate",
            request.XPath,
            (store, _) => store.Queries.Planner.TranslateAsync(request, options ?? new(), cancellationToken),
            cancellationToken
        );

    private async Task ExportToAsync(string name, NodeOutput output, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(name);
        var results = await StartAsync(QueryRequest.Create(StatementKind.Content, "/", name, null), cancellationToken, "export")
            .ConfigureAwait(false);
        await using var closing = results.ConfigureAwait(false);
        if (!await results.ReadAsync().ConfigureAwait(false))
            throw DocumentException.NotFound(name);
        await results.WriteAsync(output).ConfigureAwait(false);
        await output.SendAsync().ConfigureAwait(false);
    }

    private async Task<XPathResultReader> StartAsync(
        QueryRequest request,
        CancellationToken cancellationToken,
        string operation = "query"
    )
    {
        var query = await sessions.StartAsync(operation, request, cancellationToken).ConfigureAwait(false);
        return new(
            query,
            ResultCursor.For(query),
            request.Kind == StatementKind.Count ? new() : new(request.Options.Limit, query.Prepared.Plan.Skipped)
        );
    }

    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    private QueryRequest NodesRequest(string xpath, object? variables, string? document, QueryOptions? options) =>
        Request(StatementKind.Content, xpath, variables, document, options) with
        {
            NeedsNodes = true,
        };
}
