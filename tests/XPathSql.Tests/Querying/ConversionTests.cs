using System.Globalization;
using System.Xml.Serialization;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Querying;

/// <summary>Values on their way between the caller's types and XPath's.</summary>
public class ConversionTests
{
    public enum State
    {
        Open = 1,

        [XmlEnum("on-hold")]
        OnHold = 2,
    }

    [Flags]
    public enum Rights
    {
        Read = 1,

        [XmlEnum("w")]
        Write = 2,
    }

    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [Fact]
    public async Task An_enum_is_one_of_its_members()
    {
        Assert.Equal(
            [State.Open, State.OnHold, State.OnHold, State.OnHold],
            await ReadAsync<State>("open", "on-hold", "OnHold", "2")
        );
        Assert.Equal(
            [Rights.Read | Rights.Write, Rights.Read | Rights.Write, Rights.Write],
            await ReadAsync<Rights>("Read w", "Read, Write", "2")
        );
        foreach (var text in new[] { "77", "0", "Open, Open", "closed" })
            await Assert.ThrowsAsync<ColumnValueException>(() => ReadAsync<State>(text));
        await Assert.ThrowsAsync<ColumnValueException>(() => ReadAsync<Rights>("7"));
    }

    [Fact]
    public async Task Dates_depend_on_no_clock_and_no_time_zone()
    {
        static string Written(IFormattable value) => value.ToString("O", CultureInfo.InvariantCulture);

        Assert.Equal(
            [
                "2026-03-01T10:30:00.0000000",
                "2026-03-01T08:30:00.0000000Z",
                "2026-03-01T00:00:00.0000000Z",
                "2026-03-01T00:00:00.0000000",
            ],
            (await ReadAsync<DateTime>("2026-03-01T10:30:00", "2026-03-01T10:30:00+02:00", "2026-03-01Z", "2026-03-01")).Select(
                each => Written(each)
            )
        );
        Assert.Equal(
            ["2026-03-01T10:30:00.0000000+00:00", "2026-03-01T10:30:00.5000000-05:00"],
            (await ReadAsync<DateTimeOffset>("2026-03-01T10:30:00", "2026-03-01T10:30:00.5-05:00")).Select(each => Written(each))
        );
        Assert.All(
            await ReadAsync<DateOnly>("2026-03-01", "2026-03-01Z", "2026-03-01+14:00", "2026-03-01-05:00"),
            date => Assert.Equal(new(2026, 3, 1), date)
        );
        Assert.All(await ReadAsync<TimeOnly>("10:30:00", "10:30:00Z", "10:30:00-05:00"), time => Assert.Equal(new(10, 30), time));
        foreach (var text in new[] { "10:30:00", "10:30:00Z", "--03-01", "---01" })
        {
            await Assert.ThrowsAsync<ColumnValueException>(() => ReadAsync<DateTime>(text));
            await Assert.ThrowsAsync<ColumnValueException>(() => ReadAsync<DateTimeOffset>(text));
        }
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_member_that_cannot_be_null_needs_its_node(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<r><p><name/></p><p/></r>");
        var columns = new { Name = "name", Note = "note" };

        Assert.Equal([new Person("", null)], store.Query<Person>("//p[1]", columns));
        var error = Assert.Throws<ColumnValueException>(() => store.Query<Person>("//p", columns).ToList());
        Assert.Throws<ColumnValueException>(() => store.Query<Label>("//p", new { Text = "name" }).ToList());

        Assert.Equal("a: /r[1]/p[2]: column 'Name' finds no node, and its member cannot be null", error.Message);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Reading_on_after_a_bad_value_does_not_pass_for_the_end(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<r><v>x</v><v>3</v></r>");
        await using var rows = await store.ReadTableAsync("//v", [new("v", ".", XPathColumnType.WholeNumber)]);

        Assert.Throws<ColumnValueException>(() => rows.Read());
        Assert.Throws<ColumnValueException>(() => rows.Read());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_number_that_XPath_cannot_hold_is_matched_exactly_and_refused_where_it_would_be_rounded(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<r><i>9007199254740991</i><i>9007199254740992</i><i>9007199254740993</i></r>");

        foreach (
            var id in new object[] { 9007199254740993L, 9007199254740992L, -9007199254740993L, ulong.MaxValue, 9007199254740993m }
        )
        {
            var equal = store.Query("//i[. = $id]", new { id }).Select(node => node.Value);
            Assert.Equal(id is -9007199254740993L or ulong.MaxValue ? [] : [$"{id}"], equal);
            foreach (var test in new[] { ". > $id", ". = $id + 0", "number(.) = $id" })
                Assert.Contains(
                    "pass it as a double",
                    Assert.Throws<ExpressionException>(() => store.Count($"//i[{test}]", new { id })).Advice
                );
        }

        Assert.Equal(1, store.Count("//i[. = $id]", new { id = "9007199254740993" }));
        Assert.Equal(1, store.Count("//i[. = $id]", new { id = 9007199254740991L, unused = long.MaxValue }));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Two_translations_cannot_give_one_parameter_two_values(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<r><t>x</t><t>y</t><t>y</t></r>");
        var (first, clashing) = (
            store.Translate("//t[. = $v]", new { v = "x" }),
            store.Translate("//t[. = $v]", new { v = "y" })
        );
        var second = store.Translate("//t[. = $v]", new { v = "y" }, translation: new() { ParameterPrefix = "other" });
        await using var command = database.Connection.CreateCommand();
        command.CommandText = $"SELECT 10 * (SELECT count(*) FROM ({first}) AS a) + (SELECT count(*) FROM ({second}) AS b)";

        first.AddParametersTo(command);
        first.AddParametersTo(command);
        Assert.Contains("ParameterPrefix", Assert.Throws<ArgumentException>(() => clashing.AddParametersTo(command)).Message);
        second.AddParametersTo(command);

        Assert.Equal(12L, await command.ExecuteScalarAsync());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task With_no_document_to_ask_any_prefix_finds_nothing(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();

        Assert.Equal((0, 0), (store.Count("/_:Invoice"), store.Count("count(//cbc:ID)")));
        Assert.Empty(store.Query<Label>("/_:Invoice", new { Text = "cbc:ID" }));
        Assert.Throws<ExpressionException>(() => store.Count("/_:Invoice["));
        Assert.Throws<ExpressionException>(() => store.CreateView("invoices", "/_:Invoice", [new("id", ".")]));

        await store.LoadTextAsync("a", "<Invoice xmlns='urn:i'/>");
        Assert.Equal((1, 0), (store.Count("/_:Invoice"), store.Count("/_:Invoice", document: "b")));
        Assert.Throws<ExpressionException>(() => store.Count("//cbc:ID"));
    }

    private static async Task<List<T>> ReadAsync<T>(params string[] texts)
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", $"<r>{string.Concat(texts.Select(text => $"<v>{text}</v>"))}</r>");
        return [.. store.Query<Cell<T>>("//v", new { Value = "." }).Select(cell => cell.Value)];
    }

    private sealed record Cell<T>(T Value);

    private sealed record Person(string Name, string? Note);

    private sealed class Label
    {
        public string Text { get; set; } = "";
    }
}
