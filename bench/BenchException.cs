namespace XPathSql.Bench;

/// <summary>A missing input or tool, or a step that failed. The message is all that the user needs.</summary>
internal sealed class BenchException(string message) : Exception(message);
