using System.Runtime.ExceptionServices;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Providers.Postgres;
using XPathSql.Schemas;

namespace XPathSql.Writing;

/// <summary>Runs a load: one transaction after another, on one connection or several.</summary>
internal sealed class Loader(Database database, LoadPlan plan)
{
    private bool rebuiltIndexes;
    private bool distributed;

    public async Task RunAsync(CancellationToken cancellationToken)
    {
        if (
            plan.Options is { Splits: true, IfExists: ExistingDocument.Replace }
            && await IsBuiltOnAsync(cancellationToken).ConfigureAwait(false)
        )
            plan = plan with { IsOneTransaction = true };
        if (
            plan is { Options.Jobs: > 1, IsOneTransaction: false }
            && database is PostgresDatabase postgres
            && await postgres.SettingsToLendAsync(cancellationToken).ConfigureAwait(false) is { } settings
        )
        {
            await RunJobsAsync(postgres, settings, cancellationToken).ConfigureAwait(false);
        }
        else
        {
            await RunJobAsync(database, parallel: false, cancellationToken).ConfigureAwait(false);
        }

        if (database.Kind == DatabaseKind.Postgres && plan.Reporter.Summary.Nodes is > 0 and var nodes)
        {
            var growth = new LoadedRows(nodes, rebuiltIndexes, distributed);
            await PostgresStatistics.RefreshAsync(database, plan.Schema, growth, cancellationToken).ConfigureAwait(false);
        }

        plan.Reporter.ReportProgress(indexing: false);
        plan.Inputs.ThrowIfFailed();
    }

    private Task<bool> IsBuiltOnAsync(CancellationToken cancellationToken) =>
        database.ReadAsync(
            async () =>
                await TableUpkeep
                    .AnyAsync(
                        database,
                        await StoreHeader.ReadAsync(database, cancellationToken).ConfigureAwait(false),
                        (facts, table) => facts.KeepsRecords(table),
                        cancellationToken
                    )
                    .ConfigureAwait(false),
            cancellationToken
        );

    private async Task RunJobAsync(Database own, bool parallel, CancellationToken cancellationToken)
    {
        // A load is expected to go on for as long as it has lasted. One from a slow source starts anew each time that it runs
        // dry.
        var (bytesAtStart, ranDry) = (0L, false);
        while (await plan.Inputs.WaitAsync(GroupSize.Of(parallel), cancellationToken).ConfigureAwait(false))
        {
            bytesAtStart = ranDry ? plan.Reporter.Summary.Bytes : bytesAtStart;

            // A bounded transaction must not build the indexes of a whole store on behalf of later ones.
            var expected = plan.Inputs.Bound is null ? plan.Reporter.Summary.Bytes - bytesAtStart : 0;
            using var outcomes = new OutcomeLog();
            var warnings = await own.WriteAsync(
                    async transaction =>
                    {
                        var storeLock = await StoreLock.BeginAsync(own, plan.Schema, cancellationToken).ConfigureAwait(false);
                        using var writer = own.CreateWriter(storeLock.Header);
                        var load = new LoadTransaction(plan, own, storeLock, writer, outcomes, expected, cancellationToken);
                        await load.RunAsync(transaction, parallel).ConfigureAwait(false);
                        rebuiltIndexes |= load.DroppedIndexes;
                        ranDry = load.RanDry;
                        distributed = storeLock.Header.Distributed;
                        return load.Warnings;
                    },
                    cancellationToken
                )
                .ConfigureAwait(false);
            warnings.ForEach(plan.Reporter.Warn);
            foreach (var outcome in outcomes.Read())
            {
                Telemetry.CountDocument(own, outcome.Status);
                plan.Reporter.Report(outcome);
            }
        }
    }

    /// <summary>The first job to fail stops the others, and its error is the one reported.</summary>
    private async Task RunJobsAsync(
        PostgresDatabase first,
        List<(string Name, string Value)> settings,
        CancellationToken cancellationToken
    )
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        Exception? failure = null;
        await Task.WhenAll(Enumerable.Range(0, plan.Options.Jobs).Select(JobAsync)).ConfigureAwait(false);
        if (failure is null)
            return;
        cancellationToken.ThrowIfCancellationRequested();
        ExceptionDispatchInfo.Throw(failure);

        async Task JobAsync(int job)
        {
            var own = first;
            try
            {
                if (job > 0)
                    own = await first.ConnectAgainAsync(settings, stop.Token).ConfigureAwait(false);
                await RunJobAsync(own, parallel: true, stop.Token).ConfigureAwait(false);
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, error, null);
                await stop.CancelAsync().ConfigureAwait(false);
            }
            finally
            {
                if (own != first)
                    await own.Connection.DisposeAsync().ConfigureAwait(false);
            }
        }
    }
}
