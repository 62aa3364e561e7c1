namespace XPathSql;

/// <summary>What an upgrade did. The two formats are equal if there was nothing to do.</summary>
public sealed record StoreUpgrade
{
    internal StoreUpgrade(int from, int to) => (FromFormat, ToFormat) = (from, to);

    /// <summary>The format that the store had.</summary>
    public int FromFormat { get; }

    /// <summary>The format that it has now.</summary>
    public int ToFormat { get; }

    /// <summary>What is left for you to do, such as views to make again or subscriptions to refresh.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
