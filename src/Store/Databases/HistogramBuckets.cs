using System.Diagnostics.Metrics;

namespace XPathSql.Databases;

/// <summary>Suggests a histogram's buckets to the collector, whose default puts everything below 5 s in one bucket.</summary>
internal static class HistogramBuckets
{
    public static Histogram<double> CreateHistogramWithBuckets(
        this Meter meter,
        string name,
        string unit,
        string description,
        double[] bounds
    )
    {
#if NET9_0_OR_GREATER
        return meter.CreateHistogram<double>(name, unit, description, advice: new() { HistogramBucketBoundaries = bounds });
#else
        // Advice came with version 9 of this assembly, which an application has if it runs on .NET 9 or uses OpenTelemetry.
        var type = Type.GetType(
            "System.Diagnostics.Metrics.InstrumentAdvice`1[[System.Double]], System.Diagnostics.DiagnosticSource"
        );
        if (type is null)
            return meter.CreateHistogram<double>(name, unit, description);
        var advice = Activator.CreateInstance(type);
        type.GetProperty("HistogramBucketBoundaries")!.SetValue(advice, bounds);
        return (Histogram<double>)Create(meter, [name, unit, description, null, advice]);

        [System.Diagnostics.CodeAnalysis.UnconditionalSuppressMessage(
            "Trimming",
            "IL2060",
            Justification = "Its type argument needs no members."
        )]
        static object Create(Meter meter, object?[] arguments) =>
            typeof(Meter)
                .GetMethods()
                .First(method =>
                    method.Name == nameof(Meter.CreateHistogram) && method.GetParameters() is [_, _, _, _, { Name: "advice" }]
                )
                .MakeGenericMethod(typeof(double))
                .Invoke(meter, arguments)!;
#endif
    }
}
