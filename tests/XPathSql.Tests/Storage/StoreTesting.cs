using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using Dapper;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Storage;

/// <summary>Short ways to fill a store and to look at its tables.</summary>
internal static class StoreTesting
{
    public static TheoryData<Engine> Engines => [Engine.Sqlite, Engine.Postgres];

    /// <summary>
    /// The default schema on both databases, and each other on one of them. Which one differs from class to class, and
    /// XPATHSQL_TEST_ALL=true gives all the pairs. The quick run skips two in three of the others, again by class.
    /// </summary>
    public static TheoryData<Engine, string> EnginesAndSchemas(bool withDefault = true, [CallerFilePath] string file = "") =>
        new(
            from schema in XmlStore.SchemaNames.Index().Skip(withDefault ? 0 : 1)
            from engine in Enum.GetValues<Engine>()
            let turn = schema.Index + Path.GetFileName(file).Length
            where schema.Index == 0 || Querying.Answers.WholeMatrix || (turn + (int)engine) % 2 == 0
            select new TheoryDataRow<Engine, string>(engine, schema.Item)
            {
                Skip = schema.Index == 0 || turn % 3 == 0 ? null : FullRun.SkipReason,
            }
        );

    public static Task<XmlStore> StoreAsync(this TestDatabase database, string? schema = null, int? proxyLevel = null) =>
        XmlStore.OpenOrCreateAsync(database.Connection, new() { Schema = schema, ProxyLevel = proxyLevel });

    public static SharedXmlStore Shared(this TestDatabase database, XmlStoreOptions? options = null) =>
        database.Engine == Engine.Sqlite
            ? new(SqlDialect.Sqlite, $"Data Source={database.Target};Pooling=false", options, createIfMissing: true)
            : new(
                SqlDialect.Postgres,
                $"{database.Target};Pooling=true;Connection Idle Lifetime=2;Connection Pruning Interval=1",
                options,
                createIfMissing: true
            );

    public static Task<LoadOutcome> LoadTextAsync(this XmlStore store, string name, string xml, LoadOptions? options = null) =>
        store.LoadAsync(new MemoryStream(Encoding.UTF8.GetBytes(xml)), name, options);

    /// <summary>Each row's cells joined by commas, with NULL as a dash and booleans as digits.</summary>
    public static List<string> Rows(this XmlStore store, string template)
    {
        using var reader = store.Session.Database.Connection.ExecuteReader(store.Session.Database.Expand(template));
        var rows = new List<string>();
        while (reader.Read())
        {
            rows.Add(
                string.Join(
                    ',',
                    Enumerable
                        .Range(0, reader.FieldCount)
                        .Select(column =>
                            reader.GetValue(column) switch
                            {
                                DBNull => "-",
                                bool flag => flag ? "1" : "0",
                                var value => Convert.ToString(value, CultureInfo.InvariantCulture),
                            }
                        )
                )
            );
        }

        return rows;
    }

    public static List<byte[]> Blobs(this XmlStore store, string template) =>
        [.. store.Session.Database.Connection.Query<byte[]>(store.Session.Database.Expand(template))];

    public static long Number(this XmlStore store, string template) =>
        store.Session.Database.Connection.ExecuteScalar<long>(store.Session.Database.Expand(template));

    public static int Execute(this XmlStore store, string template) =>
        store.Session.Database.Connection.Execute(store.Session.Database.Expand(template));

    /// <summary>A document of many batches. Without <paramref name="whole"/> its last end tag is wrong.</summary>
    public static string Large(int items = 6000, bool whole = true) =>
        $"<big>{string.Concat(Enumerable.Range(0, items).Select(item => $"<item xml:id='i{item}'>text <b>{item}</b>.</item>"))}"
        + (whole ? "</big>" : "</wrong>");
}
