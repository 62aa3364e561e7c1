using System.Globalization;
using XPathSql.Tests.Cli;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;
using static XPathSql.XPathColumnType;

namespace XPathSql.Tests.Tables;

public class ColumnTypeTests
{
    /// <summary>Text, and what a reader gives for it; null where it does not fit.</summary>
    private static readonly Dictionary<XPathColumnType, (string Text, string? Value)[]> Forms = new()
    {
        [WholeNumber] =
        [
            ("+5", "5"),
            (" -007 ", "-7"),
            ("9223372036854775807", "9223372036854775807"),
            ("-9223372036854775808", "-9223372036854775808"),
            ("3.0", "3"),
            ("1e3", "1000"),
            ("9223372036854775808", null),
            ("2.5", null),
            ("1 2", null),
            ("+", null),
            ("0x10", null),
            ("INF", null),
        ],
        [Number] =
        [
            ("3.2e-05", "3.2E-05"),
            ("+.5", "0.5"),
            ("5.", "5"),
            ("-1E+2", "-100"),
            ("INF", "Infinity"),
            ("-INF", "-Infinity"),
            ("1e999", "Infinity"),
            ("1e-999", "0"),
            ("1e", null),
            ("1.2.3", null),
            ("e5", null),
            ("--1", null),
            ("inf", null),
        ],
        [ExactNumber] =
        [
            ("0.10", "0.10"),
            ("+1.50", "1.50"),
            ("-.5", "-0.5"),
            ("007", "7"),
            ("1.5e2", "150"),
            ("15e-3", "0.015"),
            ("-0.0", "0.0"),
            ("123456789012345678901234567890.123456789", "123456789012345678901234567890.123456789"),
            ("INF", null),
            ("1,5", null),
            (".", null),
        ],
        [Date] =
        [
            ("2024-02-29", "2024-02-29"),
            ("2026-03-01Z", "2026-03-01"),
            ("2026-03-01-11:00", "2026-03-01"),
            ("0001-01-01", "0001-01-01"),
            ("2023-02-29", null),
            ("1900-02-29", null),
            ("2024-13-01", null),
            ("2024-1-1", null),
            ("0000-01-01", null),
            ("now", null),
            ("2024-01-01+15:00", null),
        ],
        [Timestamp] =
        [
            ("2024-12-31T23:30:00-01:00", "2025-01-01T00:30:00"),
            ("2024-06-01T12:00:00", "2024-06-01T12:00:00"),
            ("2024-06-01T12:00:00.1234567Z", "2024-06-01T12:00:00.123456"),
            ("2024-06-01", "2024-06-01T00:00:00"),
            ("2024-02-28T24:00:00Z", "2024-02-29T00:00:00"),
            ("2024-06-01T25:00:00", null),
            ("2024-06-01T12:00", "2024-06-01T12:00:00"),
            ("2026-01-31 09:30:00 +0100", "2026-01-31T08:30:00"),
            ("2026-01-31T09:30:00.25-0530", "2026-01-31T15:00:00.25"),
            ("2026-01-05 09:30+01", "2026-01-05T08:30:00"),
            ("2026-01-05T09:30 -01:00", "2026-01-05T10:30:00"),
            ("2026-01-05 09:30:00 UTC", "2026-01-05T09:30:00"),
            ("2026-01-05T09:30 Z", "2026-01-05T09:30:00"),
            ("2026-01-05T24:00", "2026-01-06T00:00:00"),
            ("2026-01-05", "2026-01-05T00:00:00"),
            ("2026-01-05 +0100", "2026-01-04T23:00:00"),
            ("2026-01-05 +01:00", "2026-01-04T23:00:00"),
            ("2026-01-05-01:00", "2026-01-05T01:00:00"),
            ("2026-01-05T09:30.5", null),
            ("2026-01-05T09", null),
            ("2026-01-05T09:30:00  +0100", null),
            ("2026-01-05T09:30:00+010", null),
            ("2026-01-05T09:30:00+1500", null),
            ("2026-01-05T09:30:00+0160", null),
            ("2026-01-05T09:30:00 CET", null),
            ("12:00:00", null),
            ("0001-01-01T00:00:00+01:00", null),
        ],
        [XPathColumnType.Boolean] = [("true", "True"), (" 0 ", "False"), ("TRUE", null), ("2", null)],
    };

    public static MatrixTheoryData<Engine, XPathColumnType> Types => new([Engine.Sqlite, Engine.Postgres], Forms.Keys);

    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [Theory]
    [MemberData(nameof(Types))]
    public async Task A_type_reads_the_forms_of_XML_Schema_and_no_others(Engine engine, XPathColumnType type)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        if (engine == Engine.Postgres)
            store.Execute("SET TimeZone = 'Asia/Kolkata'; SET DateStyle = 'German, DMY'");
        await store.LoadTextAsync("a", $"<r>{string.Concat(Forms[type].Select(form => $"<v>{form.Text}</v>"))}</r>");
        XPathColumn[] columns = [new("v", ".", type), new("n", "position()", WholeNumber)];

        foreach (var (index, (text, value)) in Forms[type].Index())
        {
            await using var reader = await store.ReadTableAsync($"/r/v[{index + 1}]", columns);
            if (value is null)
                Assert.Equal(text, (await Assert.ThrowsAsync<ColumnValueException>(reader.ReadAsync)).Value);
            else
                Assert.Equal(
                    (text, value),
                    (text, await reader.ReadAsync() ? Show(type == ExactNumber ? reader.GetString(0) : reader[0]) : null)
                );
        }

        await store.CreateViewAsync("plain", "/r/v", columns);
        await store.MaterializeViewAsync("kept", "/r/v", columns);
        Assert.Equal(
            Forms[type].Select(form => form.Value is null ? "1" : "0"),
            store.Rows("SELECT v IS NULL FROM plain ORDER BY n")
        );
        Assert.Empty(store.Rows("SELECT v, n FROM plain EXCEPT SELECT v, n FROM kept"));
        if (engine == Engine.Sqlite)
            Assert.Equal(
                $"{Forms[type].Length}",
                (
                    await ExternalProgram.RunAsync(
                        Workspace.Require("sqlite3"),
                        database.Target,
                        "SELECT count(*) FROM plain p JOIN kept k ON k.n = p.n AND k.v IS p.v"
                    )
                ).Trim()
            );
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_nil_element_is_null_and_a_list_has_every_value(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        XPathColumn[] columns = [new("n", "n", WholeNumber), new("tags", "tag", List), new("none", "absent", List)];
        await store.CreateViewAsync("plain", "/r", columns);
        await store.LoadTextAsync(
            "a",
            "<r xmlns:i='http://www.w3.org/2001/XMLSchema-instance'><n i:nil='true'>0</n><tag>a\"b</tag><tag "
                + "i:nil='1'/><tag>é<x>\n</x></tag></r>"
        );

        await using (var reader = await store.ReadTableAsync("/r", columns))
        {
            Assert.True(await reader.ReadAsync());
            Assert.Equal([DBNull.Value, """["a\"b",null,"é\n"]""", "[]"], [reader[0], reader[1], reader[2]]);
        }

        Assert.Equal(["-,a\"b,é\n"], store.Rows("SELECT n, tags ->> 0, tags ->> 2 FROM plain"));
    }

    [Fact]
    public async Task PostgreSQL_gets_its_own_types_and_sums_money_exactly()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<r><p a='0.10'/><p a='0.20'/></r>");

        await store.MaterializeViewAsync(
            "paid",
            "//p",
            [new("a", "@a", ExactNumber), new("d", "@d", Date), new("t", "@t", Timestamp), new("l", "@a", List)]
        );

        Assert.Equal(["0.30"], store.Rows("SELECT sum(a) FROM paid"));
        Assert.Equal(
            ["numeric,date,timestamp with time zone,jsonb"],
            store.Rows("SELECT DISTINCT pg_typeof(a)::text, pg_typeof(d)::text, pg_typeof(t)::text, pg_typeof(l)::text FROM paid")
        );
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Rows_are_sorted_by_typed_value_and_paged(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<r><i k='a' n='10'/><i k='B' n='9'/><i k='c'/></r>");
        await store.LoadTextAsync("b", "<r><i k='D' n='9.0'/><i k='e' n='-1'/></r>");
        async Task<string> KeysAsync(long offset, long? limit, params ColumnOrder[] order)
        {
            await using var reader = await store.ReadTableAsync(
                "//i",
                [new("k", "@k"), new("n", "@n", ExactNumber)],
                options: new()
                {
                    OrderBy = order,
                    Offset = offset,
                    Limit = limit,
                }
            );
            return string.Concat(reader.Cast<System.Data.IDataRecord>().Select(row => row[0]));
        }

        Assert.Equal("eBDac", await KeysAsync(0, null, new ColumnOrder("n")));
        Assert.Equal("aDBec", await KeysAsync(0, null, new("n", Descending: true), new("k", Descending: true)));
        Assert.Equal("Da", await KeysAsync(1, 2, new ColumnOrder("k")));
        Assert.Equal("cDe", await KeysAsync(2, null));
        Assert.Equal("", await KeysAsync(5, 1));
        Assert.Contains(
            "no column 'x'",
            (await Assert.ThrowsAsync<ArgumentException>(() => KeysAsync(0, null, new ColumnOrder("x")))).Message
        );
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Every_kind_of_result_takes_an_offset(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<r><i>1<b>.</b></i><i>2</i></r>");
        await store.LoadTextAsync("b", "<r><i>3<b>.</b></i><i>4</i><i>5</i></r>");
        QueryOptions page = new() { Offset = 1, Limit = 2 };

        Assert.Equal(["2", "3."], await Querying.Answers.ValuesAsync(store, "//i", options: page));
        Assert.Equal(["<i>2</i>", "<i>3<b>.</b></i>"], await Querying.Answers.MarkupAsync(store, "//i", page));
        Assert.Equal(["a: /r[1]/i[2]", "b: /r[1]/i[1]"], await Querying.Answers.LocationsAsync(store, "//i", options: page));
        Assert.Equal(["3"], await Querying.Answers.ValuesAsync(store, "count(//i)", options: page));
        Assert.Equal(1, await store.CountAsync("//i", options: page with { Offset = 4 }));
    }

    private static string? Show(object value) =>
        value switch
        {
            DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
            DateTime { Kind: DateTimeKind.Utc } time => time.ToString(
                "yyyy-MM-dd'T'HH:mm:ss.FFFFFFF",
                CultureInfo.InvariantCulture
            ),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };
}
