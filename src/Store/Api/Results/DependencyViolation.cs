namespace XPathSql;

/// <summary>A combination of key values that occurs with more than one dependent value.</summary>
public sealed class DependencyViolation
{
    internal DependencyViolation(IReadOnlyList<string> key, IReadOnlyList<DependentValue> values) =>
        (Key, Values) = (key, values);

    /// <summary>One value for each of the keys, in their order.</summary>
    public IReadOnlyList<string> Key { get; }

    /// <summary>Every value that a node with this key has, in load order and then document order.</summary>
    public IReadOnlyList<DependentValue> Values { get; }
}

/// <summary>A value, and the node that has it.</summary>
/// <param name="Value">The string-value.</param>
/// <param name="Document">The name of the node's document.</param>
/// <param name="Location">An XPath that selects just the node.</param>
public sealed record DependentValue(string Value, string Document, string Location);
