using System.Xml;
using XPathSql.Catalog;
using XPathSql.Loading;
using XPathSql.Shredder;
using XPathSql.Shredder.Sources;

namespace XPathSql;

public sealed partial class XmlStore
{
    /// <summary>Stores one file, which may be gzipped, wholly or not at all.</summary>
    /// <exception cref="DocumentException">The document cannot be read, or its name is taken.</exception>
    /// <exception cref="StoreException">The database failed.</exception>
    public Task<LoadOutcome> LoadAsync(string path, LoadOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        var name = options?.Name ?? path.Replace(Path.DirectorySeparatorChar, '/');
        return LoadOneAsync(DocumentInput.FromFile(path, name), options, cancellationToken);
    }

    /// <summary>
    /// Stores one document under a name, wholly or not at all. Its source is left open. The asynchronous form reads it
    /// asynchronously (an <c>XmlReader</c> if its settings allow), and has its first few megabytes before it takes any lock.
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
    /// Stores the documents in files, folders, gzip files and zip archives, each wholly or not at all; <c>-</c> is standard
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
        options ??= new();
        if (options.Name is not null)
            throw new ArgumentException("a name can be given to one document only", nameof(options));
        var inputs = InputFinder.Find([.. paths], options.Include, Shredding(options));
        return (await RunLoadAsync(inputs, options, cancellationToken).ConfigureAwait(false)).Summary;
    }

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

    private static ShredOptions Shredding(LoadOptions options) =>
        new()
        {
            StripWhitespace = options.StripWhitespace,
            DtdPath = options.DtdPath,
            EncodingName = options.EncodingName,
            AllowExternalEntities = options.AllowExternalEntities,
            Limits = options.Limits.ForShredder(),
        };

    private static long? TotalLength(IEnumerable<DocumentInput> inputs, CancellationToken cancellationToken)
    {
        long? total = 0;
        foreach (var input in inputs)
        {
            cancellationToken.ThrowIfCancellationRequested();
            total += input.Length;
        }

        return total;
    }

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
                || (
                    await Database
                        .ReadAsync(
                            () => new DocumentTable(Database, Schema).FindAsync([input.Name], cancellationToken),
                            cancellationToken
                        )
                        .ConfigureAwait(false)
                ).Count == 0;
            var document = await input.OpenAsync(readAhead: isWanted, cancellationToken).ConfigureAwait(false);
            return await LoadOneAsync(document, options, cancellationToken).ConfigureAwait(false);
        }
    }

    private async Task<LoadOutcome> LoadOneAsync(DocumentInput input, LoadOptions? options, CancellationToken cancellationToken)
    {
        var reporter = await RunLoadAsync([input], (options ?? new()) with { Jobs = 1 }, cancellationToken).ConfigureAwait(false);
        var outcome = reporter.Latest!;
        return outcome.Error is { } error ? throw error : outcome;
    }

    private async Task<LoadReporter> RunLoadAsync(
        IEnumerable<DocumentInput> inputs,
        LoadOptions options,
        CancellationToken cancellationToken
    )
    {
        if (options.Jobs < 1)
            throw new ArgumentException("the number of jobs must be 1 or more", nameof(options));
        var reporter = new LoadReporter(options, options.Progress is null ? null : TotalLength(inputs, cancellationToken));
        using var queue = new InputQueue(inputs);
        var plan = new LoadPlan(Schema, proxyLevel, options, Shredding(options), queue, reporter);
        await new Loader(Database, plan).RunAsync(cancellationToken).ConfigureAwait(false);
        return reporter;
    }
}
