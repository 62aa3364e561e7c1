using System.Text.RegularExpressions;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Storage;

/// <summary>
/// The folders Format1, Format2 and so on hold a dump of a small store for each schema and database. This writes those of the
/// newest format, which must never be done once it has been released.
/// </summary>
internal static partial class Fixtures
{
    public const string Sample = "<r xmlns:p='urn:p'>a<p:s xml:id='k'>1.5</p:s><!--é-->z</r>";

    public static string PathOf(int format, Engine engine, string name) =>
        Repository.PathOf($"tests/XPathSql.Tests/Storage/Format{format}/{engine}/{name}.sql");

    /// <summary>
    /// The database's own tool makes the dump. PostgreSQL's functions are the same in every schema, and are kept once.
    /// </summary>
    public static async Task WriteAsync(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine, ownDatabase: true);
        var store = await database.StoreAsync(schema);
        await store.LoadTextAsync("sample.xml", Sample);
        await store.LoadTextAsync("other.xml", "<other/>");
        await store.UpdateAsync("id('k')", XmlChange.Before("<new n='7'>late</new>"));
        await store.CreateViewAsync(
            "plain",
            "//new",
            [new("n", "@n", XPathColumnType.WholeNumber), new("text", "translate(., 'LATER', 'later')")]
        );
        await store.MaterializeViewAsync("kept", "//new", [new("n", "@n", XPathColumnType.WholeNumber)], ["n"]);
        await store.FlattenAsync("flat", "//new");
        await store.AddIndexAsync(StoreIndex.Sequences);
        if (schema == "summary")
            await store.AddIndexAsync(StoreIndex.Text);

        var format = store.GetInfo().Format;
        var (common, own) =
            engine == Engine.Sqlite
                ? (null, await ExternalProgram.RunAsync("sqlite3", database.Target, ".dump"))
                : await DumpServerAsync(database);
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(format, engine, schema))!);
        if (common is not null)
            await File.WriteAllTextAsync(PathOf(format, engine, "common"), common);
        await File.WriteAllTextAsync(PathOf(format, engine, schema), own);
    }

    private static async Task<(string? Common, string Own)> DumpServerAsync(TestDatabase database)
    {
        Npgsql.NpgsqlConnectionStringBuilder target = new(database.Target);
        var dump = await ExternalProgram.RunAsync(
            "pg_dump",
            "--no-owner",
            "--rows-per-insert=1000",
            $"host={target.Host} port={target.Port} user={target.Username} password='{target.Password}' dbname={target.Database}"
        );
        var objects = Heading()
            .Split(dump)
            .Skip(1)
            .Select(text => Noise().Replace(text, "").Trim())
            .Where(text => text.Length > 0)
            .Select(text => text + "\n")
            .ToLookup(text =>
                text.StartsWith("CREATE FUNCTION", StringComparison.Ordinal)
                || text.StartsWith("CREATE AGGREGATE", StringComparison.Ordinal)
            );
        return ("SET check_function_bodies = false;\n" + string.Concat(objects[true]), string.Concat(objects[false]));
    }

    [GeneratedRegex(@"^--\n-- .*\n--\n", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"^(\\|-- Dumped |SET default_|COMMENT ON EXTENSION).*$", RegexOptions.Multiline)]
    private static partial Regex Noise();
}
