using System.Diagnostics.CodeAnalysis;
using XPathSql.Querying;
using XPathSql.Translator.Statements;
using XPathSql.Writing;

namespace XPathSql;

public partial class XmlStore
{
    /// <summary>
    /// Changes the nodes that an expression selects, in all the documents or in none, and returns their number. The nodes and
    /// their new values are found before anything changes.
    /// </summary>
    /// <param name="xpath">Selects the nodes.</param>
    /// <param name="change">What to do to each.</param>
    /// <param name="variables">Values for <c>$name</c>, here and in a new value: an object's properties or a dictionary.</param>
    /// <param name="document">The name of one document to change. By default all are searched.</param>
    /// <param name="options">Namespaces, a limit and more. The timeout is for finding the nodes.</param>
    /// <param name="cancellationToken">Stops the call, which then changes nothing.</param>
    /// <exception cref="DocumentException">The change does not fit a node, or would leave a document ill-formed.</exception>
    /// <exception cref="ArgumentException">The fragment or the name is not well-formed.</exception>
    /// <example><code>
    /// await store.UpdateAsync("//book[@id = $id]/price", XmlChange.Set(". * 1.1"), new { id = "b1" });
    /// </code></example>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public Task<long> UpdateAsync(
        string xpath,
        XmlChange change,
        object? variables = null,
        string? document = null,
        QueryOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        var request = Targets.Request(Request(StatementKind.Targets, xpath, variables, document, options), change);
        return sessions.RunAsync(
            "update",
            xpath,
            (store, sql) => new Update(sql, store.Queries, request, change).RunAsync(),
            cancellationToken
        );
    }

    /// <summary>
    /// Lists the nodes that <see cref="UpdateAsync"/> would change, and writes nothing. It throws the errors that the update
    /// would, except for a clash of attributes or prefixes on one element.
    /// </summary>
    /// <inheritdoc cref="UpdateAsync" path="/param"/>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public Task<IReadOnlyList<UpdateTarget>> PreviewUpdateAsync(
        string xpath,
        XmlChange change,
        object? variables = null,
        string? document = null,
        QueryOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        var request = Targets.Request(Request(StatementKind.Targets, xpath, variables, document, options), change);
        return InspectAsync(
            "preview",
            (store, sql) => new Update(sql, store.Queries, request, change).PreviewAsync(),
            cancellationToken
        );
    }

    /// <inheritdoc cref="UpdateAsync"/>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public long Update(
        string xpath,
        XmlChange change,
        object? variables = null,
        string? document = null,
        QueryOptions? options = null
    ) => Blocking.Wait(UpdateAsync(xpath, change, variables, document, options));

    /// <inheritdoc cref="PreviewUpdateAsync"/>
    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public IReadOnlyList<UpdateTarget> PreviewUpdate(
        string xpath,
        XmlChange change,
        object? variables = null,
        string? document = null,
        QueryOptions? options = null
    ) => Blocking.Wait(PreviewUpdateAsync(xpath, change, variables, document, options));
}
