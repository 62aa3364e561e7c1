using XPathSql.Databases;

namespace XPathSql.Views;

/// <summary>A shape needs more tables or longer paths than flattened tables may have.</summary>
internal sealed class LayoutLimitException(string reason) : Exception(reason);

/// <summary>
/// Lays out the tables that hold a shape. Tables and columns of an earlier layout keep their names. If the layout
/// <paramref name="grows"/>, it also keeps those that are no longer needed, and a text column stays text. Otherwise that applies
/// only to those that are <see cref="InUse"/>.
/// </summary>
internal sealed class FlatLayout(
    string name,
    Records records,
    ExpressionScope scope,
    TableGroup? earlier,
    bool grows,
    Provider provider
)
{
    /// <summary>With its default settings, PostgreSQL has the locks to make or drop this many in one transaction.</summary>
    public const int MostTables = 500;

    /// <summary>A row of this many short values still fits a PostgreSQL page. Further columns go to another table.</summary>
    private const int MostColumns = 250;

    private const string Parent = TableDefinition.Parent;

    private static readonly string[] Keys = ["_id", "_document", Parent, "_position", "_name"];

    private readonly Steps steps = new(scope);
    private readonly HashSet<(string Table, string Column)> unseen = [];

    /// <summary>The earlier tables, and their columns, that the user's own objects depend on.</summary>
    public Dictionary<string, HashSet<string>> InUse { get; } = [];

    /// <summary>The columns that are kept although their element now repeats, each as table.column.</summary>
    public List<string> Superseded { get; } = [];

    /// <summary>Warnings about the new and retyped columns.</summary>
    public List<string> Remarks { get; } = [];

    /// <summary>Whether the column's node is new to the shape, so that the column is NULL for earlier documents.</summary>
    public bool IsUnseen(TableDefinition table, ColumnDefinition column) => unseen.Contains((table.Name, column.Name));

    /// <param name="shape">What the records hold.</param>
    /// <param name="avoided">The names that no table but the first may get.</param>
    /// <param name="usersColumns">Gives the names of the columns that the user has added to an earlier table.</param>
    /// <exception cref="LayoutLimitException">The shape is too large.</exception>
    public TableGroup Of(
        IReadOnlyList<ShapeNode> shape,
        IEnumerable<string> avoided,
        Func<TableDefinition, List<string>> usersColumns
    )
    {
        unseen.Clear();
        Superseded.Clear();
        Remarks.Clear();
        var parts = Part.Fold(shape, recordsNest: records.Name is not null).FindAll(part => part.IsTable);
        RequireWithinLimit(parts.Count);
        var before = (earlier?.Tables ?? []).ToLookup(table => table.XPath);
        var staying = (earlier?.Tables ?? []).Where(table => grows || InUse.ContainsKey(table.Name)).ToList();

        // When its element turns out to nest, a table gets a new XPath but should keep its name. So growth leaves that name free.
        var kept = parts.SelectMany(part => before[RowsOf(part)]).Concat(grows ? [] : staying).ToList();
        HashSet<string> taken = new([name, .. avoided, .. kept.Select(table => table.Name)], StringComparer.OrdinalIgnoreCase);

        // Tables nearer to the record choose first, and so get the shorter names.
        var names = parts
            .OrderBy(part => part.Lineage.Count())
            .ToDictionary(
                part => part,
                part =>
                    part == parts[0]
                        ? name
                        : before[RowsOf(part)].FirstOrDefault(table => table.Name != name)?.Name ?? SqlNames.Take(
                                Names(part),
                                taken
                            )
            );
        List<TableDefinition> tables =
        [
            .. parts.SelectMany(part =>
                Tables(part, part == parts[0], names[part], [.. before[RowsOf(part)]], taken, usersColumns)
            ),
        ];
        tables.AddRange([.. staying.Where(old => !tables.Exists(table => table.Name == old.Name))]);
        RequireWithinLimit(tables.Count);
        return new(name, steps.Scope, tables) { Shape = shape };
    }

    /// <summary>A group that is over the limit already may keep its number of tables.</summary>
    private void RequireWithinLimit(int tables)
    {
        if (tables > Math.Max(MostTables, earlier?.Tables.Count ?? 0))
            throw new LayoutLimitException(
                FormattableString.Invariant($"the records need {tables:N0} tables, and the limit is {MostTables}")
            );
    }

    private List<string> Names(Part part)
    {
        string[] words =
        [
            .. part.Lineage.Where(each => each.ShapeIndex > 0).Reverse().Select(each => SqlNames.Plain(each.Node.LocalName)),
        ];
        var names = Enumerable.Range(1, words.Length).Select(count => string.Join('_', words[^count..].Prepend(name))).ToList();
        return part.Node.Prefix.Length == 0 ? names : [.. names, $"{name}_{SqlNames.Plain(part.Node.Prefix)}_{words[^1]}"];
    }

    private string RowsOf(Part part) =>
        part.Parent is { } parent ? $"{RowsOf(parent)}/{steps.To(part.Node)}"
        : part.ShapeIndex == 0 ? records.Start
        : $"{records.Start}//{steps.To(part.Node)}";

    private List<ColumnDefinition> KeysOf(Part part, bool isRecord)
    {
        List<ColumnDefinition> keys =
        [
            new(Keys[0], TableDefinition.KeyXPath, XPathColumnType.Text),
            new(Keys[1], "/", XPathColumnType.Text, IsDocumentName: true),
        ];
        if (!isRecord || part.IsRecursive)
        {
            var step = isRecord ? records.Name : steps.To(part.Node);
            var up = isRecord
                ? $"parent::*[ancestor-or-self::{step}]"
                : string.Join('/', part.Lineage.Skip(1).TakeWhile(each => !each.IsTable).Select(_ => "..").Append(".."));
            keys.Add(new(Parent, $"generate-id({up})", XPathColumnType.Text));
            keys.Add(new(Keys[3], $"count(preceding-sibling::{step}) + 1", XPathColumnType.WholeNumber));
        }

        if (part.Features.HasFlag(ObservedFeatures.ManyNames))
            keys.Add(new(Keys[4], "name()", XPathColumnType.Text));
        return keys;
    }

    private void Remark(string table, string column, WantedColumn wanted)
    {
        if (wanted.WhyText is { } reason)
            Remarks.Add($"{table}.{column} holds numbers as text, to keep {reason}; cast it to compare them");
    }

    /// <summary>A part's table, and any further ones that its columns need.</summary>
    private IEnumerable<TableDefinition> Tables(
        Part part,
        bool isRecord,
        string first,
        List<TableDefinition> before,
        HashSet<string> takenTables,
        Func<TableDefinition, List<string>> usersColumns
    )
    {
        var old = before
            .SelectMany(
                (table, index) =>
                    table.Columns.Where(column => !Keys.Contains(column.Name)).Select(column => (Table: index, Column: column))
            )
            .ToList();
        var wanted = new ColumnLayout(steps, provider)
            .Of(part)
            .ToDictionary(column => ColumnLayout.Subject(column.XPath, column.Type));
        HashSet<string> taken = new(
            [
                .. Keys,
                TableDefinition.Document,
                .. SqlNames.SystemColumns,
                .. old.Select(each => each.Column.Name),
                .. before.SelectMany(usersColumns),
            ],
            StringComparer.OrdinalIgnoreCase
        );
        List<(string Name, List<ColumnDefinition> Columns)> tables =
        [
            (first, []),
            .. before.Skip(1).Select(table => (table.Name, new List<ColumnDefinition>())),
        ];
        foreach (var (table, column) in old)
        {
            if (wanted.Remove(ColumnLayout.Subject(column.XPath, column.Type), out var now))
            {
                var staysText = grows || InUse.GetValueOrDefault(tables[table].Name)?.Contains(column.Name) == true;
                var type = staysText && column.Type == XPathColumnType.Text ? column.Type : now.Type;
                tables[table].Columns.Add(column with { XPath = now.XPath, Type = type });
                if (!grows || type != column.Type)
                    Remark(tables[table].Name, column.Name, now);
            }
            else if (grows || InUse.GetValueOrDefault(tables[table].Name)?.Contains(column.Name) == true)
            {
                tables[table].Columns.Add(column);
                if (!ColumnLayout.IsPresenceTest(column))
                    Superseded.Add($"{tables[table].Name}.{column.Name}");
            }
        }

        foreach (var column in wanted.Values)
        {
            if (tables[^1].Columns.Count >= MostColumns)
                tables.Add((SqlNames.Take([first], takenTables), []));
            ColumnDefinition added = new(SqlNames.Take(column.Names, taken), column.XPath, column.Type);
            tables[^1].Columns.Add(added);
            Remark(tables[^1].Name, added.Name, column);
            if (column.Part.ShapeIndex >= earlier?.Shape?.Count)
                unseen.Add((tables[^1].Name, added.Name));
        }

        var keys = KeysOf(part, isRecord);
        string[] indexes = [.. keys.Select(key => key.Name).Where(key => key == Parent)];
        return [.. tables.Select(table => new TableDefinition(table.Name, RowsOf(part), [.. keys, .. table.Columns], indexes))];
    }
}
