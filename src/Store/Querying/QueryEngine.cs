using System.Data.Common;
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
    private readonly QueryCatalog catalog = new(store.Database, store.Schema);

    private Database Database => store.Database;

    public static PlanTarget Target(DatabaseKind database, string store, Schema schema) =>
        new(database == DatabaseKind.Sqlite ? Dialect.Sqlite : Dialect.Postgres, store, schema.Navigate);

    /// <summary>The query, with its first row fetched.</summary>
    public async Task<RunningQuery> StartAsync(QueryRequest request, CancellationToken cancellationToken)
    {
        var running = new RunningQuery(Database, request.Options.Timeout, cancellationToken);
        try
        {
            PreparedQuery? prepared = null;
            for (var attempt = 0; prepared is null; attempt++)
                prepared = await TryStartAsync(request, running, isFirstAttempt: attempt == 0).ConfigureAwait(false);
            await running.HandOverAsync().ConfigureAwait(false);
            prepared.Hints.ForEach(hint => request.Options.OnHint?.Invoke(hint));
            if (
                !running.HasRows
                && request.Options is { Strict: false, OnHint: { } tell, DocumentPattern: { } pattern }
                && !await catalog.HasDocumentAsync(prepared.Target, request.Selection, running.Token).ConfigureAwait(false)
            )
                tell($"no document's name matches '{pattern}'");
            return running;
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
        var bound = request.TryBindAlone()
            ?? request.Bind(await RootDeclarationsAsync(request, cancellationToken).ConfigureAwait(false));
        var target = Target(request.Options.Style) with { Catalog = options.Specialized ? catalog.Current : null };
        var selection = options.Specialized
            ? await SelectAsync(request, cancellationToken).ConfigureAwait(false)
            : request.Selection;
        var translation = Translate(bound, target, selection, options);
        (await HintsAsync(bound, cancellationToken).ConfigureAwait(false)).ForEach(hint => request.Options.OnHint?.Invoke(hint));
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
        plans.Clear();
        return await catalog.LoadAsync(cancellationToken).ConfigureAwait(false);
    }

    private PlanTarget Target(PlanStyle style) =>
        Target(Database.Kind, Database.Store, store.Schema) with
        {
            Catalog = style.HasFlag(PlanStyle.Portable) ? null : catalog.Current,
            Distributed = catalog.IsDistributed ?? store.IsDistributed,
            Optimize = !style.HasFlag(PlanStyle.NoRewrites),
            Standalone = style.HasFlag(PlanStyle.Standalone),
        };

    /// <summary>Null when the plan turns out to be for another generation, or the server has lost its compiled form.</summary>
    private async Task<PreparedQuery?> TryStartAsync(QueryRequest request, RunningQuery running, bool isFirstAttempt)
    {
        await running.BeginAsync().ConfigureAwait(false);
        var refreshes = !isFirstAttempt || catalog.Current is null;
        if (refreshes)
            await RefreshAsync(running.Token).ConfigureAwait(false);
        var prepared = await PrepareAsync(request, running).ConfigureAwait(false);
        try
        {
            // With the catalogue and the statement on one snapshot, there is an answer however busy the loaders are.
            return
                await ExecuteAsync(prepared, running).ConfigureAwait(false)
                || (refreshes && running.HasSnapshot && !prepared.Target.Distributed)
                || await catalog.IsCurrentAsync(running.Token).ConfigureAwait(false)
                ? prepared
                : null;
        }
        catch (DbException error) when (isFirstAttempt && PostgresErrors.IsLostStatement(error))
        {
            return null;
        }
    }

    private async Task<PreparedQuery> PrepareAsync(QueryRequest request, RunningQuery running)
    {
        var selection = await SelectAsync(request, running.Token).ConfigureAwait(false);
        var started = Stopwatch.GetTimestamp();
        var key = $"{selection.Id};{request.Options.OnHint is null};{request.Key}";
        if (!plans.TryGetValue(key, out var prepared))
        {
            var current = catalog.Current ?? throw new UnreachableException();
            selection = selection with { Generation = current.Generation };
            var alone = request.TryBindAlone();
            (var bound, selection) = alone is null
                ? await BindToDocumentsAsync(request, selection, running.Token).ConfigureAwait(false)
                : (alone, selection);
            var hints = selection.IsEmpty ? [] : await HintsAsync(bound, running.Token).ConfigureAwait(false);
            prepared = new(bound, Target(request.Options.Style), selection, current, hints);
            if (plans.Count >= MostPlans)
                plans.Clear();

            // The documents' prefixes can change within a generation.
            if (alone is not null)
                plans[key] = prepared;
        }

        running.TranslationTime += Stopwatch.GetElapsedTime(started);
        return prepared;
    }

    /// <summary>With no document to ask there are no results, whatever a prefix might have meant.</summary>
    private async Task<(BoundRequest, DocumentSelection)> BindToDocumentsAsync(
        QueryRequest request,
        DocumentSelection selection,
        CancellationToken cancellationToken
    ) =>
        await RootDeclarationsAsync(request, cancellationToken).ConfigureAwait(false) is var declared
        && (
            declared.Count > 0
            || await catalog.HasDocumentAsync(Target(default), request.Selection, cancellationToken).ConfigureAwait(false)
        )
            ? (request.Bind(declared), selection)
            : (request.Bind(null, anyPrefix: true), selection with { IsEmpty = true });

    /// <summary>Whether the statement has read any document.</summary>
    private async Task<bool> ExecuteAsync(PreparedQuery prepared, RunningQuery running)
    {
        try
        {
            if (!prepared.NeedsRouting)
                return await running.ExecuteAsync(prepared, [prepared]).ConfigureAwait(false);
        }
        catch (Exception error)
            when (prepared is { Target.Distributed: true, Selection.Id: null } && PostgresErrors.IsRefusedByCitus(error))
        {
            prepared.NeedsRouting = true;
            await running.BeginAsync().ConfigureAwait(false);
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
        catalog.RootDeclarationsAsync(Target(default), request.Selection with { ChecksPolicy = false }, cancellationToken);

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
}
