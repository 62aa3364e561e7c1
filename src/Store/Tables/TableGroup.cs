using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using XPathSql.Flattening;
using XPathSql.Querying;

namespace XPathSql.Tables;

/// <summary>
/// What one call made: a materialized view, or all the tables of one flattening. It is stored as JSON, so the names here and in
/// its parts belong to the stored format.
/// </summary>
internal sealed record TableGroup(string Name, ExpressionScope Scope, IReadOnlyList<TableDefinition> Tables)
{
    /// <summary>For a flattening, what its records have held so far.</summary>
    public IReadOnlyList<ShapeNode>? Shape { get; init; }

    /// <summary>What a load brought that the tables could not grow to hold.</summary>
    public string? Lacking { get; init; }

    public static TableGroup FromJson(string json) =>
        JsonSerializer.Deserialize(json, GroupJson.Default.TableGroup) ?? throw new JsonException();

    public string ToJson() => JsonSerializer.Serialize(this, GroupJson.Default.TableGroup);
}

internal sealed record TableDefinition(
    string Name,
    string XPath,
    IReadOnlyList<ColumnDefinition> Columns,
    IReadOnlyList<string> Indexes
)
{
    /// <summary>The column that every table has after its own: the id of the row's document.</summary>
    public const string Document = "_doc";

    public const string KeyXPath = "generate-id()";

    /// <summary>The column that tells each row from all others, if there is one.</summary>
    public string? Key() => Columns.FirstOrDefault(column => column is { XPath: KeyXPath, Type: XPathColumnType.Text })?.Name;

    public ColumnDefinition? Find(string name) => Columns.FirstOrDefault(column => column.Name == name);

    public QueryRequest Request(ExpressionScope scope, IReadOnlyList<long>? documents) =>
        scope.Request(Shape.Stored, XPath, documents) with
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
    public XPathColumn ToColumn() =>
        IsDocumentName ? XPathColumn.DocumentName(Name) : new(Name, XPath, Type) { Separator = Separator };
}

/// <summary>
/// What gives a group's expressions their meaning, fixed when it was made. A variable's text begins with its type.
/// </summary>
internal sealed record ExpressionScope(
    IReadOnlyDictionary<string, string> Namespaces,
    string? DefaultNamespace,
    string? DocumentPattern,
    IReadOnlyDictionary<string, string> Variables,
    bool IgnoreNamespaces = false
)
{
    public static ExpressionScope Of(BoundRequest bound)
    {
        var namespaces = bound.Request.Options.Namespaces?.ToDictionary() ?? [];
        foreach (var name in bound.Expressions.SelectMany(expression => expression.Names))
        {
            if (name is { Prefix: { } prefix and not ("*" or "xml"), Test.Uri: { } uri })
                namespaces[prefix] = uri;
        }

        var variables = bound.Request.Variables.Where(each => each.Value is string or double or bool);
        return new(
            namespaces,
            bound.Request.Options.DefaultNamespace,
            bound.Request.Options.DocumentPattern,
            variables.ToDictionary(
                each => each.Key,
                each =>
                    each.Value switch
                    {
                        string => "s",
                        bool => "b",
                        _ => "n",
                    } + Convert.ToString(each.Value, CultureInfo.InvariantCulture)
            ),
            bound.Request.Options.IgnoreNamespaces
        );
    }

    /// <summary>Whether expressions that were valid in the other scope mean the same in this one.</summary>
    public bool Extends(ExpressionScope other) =>
        (DefaultNamespace, DocumentPattern, IgnoreNamespaces)
            == (other.DefaultNamespace, other.DocumentPattern, other.IgnoreNamespaces)
        && !other.Namespaces.Except(Namespaces).Any()
        && !other.Variables.Except(Variables).Any();

    /// <summary>The expressions passed their limits when they were first given. A plain view would be planned alike.</summary>
    public QueryRequest Request(Shape shape, string xpath, IReadOnlyList<long>? documents) =>
        new(
            shape,
            xpath,
            Variables.ToDictionary(
                each => each.Key,
                each =>
                    each.Value switch
                    {
                        ['s', .. var text] => text,
                        ['b', .. var truth] => bool.Parse(truth),
                        var number => (object)double.Parse(number[1..], CultureInfo.InvariantCulture),
                    }
            ),
            null,
            new()
            {
                Namespaces = Namespaces,
                DefaultNamespace = DefaultNamespace,
                DocumentPattern = DocumentPattern,
                IgnoreNamespaces = IgnoreNamespaces,
                MaxExpressionLength = int.MaxValue,
                MaxExpressionDepth = int.MaxValue,
                Style = PlanStyle.Standalone,
            }
        )
        {
            NeedsNodes = true,
            DocumentIds = documents,
        };
}

[JsonSerializable(typeof(TableGroup))]
[JsonSourceGenerationOptions(DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault, UseStringEnumConverter = true)]
internal sealed partial class GroupJson : JsonSerializerContext;
