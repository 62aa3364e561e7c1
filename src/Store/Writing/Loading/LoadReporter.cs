using System.Diagnostics;
using XPathSql.Shredder;

namespace XPathSql.Writing;

/// <summary>Totals a load, and calls the caller's callbacks one at a time.</summary>
internal sealed class LoadReporter(LoadOptions options)
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);

    private readonly Lock gate = new();
    private readonly ShredLimits limits = options.Limits.ForShredder();
    private readonly List<DocumentException> failures = [];
    private LoadSummary totals = new();
    private long documentsRead;
    private long bytesRead;
    private long reportedAt;

    public LoadSummary Summary => totals with { Failures = failures };

    public long? TotalBytes { get; set; }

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
                    TotalBytes = TotalBytes,
                    Indexing = indexing,
                }
            );
        }
    }

    public void Warn(LoadWarning warning)
    {
        lock (gate)
            options.OnWarning?.Invoke(warning);
    }

    /// <summary>How to read the document of some name, and where its warnings go.</summary>
    public ShredOptions Shredding(string document) =>
        new()
        {
            StripWhitespace = options.StripWhitespace,
            DtdPath = options.DtdPath,
            EncodingName = options.EncodingName,
            AllowExternalEntities = options.AllowExternalEntities,
            Recover = options.Recover,
            Concatenated = options.Concatenated,
            SplitAt = options.SplitAt,
            Replaces = options.IfExists == ExistingDocument.Replace,
            Limits = limits,
            Warn = message => Warn(new() { Document = document, Message = message }),
            OnRepair = made =>
                Warn(
                    new()
                    {
                        Document = document,
                        Message = made.Kind.Done,
                        Count = made.Count,
                        Line = made.First.Line,
                        Column = made.First.Column,
                    }
                ),
        };

    public void Report(LoadOutcome outcome)
    {
        lock (gate)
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
