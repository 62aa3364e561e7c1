using XPathSql.Tests.Support;

namespace XPathSql.Tests.Querying;

/// <summary>Short ways to ask a store, and the choice of how much of the schema matrix to run.</summary>
internal static class Answers
{
    /// <summary>
    /// XPATHSQL_TEST_ALL=true runs every case on every schema; otherwise the published ones get a fixed sample.
    /// </summary>
    public static bool WholeMatrix => Settings.IsTrue("XPATHSQL_TEST_ALL");

    public static async Task<List<string>> LocationsAsync(
        this XmlStore store,
        string xpath,
        object? variables = null,
        QueryOptions? options = null
    )
    {
        await using var results = await store.ReadAsync(xpath, XPathContent.Location, variables, options: options);
        List<string> lines = [];
        while (await results.ReadAsync())
            lines.Add($"{results.Document}: {results.Location ?? Describe(results.Scalar!)}");
        return lines;
    }

    /// <summary>Each node's string-value, or each scalar as text.</summary>
    public static async Task<List<string>> ValuesAsync(
        this XmlStore store,
        string xpath,
        object? variables = null,
        QueryOptions? options = null,
        XPathContent content = XPathContent.Text
    )
    {
        await using var results = await store.ReadAsync(xpath, content, variables, options: options);
        List<string> values = [];
        while (await results.ReadAsync())
        {
            using var value = new StringWriter();
            await results.WriteToAsync(null, value);
            values.Add(value.ToString());
        }

        return values;
    }

    public static async Task<List<string>> MarkupAsync(this XmlStore store, string xpath, QueryOptions? options = null) =>
        await store.QueryAsync(xpath, options: options).Select(node => node.Xml).ToListAsync();

    private static string Describe(object scalar) => Oracle.OracleValue.Describe(scalar)[0];
}
