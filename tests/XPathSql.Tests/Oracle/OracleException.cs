namespace XPathSql.Tests.Oracle;

/// <summary>The expression is not valid XPath 1.0.</summary>
internal sealed class OracleException(string message) : Exception(message);
