using System.Text.RegularExpressions;

namespace XPathSql.Views;

/// <summary>Sorts a table's columns by how they help to recognise a row's record. Columns are given by their index.</summary>
internal sealed partial class ColumnRoles
{
    /// <summary>Common names for a value that identifies a record, the most reliable first.</summary>
    private static readonly string[] KeyNames = ["id", "key", "uuid", "guid", "sku", "isbn", "number", "no", "nr"];

    /// <summary>Common names for a value that usually identifies a record.</summary>
    private static readonly string[] NameNames = ["name", "code", "ref", "title", "n", "k"];

    /// <summary>A column is unfilled if it is new or has another XPath, so that the stored rows lack its values.</summary>
    public ColumnRoles(TableDefinition table, TableFacts facts, bool isFlattened, Func<ColumnDefinition, bool> isUnfilled)
    {
        var filled = table.Columns.Index().Where(each => !isUnfilled(each.Item)).ToList();
        int? IndexOf(string? name) =>
            filled.FindIndex(each => each.Item.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is >= 0 and var found
                ? filled[found].Index
                : null;

        Key = IndexOf(table.Key());
        Parent = isFlattened ? IndexOf(TableDefinition.Parent) : null;
        var values = filled.Where(each => !each.Item.HasKeys()).ToLookup(each => IsPositional(each.Item), each => each.Index);
        (Content, Place) = ([.. values[false]], [.. values[true]]);

        var record = SqlNames.Plain(LastName().Match(table.XPath).Groups[1].Value) + "_";
        int Rank(int column, string[] names) =>
            OwnValue().Match(table.Columns[column].XPath) is { Success: true } own
            && SqlNames.Plain(own.Groups[1].Value) is var name
                ? Array.IndexOf(names, name.StartsWith(record, StringComparison.Ordinal) ? name[record.Length..] : name)
                : -1;
        int[] NamedLike(string[] names) =>
            [.. Content.Where(column => Rank(column, names) >= 0).OrderBy(column => Rank(column, names))];
        (NamedLikeKeys, NamedLikeNames, Ids) = (NamedLike(KeyNames), NamedLike(NameNames), NamedLike(KeyNames[..1]));

        // A key within the document or the parent still tells siblings apart without that column.
        bool IsScope(string name) => name == TableDefinition.Document || (Parent is not null && IndexOf(name) == Parent);
        UsersKeys =
        [
            .. from key in facts.UniqueKeys
            let columns = key.Where(name => !IsScope(name)).Select(IndexOf).ToList()
            where columns.TrueForAll(column => column is { } index && !table.Columns[index].HasKeys())
            orderby !key.All(facts.IsReferredTo), !columns.OfType<int>().Any(NamedLikeKeys.Contains)
            select (columns.OfType<int>().ToArray(), key.Any(IsScope)),
        ];
    }

    /// <summary>The column that has the key of the row's node, if the stored rows have that.</summary>
    public int? Key { get; }

    public int? Parent { get; }

    /// <summary>The columns that hold the record's own values.</summary>
    public int[] Content { get; }

    /// <summary>The columns that change when a record moves, such as its position or its document's name.</summary>
    public int[] Place { get; }

    /// <summary>The record's own attributes and children that have one of the <see cref="KeyNames"/>, in that order.</summary>
    public int[] NamedLikeKeys { get; }

    /// <summary>Those of them that are named <c>id</c>.</summary>
    public int[] Ids { get; }

    /// <summary>The record's own attributes and children that have one of the <see cref="NameNames"/>.</summary>
    public int[] NamedLikeNames { get; }

    /// <summary>
    /// The user's unique indexes. The first one identifies the records. A local index is unique only among the rows of one parent
    /// or document.
    /// </summary>
    public List<(int[] Columns, bool IsLocal)> UsersKeys { get; }

    private static bool IsPositional(ColumnDefinition column) => column.IsDocumentName || Positional().IsMatch(column.XPath);

    [GeneratedRegex(@"\b(position|last)\s*\(|\bcount\s*\(\s*(preceding|following)")]
    private static partial Regex Positional();

    /// <summary>One step to an attribute or a child.</summary>
    [GeneratedRegex(@"^@?(?:[\w.*-]+:)?([\w.-]+)(?:\[[^\[\]]*\])?$")]
    private static partial Regex OwnValue();

    [GeneratedRegex(@"([\w.-]+)(?:\[.*\])?\s*$", RegexOptions.RightToLeft)]
    private static partial Regex LastName();
}
