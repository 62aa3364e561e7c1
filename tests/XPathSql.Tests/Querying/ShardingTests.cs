using System.Collections;
using System.Runtime.CompilerServices;
using XPathSql.Querying;
using XPathSql.Tests.Generators;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;
using XPathSql.Translator.Dialects;
using XPathSql.Translator.Sql;
using XPathSql.Translator.Statements;

namespace XPathSql.Tests.Querying;

/// <summary>What lets Citus shard by document, checked without Citus.</summary>
public class ShardingTests
{
    private static readonly string[] SharedTables = ["xml_store", "xml_name", "xml_path", "xml_height"];

    public static TheoryData<string> Schemas => [.. XmlStore.SchemaNames];

    [FullTheory]
    [MemberData(nameof(Schemas))]
    public async Task Every_table_of_nodes_is_joined_on_the_document_id(string schema)
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync(schema);
        var probes = 0;
        foreach (var (index, sample) in GeneratedStore.Sample(stores: 6, expressions: 25).Index())
        {
            await store.LoadTextAsync($"{index}", sample.Documents[0]);
            var target = QueryPlanner.Target(PostgresDialect.Instance, "xml", store.Session.Schema) with
            {
                Catalog = index % 2 == 0 ? (await store.Session.Queries.Catalog.RefreshAsync(default)).Catalog : null,
                Distributed = index % 3 > 0,
            };
            foreach (
                var (xpath, shape) in sample.Expressions.SelectMany(xpath =>
                    new[] { StatementKind.Content, StatementKind.Count, StatementKind.Listing }.Select(shape => (xpath, shape))
                )
            )
            {
                var request = QueryRequest.Create(
                    shape,
                    xpath,
                    sample.Variables,
                    null,
                    new() { Namespaces = GeneratedStore.Namespaces }
                );

                // Choosing documents through an index is the one place that reads the nodes of all of them.
                var query = request.Bind(null).Translate(target, new() { Name = Terms.Parameter("one") }, "p").Plan.Query;
                var tables = Parts(query)
                    .OfType<SqlTable>()
                    .Where(table => table.Name.StartsWith("xml_", StringComparison.Ordinal))
                    .ToList();
                foreach (var table in tables.Where(table => table.Name != "xml_document" && !SharedTables.Contains(table.Name)))
                {
                    Assert.True(
                        table.Conditions.Any(condition => EquatesDocument(condition, table, query)),
                        $"{table.Alias} in {xpath}"
                    );
                    probes++;
                }
            }
        }

        Assert.InRange(probes, 1000, int.MaxValue);
    }

    private static bool EquatesDocument(SqlExpr condition, SqlTable table, SqlQuery query) =>
        condition is SqlBinary { Operator: "=" } equality && equality.Left == table["doc"] && IsDocumentId(equality.Right, query);

    /// <summary>The id column of the document table, or a subquery's output that passes it on.</summary>
    private static bool IsDocumentId(SqlExpr value, SqlQuery query) =>
        value is SqlColumn column
        && Parts(query).OfType<SqlSource>().First(source => source.Alias == column.Table) switch
        {
            SqlTable source => source.Name == "xml_document" && column.Name == "id",
            SqlDerived { Query: SqlSelect inner } => IsDocumentId(
                inner.Outputs.First(output => output.Name == column.Name).Value,
                query
            ),
            _ => false,
        };

    /// <summary>Every object in the tree, found by reflection so that no new kind of node can hide a table.</summary>
    private static IEnumerable<object> Parts(object? part) =>
        part switch
        {
            null or string => [],
            IEnumerable items => items.Cast<object>().SelectMany(Parts),
            ITuple pair => Parts(pair[0]).Concat(Parts(pair[1])),
            _ when part.GetType().Namespace == typeof(SqlQuery).Namespace => part.GetType()
                .GetProperties()
                .Where(property => property.GetIndexParameters().Length == 0)
                .SelectMany(property => Parts(property.GetValue(part)))
                .Prepend(part),
            _ => [],
        };
}
