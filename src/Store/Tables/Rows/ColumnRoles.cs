using System.Text.RegularExpressions;

namespace XPathSql.Tables.Rows;

/// <summary>What each of a table's columns tells about which record a row stands for. Columns are given by their index.</summary>
internal sealed partial class ColumnRoles
{
    /// <summary>What people call the value that identifies a record, the surest first.</summary>
    private static readonly string[] KeyNames = ["id", "key", "uuid", "guid", "sku", "isbn", "number", "no", "nr"];

    /// <param name="table">The table.</param>
    /// <param name="facts">What the database has of it.</param>
    /// <param name="isFlattened">Whether it is one of the tables that flatten makes.</param>
    /// <param name="isUnfilled">
    /// Whether the stored rows lack a column's values, since it is new or has another expression.
    /// </param>
    public ColumnRoles(TableDefinition table, TableFacts facts, bool isFlattened, Func<ColumnDefinition, bool> isUnfilled)
    {
        var filled = table.Columns.Index().Where(each => !isUnfilled(each.Item)).ToList();
        int? IndexOf(string? name) =>
            filled.FindIndex(each => each.Item.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is >= 0 and var found
                ? filled[found].Index
                : null;

        Key = IndexOf(table.Key());
        Parent = isFlattened ? IndexOf(TableDefinition.Parent) : null;
        var values = filled.Where(each => !each.Item.HasKeys()).ToLookup(each => TellsPlace(each.Item), each => each.Index);
        (Content, Place) = ([.. values[false]], [.. values[true]]);

        var record = SqlNames.Plain(LastName().Match(table.XPath).Groups[1].Value) + "_";
        int Rank(int column) =>
            OwnValue().Match(table.Columns[column].XPath) is { Success: true } own
            && SqlNames.Plain(own.Groups[1].Value) is var name
                ? Array.IndexOf(KeyNames, name.StartsWith(record, StringComparison.Ordinal) ? name[record.Length..] : name)
                : -1;
        NamedLikeKeys = [.. Content.Where(column => Rank(column) >= 0).OrderBy(Rank)];
        Ids = [.. NamedLikeKeys.Where(column => Rank(column) == 0)];

        // A key within the document or the parent still tells siblings apart without that column.
        bool IsScope(string name) => name == TableDefinition.Document || (Parent is not null && IndexOf(name) == Parent);
        foreach (var key in facts.UniqueKeys)
        {
            var columns = key.Where(name => !IsScope(name)).Select(IndexOf).ToList();
            if (columns.TrueForAll(column => column is { } index && !table.Columns[index].HasKeys()))
            {
                (UsersKey, UsersKeyIsLocal) = ([.. columns.OfType<int>()], key.Any(IsScope));
                break;
            }
        }
    }

    /// <summary>The column that has the key of the row's node, if the stored rows have that.</summary>
    public int? Key { get; }

    public int? Parent { get; }

    /// <summary>What the record says.</summary>
    public int[] Content { get; }

    /// <summary>What changes when a record moves, such as its position or its document's name.</summary>
    public int[] Place { get; }

    /// <summary>The record's own attributes and children that are named as keys usually are, the surest first.</summary>
    public int[] NamedLikeKeys { get; }

    /// <summary>Those of them that are named <c>id</c>.</summary>
    public int[] Ids { get; }

    /// <summary>The columns by which the user's unique index says that records are known.</summary>
    public int[]? UsersKey { get; }

    /// <summary>That key is unique only among the rows of one parent or document.</summary>
    public bool UsersKeyIsLocal { get; }

    private static bool TellsPlace(ColumnDefinition column) => column.IsDocumentName || Positional().IsMatch(column.XPath);

    [GeneratedRegex(@"\b(position|last)\s*\(|\bcount\s*\(\s*(preceding|following)")]
    private static partial Regex Positional();

    /// <summary>One step to an attribute or a child.</summary>
    [GeneratedRegex(@"^@?(?:[\w.*-]+:)?([\w.-]+)(?:\[[^\[\]]*\])?$")]
    private static partial Regex OwnValue();

    [GeneratedRegex(@"([\w.-]+)(?:\[.*\])?\s*$", RegexOptions.RightToLeft)]
    private static partial Regex LastName();
}
