using System.Diagnostics;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Printing;
using XPathSql.Translator.Sql;
using XPathSql.Translator.Statements;

namespace XPathSql.Querying;

/// <summary>Finds or makes the plan for a request, from the catalogue that was last read.</summary>
internal sealed class QueryPlanner(Database database, QueryCatalog catalog)
{
    public static PlanTarget Target(Dialect dialect, string store, Schema schema) => new(dialect, store, schema.Navigate);

    public static SqlTranslation Translate(
        BoundRequest bound,
        PlanTarget target,
        DocumentSelection selection,
        TranslationOptions options
    ) => Describe(bound.Translate(target with { Standalone = true }, selection, PrefixOf(options)), options);

    public PlanTarget Target(QueryOptions? options = null)
    {
        var (style, header) = (options?.Style ?? default, catalog.Current?.Header ?? catalog.Opened);
        var target = Target(database.Provider.Dialect, database.Store, header.Schema);
        return target with
        {
            DatabaseSchema = database.DatabaseSchema,
            Catalog = style.HasFlag(PlanStyle.Portable) ? null : catalog.Current?.Catalog,
            Format = header.Format,
            HasTextIndex = header.Indexes.Has(StoreIndex.Text),
            IsReordered = header.IsReordered,
            Distributed = header.Distributed,
            Optimize = !style.HasFlag(PlanStyle.NoRewrites),
            Standalone = style.HasFlag(PlanStyle.Standalone),
            Costs = options?.Costs?.Invoke(target.Costs) ?? target.Costs,
        };
    }

    /// <summary>Makes SQL for others to run. It has no generation guard, and as few custom functions as possible.</summary>
    public async Task<SqlTranslation> TranslateAsync(
        QueryRequest request,
        TranslationOptions options,
        CancellationToken cancellationToken
    )
    {
        if (options.Specialized)
            await catalog.RefreshAsync(cancellationToken).ConfigureAwait(false);
        return await TranslateAsync(await BindAsync(request, cancellationToken).ConfigureAwait(false), options, cancellationToken)
            .ConfigureAwait(false);
    }

    /// <summary>The same for a request that <see cref="BindAsync"/> has bound.</summary>
    public async Task<SqlTranslation> TranslateAsync(
        BoundRequest bound,
        TranslationOptions options,
        CancellationToken cancellationToken
    )
    {
        var request = bound.Request;
        var target = Target(request.Options) with
        {
            Catalog = options.Specialized ? catalog.Current?.Catalog : null,
            Standalone = true,
        };
        var selection = options.Specialized
            ? await SelectAsync(request, cancellationToken).ConfigureAwait(false)
            : request.Selection;
        var translation = Describe(
            await PlanAsync(bound, target, selection, PrefixOf(options), cancellationToken).ConfigureAwait(false),
            options
        );
        if (options.Explain)
            translation.DatabasePlan = await DatabasePlan
                .ReadAsync(database, translation, target.Distributed, cancellationToken)
                .ConfigureAwait(false);
        return translation;
    }

    /// <summary>Binds a request, for a caller that plans it in another way. Any hints go to the request's receiver.</summary>
    public async Task<BoundRequest> BindAsync(QueryRequest request, CancellationToken cancellationToken)
    {
        if (request.Options.OnHint is not null)
            await catalog.RefreshAsync(cancellationToken).ConfigureAwait(false);
        var declared = await DeclarationsAsync(request, request.UnboundPrefixes(), cancellationToken).ConfigureAwait(false);
        var bound = Bind(request, declared);
        foreach (var hint in await HintsAsync(request, bound, cancellationToken).ConfigureAwait(false))
            request.Options.OnHint?.Invoke(hint);
        return bound;
    }

    public async Task<PreparedQuery> PrepareAsync(QueryRequest request, CancellationToken cancellationToken)
    {
        var cache = catalog.Current ?? throw new UnreachableException();

        // A materialized table's statement has no guard. Its rows must be written even if another writer has added paths since.
        var selection = await SelectAsync(request, cancellationToken).ConfigureAwait(false) with
        {
            Generation = request.Kind == StatementKind.Stored ? null : cache.Catalog.Generation,
        };
        var key = request.Key;
        var needed = key.Contains(':', StringComparison.Ordinal) ? cache.Prefixes.GetOrAdd(key, request.UnboundPrefixes) : [];

        // The documents' prefixes can change within a generation, so they are read each time and are part of the key.
        var declared = await DeclarationsAsync(request, needed, cancellationToken).ConfigureAwait(false);
        if (
            declared is { Count: 0 }
            && !await catalog.HasDocumentAsync(Target(), request.Selection, cancellationToken).ConfigureAwait(false)
        )
            return await UnsharedAsync(request.Bind(null, anyPrefix: true), selection with { IsEmpty = true })
                .ConfigureAwait(false);
        if (declared is not null)
            key += string.Concat(
                declared.SelectMany(prefix => prefix.Select(uri => $"\0{prefix.Key}={uri}")).Order(StringComparer.Ordinal)
            );
        var template = cache.Templates.GetOrAdd(key, () => RequestTemplate.TryBind(request, cache.Header.Schema, declared));
        var prepared =
            template is not null
            && QueryRequest.Reporting(request.XPath, () => template.Slots.Arguments(request.Variables)) is { } arguments
                ? await SharedAsync(template, arguments).ConfigureAwait(false)
                : await UnsharedAsync(Bind(request, declared), selection).ConfigureAwait(false);
        return prepared with { Hints = await HintsAsync(request, prepared.Bound, cancellationToken).ConfigureAwait(false) };

        // The template's arguments are followed by the document's name, the list of ids and the values of a document set.
        async ValueTask<PreparedQuery> SharedAsync(RequestTemplate template, object[] arguments)
        {
            var planKey = $"{selection.Id};{template.Slots.Signature(arguments)}{key}";
            var isKept = cache.Plans.TryGet(planKey, out var plan);
            Telemetry.CountPlan(database, isKept);
            if (plan is null)
            {
                // Some errors show only when the values are bound: an invalid pattern or date, or in an update an impossible
                // comparison.
                if (!template.Slots.AreSurelyValid(arguments) || (request.Kind == StatementKind.Targets && arguments.Length > 0))
                    _ = Bind(request, declared);
                var anyName = selection with
                {
                    Name = request.Document is null ? null : new SqlSlot(arguments.Length, SqlType.Text),
                    Ids = selection.Ids is var (_, count) ? (new SqlSlot(arguments.Length + 1, SqlType.Text), count) : null,
                    Names = request.Options.Documents?.Selection(index => new SqlSlot(
                        arguments.Length + 2 + index,
                        SqlType.Text
                    )),
                };
                plan = cache.Plans.Set(planKey, await CompileAsync(template.Fill(arguments), anyName).ConfigureAwait(false));
            }

            return new(
                request,
                plan,
                [.. arguments, request.Document ?? "", request.IdList, .. request.Options.Documents?.Values ?? []],
                selection,
                cache.Catalog
            );
        }

        async Task<PreparedQuery> UnsharedAsync(BoundRequest bound, DocumentSelection documents) =>
            new(request, await CompileAsync(bound, documents).ConfigureAwait(false), [], documents, cache.Catalog);

        async Task<CompiledPlan> CompileAsync(BoundRequest bound, DocumentSelection documents)
        {
            var target = Target(request.Options);
            var (_, statement) = await PlanAsync(bound, target, documents, CompiledPlan.ParameterPrefix, cancellationToken)
                .ConfigureAwait(false);
            return new(bound, target, documents, statement);
        }
    }

    /// <summary>Of several mistakes, one that has nothing to do with the documents' prefixes is reported first.</summary>
    private static BoundRequest Bind(QueryRequest request, ILookup<string, string>? declared)
    {
        try
        {
            return request.Bind(declared);
        }
        catch (ExpressionException) when (declared is not null)
        {
            _ = request.Bind(null, anyPrefix: true);
            throw;
        }
    }

    /// <summary>Null when values are to be written into the text.</summary>
    private static string? PrefixOf(TranslationOptions options)
    {
        if (
            options.ParameterPrefix is not [>= 'A', ..] prefix
            || !prefix.All(each => char.IsAsciiLetterOrDigit(each) || each == '_')
        )
            throw new ArgumentException(
                "a parameter prefix must be letters, digits and underscores, and not start with a digit",
                nameof(options)
            );
        return options.InlineValues ? null : prefix;
    }

    private static SqlTranslation Describe((Translation Plan, SqlStatement Statement) made, TranslationOptions options) =>
        new(made.Statement.Text, made.Statement.Parameters.ToDictionary())
        {
            Rewrites = made.Plan.Rules,
            CustomOperations = made.Plan.CustomOperations,
            Operators = options.Explain ? made.Plan.Explain() : [],
        };

    /// <summary>
    /// Plans a request. If the planner had to guess at some values, they are sampled and the request is planned again. The
    /// samples are kept for the generation.
    /// </summary>
    private async Task<(Translation Plan, SqlStatement Statement)> PlanAsync(
        BoundRequest bound,
        PlanTarget target,
        DocumentSelection documents,
        string? prefix,
        CancellationToken cancellationToken
    )
    {
        var first = bound.Translate(target, documents, prefix);
        if (first.Plan is { WantedSamples.Count: 0, WantsTextSample: false })
            return first;
        await catalog.SampleAsync(target, first.Plan.WantedSamples, cancellationToken).ConfigureAwait(false);
        if (first.Plan.WantsTextSample && target.Catalog is { } snapshot)
            await catalog.SampleTextAsync(snapshot, cancellationToken).ConfigureAwait(false);
        return bound.Translate(target, documents, prefix);
    }

    /// <summary>On a sharded store, one document is selected by its id, so that only its shard is asked.</summary>
    private async Task<DocumentSelection> SelectAsync(QueryRequest request, CancellationToken cancellationToken)
    {
        var (target, selection) = (Target(), request.Selection);
        if (!target.Distributed || !selection.IsOne)
            return selection;
        var ids = await catalog.DocumentIdsAsync(target, selection, cancellationToken).ConfigureAwait(false);
        return ids is [var id] ? selection with { Id = id } : selection;
    }

    private Task<ILookup<string, string>> RootDeclarationsAsync(QueryRequest request, CancellationToken cancellationToken) =>
        catalog.DeclarationsAsync(Target(), request.Selection with { ChecksPolicy = false }, onRoots: true, cancellationToken);

    /// <summary>
    /// The prefixes that the documents declare; null if none is needed. Only the declarations on root elements are indexed, so
    /// the others are read only if the roots lack a needed prefix.
    /// </summary>
    private async ValueTask<ILookup<string, string>?> DeclarationsAsync(
        QueryRequest request,
        string[] needed,
        CancellationToken cancellationToken
    )
    {
        if (needed.Length == 0)
            return null;
        var roots = await RootDeclarationsAsync(request, cancellationToken).ConfigureAwait(false);
        if (needed.All(roots.Contains))
            return roots;
        var all = await catalog
            .DeclarationsAsync(Target(), request.Selection with { ChecksPolicy = false }, onRoots: false, cancellationToken)
            .ConfigureAwait(false);
        return roots
            .Concat(all.Where(prefix => !roots.Contains(prefix.Key) && prefix.Key != "xml"))
            .SelectMany(prefix => prefix, (prefix, uri) => (prefix.Key, Uri: uri))
            .ToLookup(each => each.Key, each => each.Uri);
    }

    private async Task<List<string>> HintsAsync(QueryRequest request, BoundRequest bound, CancellationToken cancellationToken)
    {
        if (
            request.Options is { Strict: true } or { OnHint: null }
            || catalog.Current?.Catalog is not { } current
            || !bound.Expressions.Any(expression => Hints.AreDue(expression, current))
        )
            return [];
        var prefixes = await RootDeclarationsAsync(request, cancellationToken).ConfigureAwait(false);
        return [.. bound.Expressions.SelectMany(expression => Hints.For(expression, current, prefixes))];
    }
}
