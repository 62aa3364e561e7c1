using System.Diagnostics;

namespace XPathSql.Loading;

/// <summary>Totals a load, and calls the caller's callbacks one at a time.</summary>
internal sealed class LoadReporter(LoadOptions options, long? totalBytes)
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);

    private readonly Lock gate = new();
    private readonly List<DocumentException> failures = [];
    private LoadSummary totals = new();
    private long documentsRead;
    private long bytesRead;
    private long reportedAt;

    public LoadSummary Summary => totals with { Failures = failures };

    public LoadOutcome? Latest { get; private set; }

    public void Advance(long documents, long bytes)
    {
        lock (gate)
        {
            documentsRead += documents;
            bytesRead += bytes;
            if (Stopwatch.GetElapsedTime(reportedAt) >= Interval)
                ReportProgress(indexing: false);
        }
    }

    public void ReportProgress(bool indexing)
    {
        lock (gate)
        {
            reportedAt = Stopwatch.GetTimestamp();
            options.Progress?.Report(
                new()
                {
                    Documents = documentsRead,
                    Bytes = bytesRead,
                    TotalBytes = totalBytes,
                    Indexing = indexing,
                }
            );
        }
    }

    public void Warn(string document, string message)
    {
        lock (gate)
            options.OnWarning?.Invoke(new() { Document = document, Message = message });
    }

    public void Report(IEnumerable<LoadOutcome> outcomes)
    {
        lock (gate)
        {
            foreach (var outcome in outcomes)
            {
                Latest = outcome;
                if (outcome.Error is { } error)
                    failures.Add(error);
                totals = totals with
                {
                    Loaded = totals.Loaded + (outcome.Status is LoadStatus.Loaded or LoadStatus.Replaced ? 1 : 0),
                    Skipped = totals.Skipped + (outcome.Status == LoadStatus.Skipped ? 1 : 0),
                    Nodes = totals.Nodes + outcome.Nodes,
                    Bytes = totals.Bytes + outcome.Bytes,
                };
                options.OnOutcome?.Invoke(outcome);
            }
        }
    }
}
