using System.Data.Common;
using Dapper;
using XPathSql.Tests.Hosting;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Querying;

public class LibraryTests
{
    private const string Books = "<shop><book isbn='1'><price>9.5</price></book><book isbn='2'><price>20</price></book></shop>";

    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [Theory]
    [InlineData(Engine.Sqlite)]
    [InlineData(Engine.Postgres)]
    public async Task A_reader_of_text_gives_names_and_values_and_refuses_markup(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<r xmlns:p='u'>x<s k='1'>y<!--c--><t>z</t></s><s>skipped<t/></s>!</r>");
        List<string> seen = [];

        await using var results = await store.ReadAsync(
            "//s | //@k | /r/text() | //comment() | /r/namespace::p",
            XPathContent.Text
        );
        while (await results.ReadAsync())
        {
            using var value = new StringWriter();
            Assert.Throws<InvalidOperationException>(() => results.WriteTo(value));
            if (seen.Count != 5)
                await results.WriteToAsync(null, value);
            seen.Add($"{results.Document} {results.Kind} {results.Name} {value}");
        }

        Assert.Equal(
            ["a Namespace p u", "a Text  x", "a Element s yz", "a Attribute k 1", "a Comment  c", "a Element s ", "a Text  !"],
            seen
        );
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Nodes_and_values_come_with_their_types(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", Books);
        var node = Assert.Single(await store.QueryAsync("//book[price > $min]", new { min = 10 }).ToListAsync());
        Assert.Equal(("a", XPathResultKind.Element, "book", "20"), (node.Document, node.Kind, node.Name, node.Value));
        Assert.Equal("2", node.ToXElement().Attribute("isbn")?.Value);
        Assert.Equal(29.5, await store.EvaluateAsync<double>("sum(//price)"));
        Assert.Equal(
            (2, 9.5m, true, null),
            (
                store.Evaluate<int>("count(//book)"),
                store.Evaluate<decimal>("//price"),
                store.Evaluate<bool>("//book"),
                store.Evaluate<int?>("//none")
            )
        );
        await Assert.ThrowsAsync<ExpressionException>(() => store.MarkupAsync("1 + 1"));

        await store.LoadTextAsync("b", Books);
        await Assert.ThrowsAsync<StoreException>(() => store.EvaluateAsync<double>("sum(//price)"));
        await Assert.ThrowsAsync<DocumentException>(() => store.EvaluateAsync<double>("1", document: "c"));
        Assert.Equal(["1", "2", "1"], await store.ValuesAsync("//@isbn", options: new() { Limit = 3 }));
        Assert.Equal((4, 3, 2), (store.Count("//book"), store.Count("//book", options: new() { Limit = 3 }), store.Count("1")));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Translated_SQL_joins_to_an_ordinary_table(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        var sql = await store.TranslateAsync("//book[price > $min]/@isbn", new { min = 10 });
        await store.LoadTextAsync("a", Books);
        store.Execute("CREATE TABLE stock (isbn text, copies integer); INSERT INTO stock VALUES ('1', 5), ('2', 7)");
        var joined = $"WITH hit AS ({sql.Text}) SELECT copies FROM stock JOIN hit ON hit.value = stock.isbn";

        Assert.Equal([7], await database.Connection.QueryAsync<int>(joined, sql.Parameters));
        await using var command = database.Connection.CreateCommand();
        command.CommandText = joined;
        sql.AddParametersTo(command);
        Assert.Equal(7, Convert.ToInt32(await command.ExecuteScalarAsync(), null));
        Assert.Contains(10.0, sql.Parameters.Values);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Text_that_looks_like_SQL_stays_text(Engine engine)
    {
        const string Odd = "'; DROP TABLE x; -- \\' %_ \"$1\" @p1 :v {node} /*\r\n[";
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await XmlStore.OpenOrCreateAsync(database.Connection, new() { Name = "a\"; --'@p1 {x}" });
        await store.LoadTextAsync(
            Odd,
            $"<r><a>{System.Security.SecurityElement.Escape(Odd).Replace("\r", "&#13;", StringComparison.Ordinal)}</a></r>"
        );
        await store.LoadTextAsync(Odd.Replace("%_", "ab", StringComparison.Ordinal), "<r><a/></r>");
        var options = new QueryOptions { DocumentPattern = $"{Odd[..^1]}*" };
        Assert.Equal([Odd], await store.ValuesAsync("//a[. = $v or . = '' or 1 div count(.) = 0]", new { v = Odd }, options));

        var inline = await store.TranslateAsync(
            "//a[. = $v]",
            new { v = Odd },
            options: options,
            translation: new() { InlineValues = true }
        );
        await using var command = database.Connection.CreateCommand();
        command.CommandText = inline.Text;
        await using var reader = await command.ExecuteReaderAsync();
        Assert.True(await reader.ReadAsync());
        Assert.Equal([Odd, "element", "a", Odd], new[] { "document", "kind", "name", "value" }.Select(column => reader[column]));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_long_lived_store_sees_what_another_connection_loads(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var reader = await database.StoreAsync();
        var writer = await XmlStore.OpenAsync(await database.OpenConnectionAsync());
        Assert.Empty(await reader.ValuesAsync("//a[. = 'xy']"));
        await writer.LoadTextAsync("1", "<r><a>xy</a></r>");
        Assert.Equal(1, await reader.CountAsync("//a[. = 'xy']"));
        await writer.LoadTextAsync("2", "<r><a>x<b>y</b></a><new><a>xy</a></new></r>");
        Assert.Equal(3, await reader.CountAsync("//a[. = 'xy']"));
        await writer.RemoveAsync("1");
        Assert.Equal(["xy", "xy"], await reader.ValuesAsync("//a[. = 'xy']"));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Readers_see_whole_documents_while_new_paths_are_loaded(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var reader = await database.StoreAsync();
        var writer = await XmlStore.OpenAsync(await database.OpenConnectionAsync());
        var loading = Task.Run(async () =>
        {
            for (var i = 0; i < 40; i++)
                await writer.LoadTextAsync($"{i}", $"<r><a/><n{i}><a/></n{i}></r>");
        });
        while (!loading.IsCompleted)
            Assert.All(await reader.ValuesAsync("count(//a)"), count => Assert.Equal("2", count));
        await loading;
        Assert.Equal(80, await reader.CountAsync("//a"));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Cancelling_stops_the_statement_and_leaves_the_callers_transaction_usable(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await using var transaction = await database.Connection.BeginTransactionAsync();
        await store.LoadTextAsync("a", StoreTesting.Large());
        using var cancellation = new CancellationTokenSource(TimeSpan.FromMilliseconds(200));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            store.EvaluateAsync<double>(Tour.Endless, cancellationToken: cancellation.Token)
        );
        var error = await Assert.ThrowsAsync<StoreException>(() =>
            store.EvaluateAsync<double>(Tour.Endless, options: new() { Timeout = TimeSpan.FromSeconds(0.2) })
        );
        Assert.Contains("timeout of 0.2 s", error.Message, StringComparison.Ordinal);

        Assert.Equal("text 0.", (await store.QueryAsync("//item/following::node() | //item").FirstAsync()).Value);
        Assert.Equal(6000, await store.CountAsync("//item"));
        await transaction.RollbackAsync();
        Assert.Equal(0, await store.CountAsync("//item"));
    }

    [Fact]
    public async Task A_query_leaves_the_settings_of_a_PostgreSQL_session_as_they_were()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", Books);
        static List<(string, string)> Settings(DbConnection connection) =>
            [.. connection.Query<(string, string)>("SELECT name, setting FROM pg_settings")];
        await using var transaction = await database.Connection.BeginTransactionAsync();
        var before = Settings(database.Connection);
        Assert.Equal(2, await store.CountAsync("//book"));
        Assert.Equal(before, Settings(database.Connection));
    }

    [Fact]
    public async Task A_SQLite_query_can_run_while_another_is_being_read()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", Books);
        Assert.Equal(
            ["1 2 29.5", "2 2 29.5"],
            store
                .Query("//@isbn")
                .Select(node => $"{node} {store.Query("//@isbn").Count()} {store.Evaluate<string>("sum(//price)")}")
        );
    }
}
