using System.Data.Common;
using System.Diagnostics;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Translator.Printing;
using XPathSql.Translator.Statements;

namespace XPathSql.Querying;

/// <summary>
/// Starts requests on one store. Plans are made from a cached catalogue. Each statement has a guard: it reads no document unless
/// the store is still at that catalogue's generation. So any row proves that the plan was right for its snapshot. Only after an
/// empty result is the generation checked, and the request perhaps planned again.
/// </summary>
internal sealed class QueryEngine
{
    private readonly Database database;

    public QueryEngine(Database database, StoreHeader header, PlanCache? plans = null)
    {
        this.database = database;
        Catalog = new(database, header, plans);
        Planner = new(database, Catalog);
    }

    public QueryCatalog Catalog { get; }

    public Schema Schema => Catalog.Opened.Schema;

    public NodeStorage Storage => Catalog.Opened.Storage;

    public QueryPlanner Planner { get; }

    /// <summary>Starts the query and fetches its first row.</summary>
    public async Task<RunningQuery> StartAsync(QueryRequest request, CancellationToken cancellationToken)
    {
        var running = new RunningQuery(database, Storage, request.Options.Timeout, cancellationToken);
        try
        {
            PreparedQuery? prepared = null;
            for (var attempt = 0; prepared is null; attempt++)
                prepared = await TryStartAsync(request, running, isFirstAttempt: attempt == 0).ConfigureAwait(false);
            await running.HandOverAsync().ConfigureAwait(false);
            if (request.Options.OnHint is { } onHint)
            {
                var onVariables = prepared.Bound.Expressions.SelectMany(each => Hints.OnComparisons(each, request.Variables));
                foreach (var hint in prepared.Hints.Concat(onVariables))
                    onHint(hint);
            }

            if (
                !running.HasRows
                && request.Options is { Strict: false, OnHint: { } tell, DocumentPattern: { } pattern }
                && !await Catalog.HasDocumentAsync(prepared.Plan.Target, request.Selection, running.Token).ConfigureAwait(false)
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

    /// <summary>Null means try again: the plan was for another generation, or the server lost the prepared statement.</summary>
    private async Task<PreparedQuery?> TryStartAsync(QueryRequest request, RunningQuery running, bool isFirstAttempt)
    {
        await running.BeginAsync().ConfigureAwait(false);
        var refreshes = !isFirstAttempt || Catalog.Current is null;
        if (refreshes)
            await Catalog.RefreshAsync(running.Token).ConfigureAwait(false);
        try
        {
            var started = Stopwatch.GetTimestamp();
            var prepared = await Planner.PrepareAsync(request, running.Token).ConfigureAwait(false);
            running.TranslationTime += Stopwatch.GetElapsedTime(started);
            // If the catalogue and the statement share a snapshot, an empty result is final. So busy loaders cannot cause endless
            // retries.
            return
                await ExecuteAsync(prepared, running).ConfigureAwait(false)
                || (refreshes && database.HasSnapshot && !prepared.Plan.Target.Distributed)
                || (!Catalog.IsBorrowed && await Catalog.IsCurrentAsync(running.Token).ConfigureAwait(false))
                ? prepared
                : null;
        }
        catch (DbException error) when (isFirstAttempt && database.Is(error, Failure.LostStatement))
        {
            return null;
        }
        catch (Exception error) when (!refreshes && database.Is(error, Failure.MissingTable))
        {
            // An index may have been dropped, or an upgrade rolled back, since the catalogue was read.

            return null;
        }
    }

    /// <summary>Whether the statement has read any document.</summary>
    private async Task<bool> ExecuteAsync(PreparedQuery prepared, RunningQuery running)
    {
        try
        {
            if (!prepared.Plan.NeedsRouting)
                return await running.ExecuteAsync(prepared, [prepared]).ConfigureAwait(false);
        }
        catch (DbException error)
            when (prepared is { Plan.Target.Distributed: true, Selection.Id: null } && database.Is(error, Failure.NotShardable))
        {
            prepared.Plan.NeedsRouting = true;
            await running.BeginAsync().ConfigureAwait(false);
        }

        if (prepared.Request.Options.OrderBy is [_, ..])
            throw new StoreException(
                "Citus cannot run this table's statement across shards, and so cannot sort it; leave out the ordering"
            );

        if (prepared.Request.Kind == StatementKind.Violations)
            throw new StoreException(
                "Citus cannot run these expressions across shards, and so cannot compare the documents; use simpler ones"
            );

        // Citus can run any statement that names one document, by sending it unchanged to that document's shard.
        var ids = await Catalog.DocumentIdsAsync(Planner.Target(), prepared.Selection, running.Token).ConfigureAwait(false);
        return await running.ExecuteAsync(prepared, ids.Select(prepared.For)).ConfigureAwait(false);
    }
}
