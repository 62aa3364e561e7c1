using System.Globalization;

namespace XPathSql.Schemas;

/// <summary>SQL lists for any database. Integers are written as literals, so that the planner sees them.</summary>
internal static class SqlList
{
    /// <summary>The most items to put in one statement.</summary>
    public const int Longest = 250;

    public static string Parameters(int count, int after = 0) =>
        string.Join(", ", Enumerable.Range(after + 1, count).Select(index => $"${index}"));

    /// <summary>The same list, with each parameter cast to the type.</summary>
    public static string Parameters(int count, string type) =>
        string.Join(", ", Enumerable.Range(1, count).Select(index => $"CAST(${index} AS {type})"));

    public static string Integers(IEnumerable<long> values) =>
        string.Join(", ", values.Select(value => value.ToString(CultureInfo.InvariantCulture)));

    /// <summary>A table whose columns are named <c>column1</c>, <c>column2</c> and so on.</summary>
    public static string Values(IEnumerable<long[]> rows) => $"({Rows(rows)})";

    /// <summary>The <c>VALUES</c> clause of an <c>INSERT</c>.</summary>
    public static string Rows(IEnumerable<long[]> rows) =>
        $"VALUES {string.Join(", ", rows.Select(row => $"({Integers(row)})"))}";
}
