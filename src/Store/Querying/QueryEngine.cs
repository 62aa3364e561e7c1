using System.Diagnostics;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Translator;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Planning;
using XPathSql.Translator.Sql;

namespace XPathSql.Querying;

/// <summary>
/// Plans requests for one store and starts them. Plans are made from a remembered catalogue, and each statement reads no
/// document unless the store is still at that catalogue's generation. So any row proves that the plan was right for the
/// snapshot that it ran on, and only an empty result has to ask whether to plan again.
/// </summary>
internal sealed class QueryEngine(XmlStore store)
{
    private const int MostPlans = 256;

    private readonly Dictionary<string, PreparedQuery> plans = [];
    private readonly QueryCatalog catalog = new(store.Database);

    private Database Database => store.Database;

    public static PlanTarget Target(DatabaseKind database, string store, Schema schema) =>
        new(database == DatabaseKind.Sqlite ? Dialect.Sqlite : Dialect.Postgres, store, schema.Navigate);

    /// <summary>The query, with its first row fetched.</summary>
    public async Task<RunningQuery> StartAsync(QueryRequest request, CancellationToken cancellationToken)
    {
        var running = new RunningQuery(Database, request.Options.Timeout, cancellationToken);
        try
        {
            for (var attempt = 0; ; attempt++)
            {
                // A second attempt reads the catalogue and runs the statement on one snapshot, however busy the loaders are.
                await running.BeginAsync(snapshot: attempt > 0).ConfigureAwait(false);
                if (attempt > 0 || catalog.Current is null)
                    await RefreshAsync(running.Token).ConfigureAwait(false);
                var prepared = await PrepareAsync(request, running).ConfigureAwait(false);
                if (
                    await ExecuteAsync(prepared, running).ConfigureAwait(false)
                    || await catalog.IsCurrentAsync(running.Token).ConfigureAwait(false)
                )
                {
                    prepared.Hints.ForEach(hint => request.Options.OnHint?.Invoke(hint));
                    if (
                        !running.HasRows
                        && request.Options is { Strict: false, OnHint: { } tell, DocumentPattern: { } pattern }
                        && !await catalog
                            .HasDocumentAsync(prepared.Target, request.Selection, running.Token)
                            .ConfigureAwait(false)
                    )
                        tell($"no document's name matches '{pattern}'");
                    return running;
                }
            }
        }
        catch (Exception error)
        {
            var reported = running.Explain(error);
            await running.DisposeAsync().ConfigureAwait(false);
            if (reported == error)
                throw;
            throw reported;
        }
    }

    /// <summary>A statement for others to run: with no guard on the generation, and as few custom functions as can be.</summary>
    public async Task<SqlTranslation> TranslateAsync(
        QueryRequest request,
        TranslationOptions options,
        CancellationToken cancellationToken
    )
    {
        if (options.Specialized || request.Options.OnHint is not null)
            await RefreshAsync(cancellationToken).ConfigureAwait(false);
        var (bound, _) = await BindAsync(request, cancellationToken).ConfigureAwait(false);
        var target = Target(request.Options.Style) with { Catalog = options.Specialized ? catalog.Current : null };
        var selection = options.Specialized
            ? await SelectAsync(request, cancellationToken).ConfigureAwait(false)
            : request.Selection;
        var translation = Translate(bound, target, selection, options);
        (await HintsAsync(bound, cancellationToken).ConfigureAwait(false)).ForEach(hint => request.Options.OnHint?.Invoke(hint));
        if (Database is SqliteDatabase && translation.CustomOperations.Count > 0)
            SqliteXPathFunctions.AddTo(Database.Connection);
        if (options.Explain)
            translation.DatabasePlan = await DatabasePlan
                .ReadAsync(Database, translation, target.Distributed, cancellationToken)
                .ConfigureAwait(false);
        return translation;
    }

    public static SqlTranslation Translate(
        BoundRequest bound,
        PlanTarget target,
        DocumentSelection selection,
        TranslationOptions options
    )
    {
        if (
            options.ParameterPrefix is not [>= 'A', ..] prefix
            || !prefix.All(each => char.IsAsciiLetterOrDigit(each) || each == '_')
        )
            throw new ArgumentException(
                "a parameter prefix must be letters, digits and underscores, and not start with a digit",
                nameof(options)
            );
        var (plan, statement) = bound.Translate(
            target with
            {
                Standalone = true,
            },
            selection,
            options.InlineValues ? null : prefix
        );
        return new(statement.Text, statement.Parameters.ToDictionary())
        {
            Rewrites = plan.Rules,
            CustomOperations = plan.CustomOperations,
        };
    }

    public async Task<CatalogSnapshot> RefreshAsync(CancellationToken cancellationToken)
    {
        if (catalog.Current is { } current && await catalog.IsCurrentAsync(cancellationToken).ConfigureAwait(false))
            return current;
        await ForgetAsync().ConfigureAwait(false);
        return await catalog.LoadAsync(cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Also says whether the documents' prefixes were needed, which can change within a generation.</summary>
    public async Task<(BoundRequest Bound, bool UsesDocuments)> BindAsync(
        QueryRequest request,
        CancellationToken cancellationToken
    )
    {
        try
        {
            return (request.Bind(null), false);
        }
        catch (ExpressionException) when (!request.Options.Strict)
        {
            return (request.Bind(await RootDeclarationsAsync(request, cancellationToken).ConfigureAwait(false)), true);
        }
    }

    private PlanTarget Target(PlanStyle style) =>
        Target(Database.Kind, Database.Store, store.Schema) with
        {
            Catalog = style.HasFlag(PlanStyle.Portable) ? null : catalog.Current,
            Distributed = catalog.IsDistributed ?? store.IsDistributed,
            Optimize = !style.HasFlag(PlanStyle.NoRewrites),
            Standalone = style.HasFlag(PlanStyle.Standalone),
        };

    private async Task<PreparedQuery> PrepareAsync(QueryRequest request, RunningQuery running)
    {
        var selection = await SelectAsync(request, running.Token).ConfigureAwait(false);
        var started = Stopwatch.GetTimestamp();
        var key = $"{selection.Id};{request.Options.OnHint is null};{request.Key}";
        if (!plans.TryGetValue(key, out var prepared))
        {
            var current = catalog.Current ?? throw new UnreachableException();
            var (bound, usesDocuments) = await BindAsync(request, running.Token).ConfigureAwait(false);
            var hints = await HintsAsync(bound, running.Token).ConfigureAwait(false);
            prepared = new(
                bound,
                Target(request.Options.Style),
                selection with
                {
                    Generation = current.Generation,
                },
                current,
                hints
            );
            if (plans.Count >= MostPlans)
                await ForgetAsync().ConfigureAwait(false);
            if (!usesDocuments)
                plans[key] = prepared.Kept();
        }

        running.TranslationTime += Stopwatch.GetElapsedTime(started);
        return prepared;
    }

    /// <summary>Whether the statement has read any document.</summary>
    private async Task<bool> ExecuteAsync(PreparedQuery prepared, RunningQuery running)
    {
        try
        {
            if (!prepared.NeedsRouting)
                return await running.ExecuteAsync(prepared, [prepared]).ConfigureAwait(false);
        }
        catch (Exception error)
            when (prepared is { Target.Distributed: true, Selection.Id: null } && PostgresExecution.IsRefusedByCitus(error))
        {
            prepared.NeedsRouting = true;
            await running.BeginAsync(snapshot: true).ConfigureAwait(false);
        }

        // Citus sends any statement that names one document to that document's shard as it is.
        var ids = await catalog.DocumentIdsAsync(Target(default), prepared.Selection, running.Token).ConfigureAwait(false);
        return await running.ExecuteAsync(prepared, ids.Select(prepared.For)).ConfigureAwait(false);
    }

    /// <summary>On a sharded store, one document is selected by its id, so that only its shard is asked.</summary>
    private async Task<DocumentSelection> SelectAsync(QueryRequest request, CancellationToken cancellationToken)
    {
        var (target, selection) = (Target(default), request.Selection);
        if (!target.Distributed || (selection.Name is null && selection.Glob?.AsSpan().ContainsAny('*', '?') != false))
            return selection;
        var ids = await catalog.DocumentIdsAsync(target, selection, cancellationToken).ConfigureAwait(false);
        return ids is [var id] ? selection with { Id = id } : selection;
    }

    private Task<ILookup<string, string>> RootDeclarationsAsync(QueryRequest request, CancellationToken cancellationToken) =>
        catalog.RootDeclarationsAsync(Target(default), request.Selection, cancellationToken);

    private async Task<List<string>> HintsAsync(BoundRequest bound, CancellationToken cancellationToken)
    {
        BoundExpression[] expressions = [bound.Main, .. bound.Columns];
        if (
            bound.Request.Options is { Strict: true } or { OnHint: null }
            || catalog.Current is not { } current
            || !expressions.Any(expression => Hints.AreDue(expression, current))
        )
            return [];
        var prefixes = await RootDeclarationsAsync(bound.Request, cancellationToken).ConfigureAwait(false);
        return [.. expressions.SelectMany(expression => Hints.For(expression, current, prefixes))];
    }

    private async Task ForgetAsync()
    {
        foreach (var prepared in plans.Values)
            await prepared.ReleaseAsync().ConfigureAwait(false);
        plans.Clear();
    }
}
