using System.Text.Json;
using System.Text.Json.Serialization;
using XPathSql.Querying;
using XPathSql.Translator.Sql;
using XPathSql.Translator.Statements;

namespace XPathSql.Views;

/// <summary>
/// One materialized view, or all the tables of one flattening. It is stored as JSON, so the property names here and in its parts
/// belong to the stored format.
/// </summary>
internal sealed record TableGroup(string Name, ExpressionScope Scope, IReadOnlyList<TableDefinition> Tables)
{
    /// <summary>For a flattening, the structure that its records have had so far.</summary>
    public IReadOnlyList<ShapeNode>? Shape { get; init; }

    /// <summary>The growth that a load needed but could not make, in words.</summary>
    public string? Lacking { get; init; }

    /// <summary>The shape that the tables should grow to, if that is known for all the documents loaded since.</summary>
    public IReadOnlyList<ShapeNode>? Pending { get; init; }

    /// <summary>Only other transactions blocked the growth, so each load tries again.</summary>
    public bool RetriesGrowth { get; init; }

    public static TableGroup FromJson(string json) =>
        JsonSerializer.Deserialize(json, GroupJson.Default.TableGroup) ?? throw new JsonException();

    public string ToJson() => JsonSerializer.Serialize(this, GroupJson.Default.TableGroup);

    public TableDefinition? Find(string name) => Tables.FirstOrDefault(table => table.Name == name);

    /// <summary>The table with the parents of a table's rows, or whose columns it continues. Null for the first table.</summary>
    public TableDefinition? ParentOf(TableDefinition table) =>
        Tables.First(each => each.XPath == table.XPath) is var first && first.Name != table.Name
            ? first
            : Tables
                .Where(each => table.XPath.StartsWith(each.XPath + "/", StringComparison.Ordinal))
                .MaxBy(each => each.XPath.Length)
            ?? (table.Name == Name ? null : Tables[0]);
}

internal sealed record TableDefinition(
    string Name,
    string XPath,
    IReadOnlyList<ColumnDefinition> Columns,
    IReadOnlyList<string> Indexes
)
{
    /// <summary>The last column of every table, which has the id of the row's document.</summary>
    public const string Document = "_doc";

    /// <summary>The column of a flattened table that has the key of the row above.</summary>
    public const string Parent = "_parent";

    public const string KeyXPath = "generate-id()";

    /// <summary>The column that tells each row from all others, if there is one.</summary>
    public string? Key() => Columns.FirstOrDefault(column => column is { XPath: KeyXPath, Type: XPathColumnType.Text })?.Name;

    public ColumnDefinition? Find(string name) => Columns.FirstOrDefault(column => column.Name == name);

    /// <summary>The names of all its columns for SQL, that of the document last.</summary>
    public IEnumerable<string> QuotedColumns() => Columns.Select(column => SqlText.Quoted(column.Name)).Append(Document);

    public QueryRequest Request(ExpressionScope scope, IReadOnlyList<long>? documents) =>
        scope.Request(StatementKind.Stored, XPath, documents) with
        {
            Columns = [.. Columns.Select(column => column.ToColumn())],
        };
}

internal sealed record ColumnDefinition(
    string Name,
    string XPath,
    XPathColumnType Type,
    string? Separator = null,
    bool IsDocumentName = false
)
{
    /// <summary>Whether its values have the keys of nodes in them.</summary>
    public bool HasKeys() => XPath.Contains("generate-id", StringComparison.Ordinal);

    /// <summary>Whether it has the values that an earlier column had, though perhaps as another type.</summary>
    public bool HasValuesOf(ColumnDefinition? earlier) => earlier is not null && earlier with { Type = Type } == this;

    public XPathColumn ToColumn() =>
        IsDocumentName ? XPathColumn.DocumentName(Name) : new(Name, XPath, Type) { Separator = Separator };
}

[JsonSerializable(typeof(TableGroup))]
[JsonSerializable(typeof(string[]))]
[JsonSourceGenerationOptions(DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault, UseStringEnumConverter = true)]
internal sealed partial class GroupJson : JsonSerializerContext;
