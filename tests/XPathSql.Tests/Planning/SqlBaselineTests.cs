using XPathSql.Catalog;
using XPathSql.Querying;
using XPathSql.Schemas;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Dialects;
using XPathSql.Translator.Sql;
using XPathSql.Translator.Statements;

namespace XPathSql.Tests.Planning;

/// <summary>
/// The SQL for expressions.txt and for each shape of result. A change that should leave plans alone leaves these.
/// </summary>
public class SqlBaselineTests
{
    private static readonly object Variables = new
    {
        text = "b7",
        digits = "12",
        two = 2,
    };

    private static readonly XPathColumn[] Columns =
    [
        XPathColumn.DocumentName("document"),
        new("place", "position()"),
        new("buyer", "buyer"),
        new("price", "line/price", XPathColumnType.WholeNumber),
        new("prices", "line/price") { Separator = ", " },
        new("noted", "note/b", XPathColumnType.Boolean),
        new("note", "note", XPathColumnType.Xml),
    ];

    public static TheoryData<string, string, string> Targets =>
        [
            .. from database in new[] { "sqlite", "postgres" }
            from style in new[] { "large", "small", "portable", "plain" }
            select ("summary", database, style),
            ("summary", "citus", "large"),
            .. from schema in XmlStore.SchemaNames.Skip(1)
            from database in new[] { "sqlite", "postgres" }
            select (schema, database, "large"),
        ];

    /// <param name="schema">The schema's name.</param>
    /// <param name="database">The kind of database.</param>
    /// <param name="style">For one large document, for many small ones, for any store, or with no rewrites.</param>
    [Theory]
    [MemberData(nameof(Targets))]
    public async Task The_SQL_is_as_recorded(string schema, string database, string style)
    {
        var kind = database == "sqlite" ? SqliteDialect.Instance : PostgresDialect.Instance;
        var layout = SchemaRegistry.Find(schema)!;
        var target = QueryPlanner.Target(kind, "xml", layout) with
        {
            Catalog =
                style == "portable"
                    ? null
                    : await (style == "small" ? SampleCatalogs.SmallDocumentsAsync() : SampleCatalogs.LargeDocumentAsync()),
            Format = StoreFormat.Newest,
            Distributed = database == "citus",
            Standalone = style == "portable",
            Optimize = style != "plain",
        };
        var isMain = schema == "summary" && style == "large" && database != "citus";
        var lines = await File.ReadAllLinesAsync(Baseline.PathOf("expressions.txt"));
        QueryRequest[] requests =
        [
            .. (isMain ? lines : lines.TakeWhile(line => line.Length > 0))
                .Where(line => line is [not '#', ..])
                .Select(xpath => QueryRequest.Create(StatementKind.Count, xpath, Variables, null, null)),
            .. isMain || database == "citus" ? Shapes() : [],
        ];

        Baseline.Verify(
            $"Sql/{schema}.{database}.{style}.sql",
            [.. requests.Select(request => Describe(request, layout, target))]
        );
    }

    private static IEnumerable<QueryRequest> Shapes() =>
        [
            .. new[]
            {
                StatementKind.Content,
                StatementKind.Text,
                StatementKind.Listing,
                StatementKind.Locations,
                StatementKind.Paths,
            }.Select(shape => QueryRequest.Create(shape, "//order/note", null, null)),
            QueryRequest.Create(StatementKind.Content, "//order/@next", null, null),
            QueryRequest.Create(StatementKind.Content, "//order", "a.xml", new() { Limit = 5 }),
            QueryRequest.Create(StatementKind.Count, "//order", null, new() { Limit = 5, DocumentPattern = "a*" }),
            QueryRequest.Create(StatementKind.Table, "//order", null, null) with
            {
                Columns = Columns,
            },
        ];

    private static string Describe(object parameter) =>
        parameter switch
        {
            SqlSlot slot => $"argument {slot.Index + 1} as {slot.Type}",
            string text => SqlText.Quoted(text),
            _ => FormattableString.Invariant($"{parameter}"),
        };

    private static string Describe(QueryRequest request, Schema schema, PlanTarget target)
    {
        var selection = request.Selection with { Generation = target.Catalog is null ? null : 1 };
        var template = RequestTemplate.TryBind(request, schema, null)!;
        var (plan, statement) = template.Fill(template.Slots.Arguments(request.Variables)!).Translate(target, selection, "p");
        string[] notes =
        [
            request.Kind == StatementKind.Count ? request.XPath : $"{request.XPath} as {request.Kind}",
            .. plan.Rules.Count == 0 ? [] : new[] { $"rules: {string.Join(", ", plan.Rules)}" },
            .. statement.Parameters.Select(each => $"@{each.Key} = {Describe(each.Value)}"),
        ];
        return $"{string.Concat(notes.Select(note => $"-- {note}\n"))}{statement.Text};";
    }
}
