using XPathSql.Databases;

namespace XPathSql.Views;

/// <summary>Describes for the user how flattened tables grow.</summary>
internal static class GrowthReport
{
    /// <summary>The most new tables and columns to name. They cannot affect a query, so the rest are only counted.</summary>
    private const int MostNamed = 8;

    /// <summary>Empty if the tables stay as they are. Every column whose meaning changes is named.</summary>
    public static string Of(TableGroup before, TableGroup after, FlatLayout layout, Records records, Provider provider)
    {
        List<string> added = [];
        List<string> changed = [];
        foreach (var table in after.Tables)
        {
            if (before.Find(table.Name) is not { } old)
            {
                added.Add($"a new table {table.Name} for {table.XPath}");
                continue;
            }
            if (old.XPath != table.XPath)
                changed.Add($"{table.Name} for all of {table.XPath}");
            foreach (var column in table.Columns.Except(old.Columns))
            {
                var name = $"{table.Name}.{column.Name}";
                if (old.Find(column.Name) is not { } was)
                    added.Add($"a new column {name}");
                else
                    changed.Add(
                        was.Type == column.Type
                            ? $"{name} as {column.XPath}"
                            : $"a wider type for {name} (from {NameOf(was.Type)} to {NameOf(column.Type)})"
                    );
            }
        }
        if (added.Count + changed.Count == 0)
            return "";

        FlatLayout earlier = new(before.Name, records, before.Scope, before, grows: true, provider);
        earlier.Of(before.Shape ?? [], [], _ => []);
        var partial = layout.Superseded.Except(earlier.Superseded).ToList();
        return string.Join(", ", added.Take(MostNamed))
            + (added.Count > MostNamed ? $" and {added.Count - MostNamed} more" : "")
            + (added.Count > 0 && changed.Count > 0 ? ", " : "")
            + string.Join(", ", changed)
            + (
                partial.Count == 0
                    ? ""
                    : $"; {string.Join(", ", partial)} {(partial.Count == 1 ? "has" : "have")} "
                        + "only the first value of an element that now repeats"
            );
    }

    /// <summary>The type's name in the manual and the command-line tool.</summary>
    private static string NameOf(XPathColumnType type) =>
        type switch
        {
            XPathColumnType.WholeNumber => "integer",
            XPathColumnType.ExactNumber => "decimal",
            _ => type.ToString().ToLowerInvariant(),
        };
}
