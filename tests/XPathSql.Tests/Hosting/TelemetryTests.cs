using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Hosting;

public class TelemetryTests
{
    private const string Store = "observed";

    [Fact]
    public async Task Calls_are_traced_counted_and_logged_without_content_or_values()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        ConcurrentQueue<string> spans = [],
            measurements = [];
        using var log = new Lines();
        using var traces = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "XPathSql",
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = span =>
                Keep(
                    spans,
                    $"{span.DisplayName} {span.Status}{span.StatusDescription}{span.Events.Count()}",
                    [.. span.TagObjects]
                ),
        };
        ActivitySource.AddActivityListener(traces);
        using var metrics = new MeterListener();
        metrics.InstrumentPublished = (instrument, listener) =>
        {
            if (instrument.Meter.Name == "XPathSql")
                listener.EnableMeasurementEvents(instrument);
        };
        metrics.SetMeasurementEventCallback<long>(
            (instrument, _, tags, _) => Keep(measurements, instrument.Name, tags.ToArray())
        );
        metrics.SetMeasurementEventCallback<double>(
            (instrument, _, tags, _) => Keep(measurements, instrument.Name, tags.ToArray())
        );
        metrics.Start();
        using var logging = LoggerFactory.Create(builder => builder.SetMinimumLevel(LogLevel.Trace).AddProvider(log));
        using var store = database.Shared(new() { Name = Store, LoggerFactory = logging });

        await store.LoadXmlAsync("<r>secret</r>", "secret name");
        await Assert.ThrowsAsync<DocumentException>(() => store.LoadXmlAsync("<secret>", "secret too"));
        for (var round = 0; round < 2; round++)
            Assert.Equal(1, await store.CountAsync("/r[. = $v]", new { v = "secret" }));

        Assert.Null(Activity.Current);
        Assert.Equal(
            ["load Unset0", "load Error0", "query Unset0", "query Unset0"],
            spans.Select(span => string.Join(' ', span.Split(' ')[1..3]))
        );
        Assert.Contains("[error.type, InvalidDocument]", spans.ElementAt(1));
        Assert.Contains("/r[. = $v]", spans.Last());
        Assert.Equal(4, measurements.Count(each => each.StartsWith("xpathsql.call.duration", StringComparison.Ordinal)));
        Assert.All(["made]", "kept]", "Loaded]", "Failed]"], tag => Assert.Single(measurements, each => each.Contains(tag)));
        Assert.Equal(4, log.Written.Count(line => line.StartsWith("Debug", StringComparison.Ordinal)));
        Assert.All(spans.Concat(measurements).Concat(log.Written), text => Assert.DoesNotContain("secret", text));
    }

#if NET9_0_OR_GREATER
    [Fact]
    public async Task The_duration_advises_buckets_that_tell_quick_calls_apart()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        await database.StoreAsync();
        IReadOnlyList<double>? bounds = null;
        using var metrics = new MeterListener();
        metrics.InstrumentPublished = (instrument, _) =>
        {
            if (instrument is Histogram<double> { Name: "xpathsql.call.duration" } duration)
                bounds = duration.Advice?.HistogramBucketBoundaries;
        };

        metrics.Start();

        Assert.True(bounds is [< 0.001, .., >= 60]);
    }
#endif

    /// <summary>Other tests' stores are heard too.</summary>
    private static void Keep(ConcurrentQueue<string> kept, string name, KeyValuePair<string, object?>[] tags)
    {
        if (tags.Any(tag => Store.Equals(tag.Value)))
            kept.Enqueue($"{name} {string.Concat(tags)}");
    }

    private sealed class Lines : ILoggerProvider, ILogger
    {
        public ConcurrentQueue<string> Written { get; } = [];

        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter
        ) => Written.Enqueue($"{logLevel} {formatter(state, exception)} {exception}");

        public void Dispose() { }
    }
}
