namespace XPathSql;

/// <summary>What checking a dependency has found.</summary>
public sealed class DependencyReport
{
    internal DependencyReport(IReadOnlyList<DependencyViolation> violations, long checkedRecords, long skippedRecords) =>
        (Violations, Checked, Skipped) = (violations, checkedRecords, skippedRecords);

    /// <summary>Empty if the dependency holds among the records that were checked.</summary>
    public IReadOnlyList<DependencyViolation> Violations { get; }

    /// <summary>The number of records that have every key and a value.</summary>
    public long Checked { get; }

    /// <summary>The number of records that lack a key or the value.</summary>
    public long Skipped { get; }
}
