using System.Data.Common;
using Dapper;
using XPathSql.Bench.Data;

namespace XPathSql.Bench.Contenders;

/// <summary>
/// The joins as the schemas' papers print them, on the product's tables, planned by the database alone. The store holds one
/// document, and the joins equate its id only because the indexes lead with it.
/// </summary>
internal sealed class PlainJoins(Lab lab, Dataset dataset, Product store) : Contender(lab, dataset, $"{store.Name} plain")
{
    private const int Element = 1;
    private const string PrePost = "d.pre > a.pre AND d.post < a.post";

    // By workload id: the names of an ancestor a and its descendant d (null for any element), and which is the result.
    private static readonly Dictionary<string, (string? Ancestor, string? Descendant, string Result)> Steps = new()
    {
        ["X5"] = ("address", "street", "a"),
        ["X7"] = (null, "item", "a"),
        ["X8"] = ("item", null, "d"),
        ["X11"] = ("open_auction", "description", "d"),
    };

    public static bool Covers(Query query) => Steps.ContainsKey(query.Id);

    protected override IReadOnlyList<Sample> Run(IReadOnlyList<Query> queries)
    {
        using var connection = store.Connect();

        // The planner needs statistics. Closing the connection rolls them back, so the product's plans stay as they were.
        if (!store.IsPostgres)
            connection.Execute("BEGIN; ANALYZE");
        return
        [
            .. queries.Select(query =>
            {
                using var command = connection.CreateCommand();
                command.CommandText = Statement(connection, store.Name.Split(' ')[1], query);
                return SqlTimer.Run(command, Lab.Options.Limit);
            }),
        ];
    }

    private static string Statement(DbConnection connection, string schema, Query query)
    {
        var (ancestor, descendant, result) = Steps[query.Id];
        var (tables, condition) = schema switch
        {
            "accelerator" => ("", PrePost),
            "ancestor-descendant" => (
                ", xml_anc_desc p",
                "p.doc = a.doc AND p.anc = a.pre AND p.\"desc\" = d.pre AND d.pre <> a.pre"
            ),
            "ancestor-leaf" => (
                ", xml_anc_leaf p, xml_anc_leaf q",
                "p.doc = a.doc AND q.doc = a.doc AND p.anc = a.pre AND q.leaf = p.leaf AND q.anc = d.pre AND d.pre > a.pre"
            ),
            "proxy" => (
                ", xml_proxy_reach p, xml_proxy_reach q",
                $"p.doc = a.doc AND q.doc = a.doc AND p.reach = a.pre AND q.proxy = p.proxy AND q.reach = d.pre AND {PrePost}"
            ),
            "xeek" => (", xml_anc_proxy p", $"p.doc = a.doc AND p.anc = a.proxy_self AND d.proxy = p.proxy AND {PrePost}"),
            "ri-tree" when query.Id == "X7" => (
                ", xml_height",
                "a.fork = (((d.first >> (h + 1)) << (h + 1)) | (CAST(1 AS bigint) << h)) "
                    + "AND a.first < d.first AND a.last > d.first"
            ),
            "ri-tree" => ("", "d.first > a.first AND d.first < a.last"),
            _ => throw new ArgumentOutOfRangeException(nameof(schema)),
        };
        return $"""
            SELECT count(DISTINCT {result}.{(schema == "ri-tree" ? "first" : "pre")})
            FROM xml_node a, xml_node d{tables}
            WHERE {Test(connection, "a", ancestor)} AND {Test(connection, "d", descendant)} AND {condition}
            """;
    }

    // Ids are written in, so that the planner sees constants, as it saw the papers' names.
    private static string Test(DbConnection connection, string alias, string? name)
    {
        var document = connection.QuerySingle<long>("SELECT id FROM xml_document");
        var id = connection.QuerySingleOrDefault<long?>(
            $"SELECT id FROM xml_name WHERE kind = {Element} AND local_name = @name",
            new { name = name ?? "" }
        );
        return $"{alias}.doc = {document} AND " + (name is null ? $"{alias}.kind = {Element}" : $"{alias}.name = {id}");
    }
}
