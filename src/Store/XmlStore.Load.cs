using System.Runtime.CompilerServices;
using System.Xml;
using XPathSql.Sessions;
using XPathSql.Shredder;
using XPathSql.Shredder.Sources;
using XPathSql.Writing;

namespace XPathSql;

public partial class XmlStore
{
    /// <summary>Stores one file, which may be compressed, wholly or not at all.</summary>
    /// <exception cref="DocumentException">The document cannot be read, or its name is taken.</exception>
    /// <exception cref="StoreException">The database failed.</exception>
    public Task<LoadOutcome> LoadAsync(string path, LoadOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        var name = options?.Name ?? path.Replace(Path.DirectorySeparatorChar, '/');
        return LoadOneAsync(DocumentInput.FromFile(path, name), options, cancellationToken);
    }

    /// <summary>
    /// Stores one document under a name, wholly or not at all. The source is left open. The asynchronous method reads the source
    /// asynchronously (an <c>XmlReader</c> only if its settings allow). It reads the first few megabytes before it takes any
    /// lock.
    /// </summary>
    /// <exception cref="DocumentException">The document cannot be read, or its name is taken.</exception>
    /// <exception cref="StoreException">The database failed.</exception>
    public Task<LoadOutcome> LoadAsync(
        Stream source,
        string name,
        LoadOptions? options = null,
        CancellationToken cancellationToken = default
    ) => LoadArrivingAsync(ArrivingInput.Of(Required(source, name), name), options, cancellationToken);

    /// <inheritdoc cref="LoadAsync(Stream, string, LoadOptions?, CancellationToken)"/>
    public Task<LoadOutcome> LoadAsync(
        TextReader source,
        string name,
        LoadOptions? options = null,
        CancellationToken cancellationToken = default
    ) => LoadArrivingAsync(ArrivingInput.Of(Required(source, name), name), options, cancellationToken);

    /// <inheritdoc cref="LoadAsync(Stream, string, LoadOptions?, CancellationToken)"/>
    public Task<LoadOutcome> LoadAsync(
        XmlReader source,
        string name,
        LoadOptions? options = null,
        CancellationToken cancellationToken = default
    ) => LoadArrivingAsync(ArrivingInput.Of(Required(source, name), name), options, cancellationToken);

    /// <summary>
    /// Stores the documents in files, folders, compressed files and archives, each wholly or not at all; <c>-</c> is standard
    /// input. A document that fails is reported, and the load goes on. Documents are committed in groups, so a load that is
    /// stopped keeps those whose outcomes it has reported.
    /// </summary>
    /// <exception cref="StoreException">The database failed.</exception>
    public async Task<LoadSummary> LoadAllAsync(
        IEnumerable<string> paths,
        LoadOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(paths);
        string[] all = [.. paths];
        var many = ForMany(options, isOneFile: all.Length == 1);
        return await RunLoadAsync(
                (_, reporter) =>
                {
                    if (many.Progress is not null)
                        reporter.TotalBytes = new InputFinder(many.Include, reporter.Shredding, cancellationToken).Measure(all);
                    return Task.FromResult(
                        BackgroundInputs.Of(stop => new InputFinder(many.Include, reporter.Shredding, stop).Find(all, many.Name))
                    );
                },
                many,
                reporter => reporter.Summary,
                cancellationToken
            )
            .ConfigureAwait(false);
    }

    /// <summary>
    /// Stores the documents that a query on the store's own database returns, like <see cref="LoadAllAsync"/>. The query has two
    /// columns: a name, and the XML as text, bytes or <c>xml</c>. All its rows go to a temporary file first.
    /// </summary>
    /// <example><code>await store.LoadFromSqlAsync("SELECT id, body FROM messages");</code></example>
    /// <exception cref="StoreException">The query or the database failed.</exception>
    public async Task<LoadSummary> LoadFromSqlAsync(
        string sql,
        LoadOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(sql);
        using var rows = new SqlRows();
        return await RunLoadAsync(
                async (store, reporter) =>
                {
                    await rows.FetchAsync(store.Database.With(cancellationToken), sql).ConfigureAwait(false);
                    reporter.TotalBytes = rows.Length;
                    return BackgroundInputs.Of(stop =>
                        rows.Documents().SelectMany(new InputFinder([], reporter.Shredding, stop).Split)
                    );
                },
                ForMany(options),
                reporter => reporter.Summary,
                cancellationToken
            )
            .ConfigureAwait(false);
    }

    /// <summary>
    /// Stores documents as they arrive, in groups, like <see cref="LoadAllAsync"/>. A group waits at most a second for a slow
    /// sequence. If the sequence throws, the documents that it has given are stored first. The sequence must not use the store's
    /// connection.
    /// </summary>
    /// <example><code>await store.LoadDocumentsAsync(messages.Select(each => new NamedXml(each.Id, each.Body)));</code></example>
    /// <exception cref="StoreException">The database failed.</exception>
    public Task<LoadSummary> LoadDocumentsAsync(
        IAsyncEnumerable<NamedXml> documents,
        LoadOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(documents);
        return RunLoadAsync(
            (_, reporter) => Task.FromResult(Inputs(reporter, default)),
            ForMany(options),
            reporter => reporter.Summary,
            cancellationToken
        );

        async IAsyncEnumerable<DocumentInput> Inputs(LoadReporter reporter, [EnumeratorCancellation] CancellationToken stop)
        {
            var finder = new InputFinder([], reporter.Shredding, stop);
            await foreach (var document in documents.WithCancellation(stop).ConfigureAwait(false))
            {
                foreach (var input in finder.Split(document.Open()))
                {
                    yield return input;
                    if (input.HoldsSource)
                        await input.Released.WaitAsync(stop).ConfigureAwait(false);
                }
            }
        }
    }

    /// <summary>Stores a document that is in a string, wholly or not at all. Any encoding that it declares is ignored.</summary>
    /// <exception cref="DocumentException">The document is not well-formed, or its name is taken.</exception>
    /// <exception cref="StoreException">The database failed.</exception>
    public Task<LoadOutcome> LoadXmlAsync(
        string xml,
        string name,
        LoadOptions? options = null,
        CancellationToken cancellationToken = default
    ) => LoadOneAsync(new NamedXml(name, xml).Open(), options, cancellationToken);

    /// <inheritdoc cref="LoadFromSqlAsync"/>
    public LoadSummary LoadFromSql(string sql, LoadOptions? options = null) => Blocking.Wait(LoadFromSqlAsync(sql, options));

    /// <inheritdoc cref="LoadXmlAsync"/>
    public LoadOutcome LoadXml(string xml, string name, LoadOptions? options = null) =>
        Blocking.Wait(LoadXmlAsync(xml, name, options));

    /// <inheritdoc cref="LoadAsync(string, LoadOptions?, CancellationToken)"/>
    public LoadOutcome Load(string path, LoadOptions? options = null) => Blocking.Wait(LoadAsync(path, options));

    /// <inheritdoc cref="LoadAsync(Stream, string, LoadOptions?, CancellationToken)"/>
    public LoadOutcome Load(Stream source, string name, LoadOptions? options = null) =>
        Blocking.Wait(LoadOneAsync(DocumentInput.FromStream(Required(source, name), name), options, default));

    /// <inheritdoc cref="LoadAsync(Stream, string, LoadOptions?, CancellationToken)"/>
    public LoadOutcome Load(TextReader source, string name, LoadOptions? options = null) =>
        Blocking.Wait(LoadOneAsync(DocumentInput.FromTextReader(Required(source, name), name), options, default));

    /// <inheritdoc cref="LoadAsync(Stream, string, LoadOptions?, CancellationToken)"/>
    public LoadOutcome Load(XmlReader source, string name, LoadOptions? options = null) =>
        Blocking.Wait(LoadOneAsync(DocumentInput.FromXmlReader(Required(source, name), name), options, default));

    /// <inheritdoc cref="LoadAllAsync"/>
    public LoadSummary LoadAll(IEnumerable<string> paths, LoadOptions? options = null) =>
        Blocking.Wait(LoadAllAsync(paths, options));

    private static T Required<T>(T source, string name)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(name);
        return source;
    }

    private static LoadOptions ForMany(LoadOptions? options, bool isOneFile = false) =>
        options switch
        {
            { Concatenated: true, SplitAt: not null } => throw new ArgumentException(
                "a file is split either into documents or at an element, not both",
                nameof(options)
            ),
            { SplitAt: { } name } when !XmlNames.IsLocalName(name) => throw new ArgumentException(
                $"'{name}' is not an element's name without its prefix, to split at",
                nameof(options)
            ),
            { Name: not null } when !isOneFile || !options.Splits => throw new ArgumentException(
                "a name can be given to one document only",
                nameof(options)
            ),
            _ => options ?? new(),
        };

    private async Task<LoadOutcome> LoadArrivingAsync(
        ArrivingInput input,
        LoadOptions? options,
        CancellationToken cancellationToken
    )
    {
        using (input)
        {
            // A document that will be skipped is not read.
            var isWanted =
                input.IsAtHand
                || options?.IfExists != ExistingDocument.Skip
                || !await ContainsAsync(input.Name, cancellationToken).ConfigureAwait(false);
            var document = await input.OpenAsync(readAhead: isWanted, cancellationToken).ConfigureAwait(false);
            return await LoadOneAsync(document, options, cancellationToken).ConfigureAwait(false);
        }
    }

    private Task<LoadOutcome> LoadOneAsync(DocumentInput input, LoadOptions? options, CancellationToken cancellationToken) =>
        RunLoadAsync(
            (_, reporter) =>
            {
                reporter.TotalBytes = input.Length;
                return Task.FromResult(InputQueue.One(input));
            },
            options is { Splits: true }
                ? throw new ArgumentException(
                    "a file that is split has many documents; load it with LoadAllAsync",
                    nameof(options)
                )
                : (options ?? new()) with
                {
                    Jobs = 1,
                },
            reporter =>
                reporter.Latest?.Error switch
                {
                    // When a materialized table refuses the rows, the document is not at fault.
                    { Code: ErrorCode.Conflict } error => throw new StoreException(
                        error.Message,
                        error.InnerException?.InnerException
                    )
                    {
                        Code = ErrorCode.Conflict,
                    },
                    { } error => throw error,
                    null => reporter.Latest!,
                },
            cancellationToken
        );

    private Task<T> RunLoadAsync<T>(
        Func<StoreSession, LoadReporter, Task<IAsyncEnumerable<DocumentInput>>> list,
        LoadOptions options,
        Func<LoadReporter, T> result,
        CancellationToken cancellationToken
    ) =>
        sessions.RunAsync(
            "load",
            null,
            async (store, _) =>
            {
                if (options.Jobs < 1)
                    throw new ArgumentException("the number of jobs must be 1 or more", nameof(options));
                var reporter = new LoadReporter(options);
                var canStarve = store.Database.CanStarveWriters;
                var bound = GroupSize.BoundOf(options, hasWaitingWriters: canStarve && sessions.IsShared);
                var queue = new InputQueue(await list(store, reporter).ConfigureAwait(false))
                {
                    Bound = bound,
                    Turns = canStarve && bound is not null ? new() : null,
                };
                await using var closing = queue.ConfigureAwait(false);
                var level = sessions.Options.ProxyLevel ?? store.Header.ProxyLevel;
                await new Loader(store.Database, new(store.Schema, level, options, queue, reporter))
                    .RunAsync(cancellationToken)
                    .ConfigureAwait(false);
                return result(reporter);
            },
            cancellationToken
        );
}
