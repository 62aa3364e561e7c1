using System.CommandLine;
using XPathSql.Cli.Arguments;
using XPathSql.Cli.Databases;
using XPathSql.Cli.Output;

namespace XPathSql.Cli.Commands;

/// <summary>
/// Loads the documents in some paths, or those that a SQL query gives, while showing progress, warnings and failures.
/// </summary>
internal sealed class LoadRun(Session session, string[] paths, LoadOptions options, string? sql = null)
{
    private readonly bool splits = options.Concatenated || options.SplitAt is not null;
    private readonly List<string> failedNames = [];
    private HashSet<string> reportedBefore = [];

    public long Loaded { get; private set; }

    public long Skipped { get; private set; }

    public long Failed => failedNames.Count;

    public long Nodes { get; private set; }

    public long Bytes { get; private set; }

    /// <summary>Set when the load is of one named document. The name of a split file only prefixes those of its parts.</summary>
    private string? SingleName => splits ? null : options.Name;

    /// <summary>Opens the store that a query should read: with paths, a temporary store of those documents.</summary>
    public static async Task<Session> OpenSourceAsync(ParseResult parsed, string[] paths, CancellationToken cancellationToken)
    {
        if (paths.Length == 0)
        {
            InputFlags.RefuseAll(parsed);
            return await Target.OpenAsync(parsed, cancellationToken);
        }

        var options = InputFlags.Read(parsed) with { IfExists = ExistingDocument.Skip };
        var session = await Target.Of(parsed).OpenTemporaryAsync(StoreFlags.Read(parsed), cancellationToken);
        try
        {
            await new LoadRun(session, paths, options).RunAsync(cancellationToken);
            return session.HasLoaded ? session : throw CommandException.Failed("no document could be read");
        }
        catch
        {
            await session.DisposeAsync();
            throw;
        }
    }

    public async Task RunAsync(CancellationToken cancellationToken)
    {
        var readsKeyboard = paths.Contains("-") && !Console.IsInputRedirected;
        var display = Terminal.ShowsProgress && !readsKeyboard ? new ProgressDisplay() : null;
        var warnings = new WarningTally();
        options = options with { OnOutcome = Record, OnWarning = warnings.Add, Progress = display };
        try
        {
            await (display?.ShowWhileAsync(() => LoadAsync(cancellationToken)) ?? LoadAsync(cancellationToken));
        }
        finally
        {
            warnings.Print();
        }
    }

    /// <summary>Starts again if another load drops the new, empty store before this one has written to it.</summary>
    private async Task LoadAsync(CancellationToken cancellationToken)
    {
        using var input = SingleName is not null && paths is ["-"] ? new RepeatableInput() : null;
        while (true)
        {
            try
            {
                await LoadOnceAsync(input, cancellationToken);
                return;
            }
            catch (XPathSqlException error) when (Failed > 0 && IsDocumentFailure(error))
            {
                // A load of one document throws the failure that it has already reported.
                return;
            }
            catch (StoreException) when (!(splits && paths.Contains("-")))
            {
                if (!await session.TryRenewAsync(cancellationToken))
                    throw;
            }

            // Every input read so far has failed, or the store would not have been empty. Skip them: one may be a pipe.
            reportedBefore = [.. failedNames];
            paths = [.. paths.Where(path => !reportedBefore.Contains(path))];
        }
    }

    private Task LoadOnceAsync(RepeatableInput? input, CancellationToken cancellationToken) =>
        sql is not null ? session.Store.LoadFromSqlAsync(sql, options, cancellationToken)
        : SingleName is not { } name ? session.Store.LoadAllAsync(paths, options, cancellationToken)
        : input is not null ? session.Store.LoadAsync(input.FromStart(), name, options, cancellationToken)
        : session.Store.LoadAsync(paths[0], options, cancellationToken);

    private bool IsDocumentFailure(XPathSqlException error) =>
        error is DocumentException || (error.Code == ErrorCode.Conflict && SingleName is not null);

    private void Record(LoadOutcome outcome)
    {
        if (outcome.Error is { } error)
        {
            if (reportedBefore.Contains(outcome.Name))
                return;
            failedNames.Add(outcome.Name);
            session.LoadStatus = ExitCode.Failed;
            Failure.Report(error);
        }
        else if (outcome.Status == LoadStatus.Skipped)
            Skipped++;
        else
            (Loaded, Nodes, Bytes, session.HasLoaded) = (Loaded + 1, Nodes + outcome.Nodes, Bytes + outcome.Bytes, true);
    }
}
