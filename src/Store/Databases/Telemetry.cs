using System.Data.Common;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;

namespace XPathSql.Databases;

internal readonly record struct FinishedCall(
    string Operation,
    string Store,
    Provider? Provider,
    string? XPath,
    TimeSpan Duration,
    Exception? Error
);

/// <summary>
/// Traces, metrics and log lines. They hold an error's code but not its message, and never a document's name. Either could reveal
/// content or a variable's value.
/// </summary>
internal static partial class Telemetry
{
    public const string Name = "XPathSql";

    private const string StoreTag = "xpathsql.store";

    private static readonly ActivitySource Source = new(Name);
    private static readonly Meter Meter = new(Name);

    private static readonly Histogram<double> Duration = Meter.CreateHistogramWithBuckets(
        "xpathsql.call.duration",
        "s",
        "The time of a call, until its last result is read.",
        [0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300]
    );
    private static readonly Counter<long> Plans = Meter.CreateCounter<long>(
        "xpathsql.plans",
        "{plan}",
        "Plans that were kept from before, or had to be made."
    );
    private static readonly Counter<long> Documents = Meter.CreateCounter<long>(
        "xpathsql.documents",
        "{document}",
        "Documents given to loads, by what became of them."
    );

    public static Activity? Start(string operation, string store, string? xpath) =>
        Source.HasListeners()
            ? Source.StartActivity($"xpathsql {operation}")?.SetTag(StoreTag, store).SetTag("xpathsql.expression", xpath)
            : null;

    public static void End(FinishedCall call, Activity? activity, ILogger? logger)
    {
        var error = call.Error switch
        {
            null => null,
            XPathSqlException own => own.Code.ToString(),
            DbException { IsTransient: true } => nameof(ErrorCode.Transient),
            var other => other.GetType().Name,
        };
        if (logger is not null)
            LogCall(logger, call.Operation, call.Store, error ?? "Ok", call.Duration.TotalMilliseconds, call.XPath ?? "");
        if (activity is null && !Duration.Enabled)
            return;

        TagList tags = new() { { StoreTag, call.Store }, { "xpathsql.operation", call.Operation } };
        if (call.Provider is { } provider)
            tags.Add("db.system.name", provider.Dialect.Name.ToLowerInvariant());
        if (error is not null)
            tags.Add("error.type", error);
        Duration.Record(call.Duration.TotalSeconds, tags);
        foreach (var (name, value) in tags)
            activity?.SetTag(name, value);
        activity?.SetStatus(error is null ? ActivityStatusCode.Unset : ActivityStatusCode.Error).Dispose();
    }

    public static void CountPlan(Database database, bool wasKept) =>
        Plans.Add(1, new(StoreTag, database.Store), new("xpathsql.plan", wasKept ? "kept" : "made"));

    public static void CountDocument(Database database, LoadStatus status)
    {
        if (Documents.Enabled)
            Documents.Add(1, new(StoreTag, database.Store), new("xpathsql.status", status.ToString()));
    }

    [LoggerMessage(1, LogLevel.Debug, "{Operation} on the store {Store}: {Outcome} after {Milliseconds:0.0} ms. {XPath}")]
    private static partial void LogCall(
        ILogger logger,
        string operation,
        string store,
        string outcome,
        double milliseconds,
        string xpath
    );
}
