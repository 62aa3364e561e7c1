using System.Text.Json.Serialization;

namespace XPathSql.Bench;

[JsonConverter(typeof(JsonStringEnumConverter<Status>))]
internal enum Status
{
    Ok,

    /// <summary>It finished, but there was no expected answer and no peer gave one.</summary>
    Unchecked,
    Wrong,
    Failed,
    TimedOut,
    NotRun,
}

/// <summary>One system's result for one query, load or command on one dataset.</summary>
internal sealed record Measurement(string Dataset, string System, string Item, Status Status)
{
    public const string Load = "load";

    /// <summary>The time of each counted run, in milliseconds.</summary>
    public IReadOnlyList<double> Runs { get; init; } = [];

    public double? Answer { get; init; }

    public long InputBytes { get; init; }

    public long? PeakBytes { get; init; }

    public long? StoredBytes { get; init; }

    public bool Quadratic { get; init; }

    public string? Note { get; init; }

    /// <summary>The median time. A run that did not give the right answer has none.</summary>
    [JsonIgnore]
    public double? Milliseconds =>
        Status is Status.Ok or Status.Unchecked && Runs.Order().ToList() is { Count: > 0 } sorted
            ? (sorted[(sorted.Count - 1) / 2] + sorted[sorted.Count / 2]) / 2
            : null;

    [JsonIgnore]
    public bool IsProductFault => Systems.IsProduct(System) && Status is Status.Wrong or Status.Failed;

    public Measurement CheckedAgainst(double? expected) =>
        this with
        {
            Status =
                Status != Status.Unchecked || expected is null ? Status
                : Answer.Equals(expected) ? Status.Ok
                : Status.Wrong,
            Note =
                Status == Status.Unchecked && expected is not null && !Answer.Equals(expected)
                    ? $"{Answer}, not {expected}"
                    : Note,
        };
}
