using System.Runtime.ExceptionServices;
using XPathSql.Catalog;
using XPathSql.Databases;

namespace XPathSql.Writing;

/// <summary>Runs a load: one transaction after another, on one connection or several.</summary>
internal sealed class Loader(Database database, LoadPlan plan)
{
    private bool rebuiltIndexes;
    private StoreHeader? header;

    public async Task RunAsync(CancellationToken cancellationToken)
    {
        var sql = database.With(cancellationToken);
        if (
            plan.Options is { Splits: true, IfExists: ExistingDocument.Replace }
            && await sql.ReadAsync(() => AnyTableKeepsRecordsAsync(sql)).ConfigureAwait(false)
        )
            plan = plan with { IsOneTransaction = true };
        if (
            plan is { Options.Jobs: > 1, IsOneTransaction: false }
            && await database.GetConnectionFactoryAsync(cancellationToken).ConfigureAwait(false) is { } connect
        )
            await RunJobsAsync(connect, cancellationToken).ConfigureAwait(false);
        else
            await RunJobAsync(database, parallel: false, cancellationToken).ConfigureAwait(false);

        if (header is not null)
            await sql.Services<ILoadServices>()
                .AfterLoadAsync(sql, new(plan.Reporter.Summary.Nodes, rebuiltIndexes, header))
                .ConfigureAwait(false);

        plan.Reporter.ReportProgress(indexing: false);
        plan.Inputs.ThrowIfFailed();
    }

    private static async Task<bool> AnyTableKeepsRecordsAsync(StoreSql sql) =>
        await Upkeep
            .AnyAsync(sql, await StoreHeader.ReadAsync(sql).ConfigureAwait(false), (facts, table) => facts.KeepsRecords(table))
            .ConfigureAwait(false);

    private async Task RunJobAsync(Database own, bool parallel, CancellationToken cancellationToken)
    {
        // To judge whether rebuilding the indexes pays, assume that as many bytes are still to come as have come so far. The
        // count restarts whenever a slow source has nothing ready.
        var (bytesAtStart, wasIdle) = (0L, false);
        while (await plan.Inputs.WaitAsync(GroupSize.Of(parallel), cancellationToken).ConfigureAwait(false))
        {
            bytesAtStart = wasIdle ? plan.Reporter.Summary.Bytes : bytesAtStart;

            // A bounded transaction must not build the indexes of a whole store on behalf of later ones.
            var expected = plan.Inputs.Bound is null ? plan.Reporter.Summary.Bytes - bytesAtStart : 0;
            using var outcomes = new OutcomeLog();
            async Task<List<LoadWarning>> LoadAsync(WriteTransaction write)
            {
                LoadTransaction load = new(plan, write, outcomes, expected);
                await load.RunAsync(parallel).ConfigureAwait(false);
                rebuiltIndexes |= write.DroppedIndexes;
                (wasIdle, header) = (load.SourceWasIdle, write.Header);
                return load.Warnings;
            }

            var warnings = await WriteTransaction
                .RunAsync(own.With(cancellationToken), plan.Schema, LoadAsync)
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
    private async Task RunJobsAsync(Func<CancellationToken, Task<Database>> connect, CancellationToken cancellationToken)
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
            var own = database;
            try
            {
                if (job > 0)
                    own = await connect(stop.Token).ConfigureAwait(false);
                await RunJobAsync(own, parallel: true, stop.Token).ConfigureAwait(false);
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, error, null);
                await stop.CancelAsync().ConfigureAwait(false);
            }
            finally
            {
                if (own != database)
                    await own.Connection.DisposeAsync().ConfigureAwait(false);
            }
        }
    }
}
