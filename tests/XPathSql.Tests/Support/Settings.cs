using System.Globalization;

namespace XPathSql.Tests.Support;

/// <summary>The environment variables that steer the tests. An empty one counts as unset.</summary>
internal static class Settings
{
    public static string? Text(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    public static int? Number(string name) => Text(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;

    public static bool IsTrue(string name) => string.Equals(Text(name), "true", StringComparison.OrdinalIgnoreCase);
}
