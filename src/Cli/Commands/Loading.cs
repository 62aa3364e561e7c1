using System.CommandLine;
using XPathSql.Cli.Arguments;
using XPathSql.Cli.Databases;
using XPathSql.Cli.Output;

namespace XPathSql.Cli.Commands;

/// <summary>Loads documents while showing progress, warnings and failures.</summary>
internal sealed class Loading(Session session)
{
    private readonly List<string> failedNames = [];
    private HashSet<string> reportedBefore = [];

    /// <summary>The query that gives the documents, in place of paths.</summary>
    public string? Sql { get; init; }

    public long Loaded { get; private set; }

    public long Skipped { get; private set; }

    public long Failed => failedNames.Count;

    public long Nodes { get; private set; }

    public long Bytes { get; private set; }

    /// <summary>
    /// The stored documents, or with paths a temporary store of those. Says whether any of them failed to load.
    /// </summary>
    public static async Task<(Session Session, ExitCode Status)> OpenSourceAsync(
        ParseResult parsed,
        string[] paths,
        CancellationToken cancellationToken
    )
    {
        if (paths.Length == 0)
        {
            InputFlags.Refuse(parsed);
            return (await Target.OpenAsync(parsed, cancellationToken), ExitCode.Success);
        }

        var options = InputFlags.Read(parsed) with { IfExists = ExistingDocument.Skip };
        var session = await Target.Of(parsed).OpenTemporaryAsync(StoreFlags.Read(parsed), cancellationToken);
        try
        {
            var loading = new Loading(session);
            await loading.RunAsync(paths, options, cancellationToken);
            return loading.Loaded > 0
                ? (session, loading.Failed > 0 ? ExitCode.Failed : ExitCode.Success)
                : throw CommandException.Failed("no document could be read");
        }
        catch
        {
            await session.DisposeAsync();
            throw;
        }
    }

    public async Task RunAsync(string[] paths, LoadOptions options, CancellationToken cancellationToken)
    {
        var (warnings, display) = (
            new WarningTally(),
            Terminal.ShowsProgress && !(paths.Contains("-") && !Console.IsInputRedirected) ? new ProgressDisplay() : null
        );
        options = options with { OnOutcome = Record, OnWarning = warnings.Add, Progress = display };
        try
        {
            await (
                display?.ShowWhileAsync(() => LoadAsync(paths, options, cancellationToken))
                ?? LoadAsync(paths, options, cancellationToken)
            );
        }
        finally
        {
            warnings.Print();
        }
    }

    private static bool Splits(LoadOptions options) => options.Concatenated || options.SplitAt is not null;

    private async Task LoadAsync(string[] paths, LoadOptions options, CancellationToken cancellationToken)
    {
        using var input = options.Name is not null && !Splits(options) && paths is ["-"] ? new RepeatableInput() : null;
        while (true)
        {
            try
            {
                await LoadOnceAsync(paths, input, options, cancellationToken);
                return;
            }
            catch (StoreException) when (!(Splits(options) && paths.Contains("-")))
            {
                if (!await session.TryRenewAsync(cancellationToken))
                    throw;
            }

            // Whatever was read has failed, or the store would have stayed. A pipe among those cannot be read again.
            reportedBefore = [.. failedNames];
            paths = [.. paths.Where(path => !reportedBefore.Contains(path))];
        }
    }

    private async Task LoadOnceAsync(
        string[] paths,
        RepeatableInput? input,
        LoadOptions options,
        CancellationToken cancellationToken
    )
    {
        try
        {
            if (Sql is not null)
                await session.Store.LoadFromSqlAsync(Sql, options, cancellationToken);
            else if (options.Name is null || Splits(options))
                await session.Store.LoadAllAsync(paths, options, cancellationToken);
            else if (input is not null)
                await session.Store.LoadAsync(input.FromStart(), options.Name, options, cancellationToken);
            else
                await session.Store.LoadAsync(paths[0], options, cancellationToken);
        }
        catch (XPathSqlException error)
            when (Failed > 0
                && (
                    error is DocumentException
                    || (error.Code == ErrorCode.Conflict && options.Name is not null && !Splits(options))
                )
            )
        {
            // A load of one document throws the failure that it has already reported.
        }
    }

    private void Record(LoadOutcome outcome)
    {
        if (outcome.Error is { } error)
        {
            if (reportedBefore.Contains(outcome.Name))
                return;
            failedNames.Add(outcome.Name);
            Failure.Report(error);
        }
        else if (outcome.Status == LoadStatus.Skipped)
            Skipped++;
        else
            (Loaded, Nodes, Bytes, session.HasLoaded) = (Loaded + 1, Nodes + outcome.Nodes, Bytes + outcome.Bytes, true);
    }
}
