using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Tables;

/// <summary>How the records of a document that replaces another are told to be the same, gone, or in doubt.</summary>
public class RecognitionTests
{
    private static readonly LoadOptions Replacing = new() { IfExists = ExistingDocument.Replace };

    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_record_that_cannot_be_recognised_is_refused_until_a_unique_index_says_what_identifies_it(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("d", "<r><o city='X' mail='a'/><o city='Y' mail='b'/></r>");
        await store.FlattenAsync("o", "//o");
        store.Execute(
            "CREATE TABLE notes (record text REFERENCES o (_id) ON DELETE CASCADE); INSERT INTO notes SELECT _id FROM o"
        );
        const string Later = "<r><o city='Z' mail='a'/><o city='Y' mail='b'/></r>";

        var refusal = await Assert.ThrowsAsync<StoreException>(() => store.LoadTextAsync("d", Later, Replacing));
        Assert.Equal(ErrorCode.Conflict, refusal.Code);
        Assert.Matches("^d: .*city = 'X'.*'notes'.*unique index", refusal.Message);
        Assert.Equal("X", store.Evaluate<string>("string(//@city)"));

        store.Execute("CREATE UNIQUE INDEX by_mail ON o (mail)");
        await store.LoadTextAsync("d", Later, Replacing);
        Assert.Equal(["a,Z", "b,Y"], store.Rows("SELECT mail, city FROM notes JOIN o ON _id = record ORDER BY 1"));
    }

    /// <summary>
    /// Each case has the records before and after, and for each that is marked with m the one that has its key afterwards.
    /// </summary>
    [Theory]
    [InlineData("<o id='1' m='a'/><o id='2' m='b'/>", "<o id='2' m='a'/><o id='3' m='b'/>", "a:- b:a")]
    [InlineData("<o><OId>x</OId><m>a</m></o>", "<o><OId>y</OId><m>a</m></o>", "a:-")]
    [InlineData("<o who='x' m='a'/><o who='y' m='b'/>", "<o who='y' m='c'/><o who='z' m='a'/>", "a:- b:c")]
    [InlineData("<o who='x' m='a' n='1'/>", "<o who='x' m='b' n='2'/>", "a:-")]
    [InlineData("<o no='1' m='a'/><o no='2' m='b'/>", "<o no='1' m='c'/><o no='2' m='b'/>", "a:c b:b")]
    [InlineData("<o no='1' m='a'/>", "<o no='1' m='new'/><o no='2' m='a'/>", "a:-")]
    [InlineData("<o land='UK' name='x' m='a'/>", "<o land='UK' name='y' m='a'/>", "a:-")]
    [InlineData("<o land='UK' m='a'/>", "<o land='UK' m='b'/>", "a:-")]
    [InlineData("<o name='x' m='a'/>", "<o name='x' m='b'/>", "a:b")]
    [InlineData("<o i='1' m='a'/><o i='2' m='b'/><o i='3' m='c'/>", "<o i='1' m='a'/><o i='2' m='d'/>", "a:a b:- c:-")]
    [InlineData("<o m='a'><l>1</l><l>2</l></o>", "<o m='b'/><o m='a'><l>3</l></o>", "a:a")]
    public async Task A_key_goes_only_to_a_record_that_is_recognisably_the_same(string before, string after, string expected)
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("d", $"<r>{before}</r>");
        await store.FlattenAsync("o", "//o");
        store.Execute("CREATE TABLE saved AS SELECT _id, m FROM o");

        await store.LoadTextAsync("d", $"<r>{after}</r>", Replacing);

        Assert.Equal(
            expected.Replace(':', ',').Split(' '),
            store.Rows("SELECT saved.m, o.m FROM saved LEFT JOIN o USING (_id) ORDER BY 1")
        );
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Records_that_differ_only_below_are_told_apart(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("d", "<r><o><l>a</l><l>b</l></o><o><l>c</l></o></r>");
        await store.FlattenAsync("o", "//o");
        var keys = store.Rows("SELECT _parent, _id FROM o_l WHERE l = 'c'");

        await store.LoadTextAsync("d", "<r><o><l>c</l></o></r>", Replacing);

        Assert.Equal(keys, store.Rows("SELECT _parent, _id FROM o_l"));
    }

    /// <summary>
    /// Each row of the table has a column of the user's with its value of m. The outcome is what those columns have afterwards,
    /// or the table that a refusal asks an index for.
    /// </summary>
    [Theory]
    // A key that is widened in the same load.
    [InlineData(
        "o",
        "at",
        "<o at='2026-01-01T10:00:00Z' m='a'/>",
        "<o at='2026-01-01T10:00:00Z' m='b'/><o at='soon' m='c'/>",
        "b:a c:-"
    )]
    [InlineData("o", "no", "<o no='1.10' m='a'/>", "<o no='1.10' m='b'/><o no='2.5.1' m='c'/>", "b:a c:-")]
    [InlineData("o", "no", "<o no=' 7 ' m='a'/>", "<o no=' 7 ' m='b'/><o no='x' m='c'/>", "b:a c:-")]
    // Several keys.
    [InlineData("o", "mail;id", "<o id='1' mail='x' m='a'/>", "<o id='1' mail='y' m='b'/>", "b:a")]
    [InlineData("o", "mail", "<o id='1' mail='x' m='a'/>", "<o id='1' mail='y' m='b'/>", "b:a")]
    [InlineData("o", "mail;id", "<o id='1' mail='x' m='a'/>", "<o id='2' mail='x' m='a'/>", "refused o")]
    [InlineData("o", "mail;id", "<o id='1' mail='x' m='a'/>", "<o id='2' mail='y' m='b'/>", "b:-")]
    // A number that is no key.
    [InlineData("o", "", "<o name='x' number='12' m='a'/>", "<o name='x' number='14' m='a'/>", "refused o")]
    // A key within a parent says nothing while that is in doubt.
    [InlineData("o_l", "_parent, m", "<o t='x'><l m='a'/><l m='b'/></o>", "<o t='y'><l m='c'/><l m='d'/></o>", "refused o")]
    [InlineData("o_l", "m", "<o t='x'><l m='a'/><l m='b'/></o>", "<o t='y'><l m='b'/><l m='d'/></o>", "b:b d:-")]
    // Parents that have no values are known by their children.
    [InlineData(
        "o_l",
        "",
        "<o><g><l m='a'/><l m='b'/></g><g><l m='c'/></g></o>",
        "<o><g><l m='c'/><l m='e'/></g><g><l m='a'/><l m='b'/><l m='d'/></g></o>",
        "a:a b:b c:c d:- e:-"
    )]
    public async Task The_users_values_follow_their_record_or_stop_the_load(
        string table,
        string keys,
        string before,
        string after,
        string outcome
    )
    {
        foreach (var engine in new[] { Engine.Sqlite, Engine.Postgres })
        {
            await using var database = await TestDatabase.CreateAsync(
                engine,
                ownDatabase: before.Contains(" at=") || before.Contains(" no=")
            );
            var store = await database.StoreAsync();
            await store.LoadTextAsync("d", $"<r>{before}</r>");
            await store.FlattenAsync("o", "//o");
            store.Execute($"ALTER TABLE {table} ADD mine text; UPDATE {table} SET mine = m");
            foreach (var (index, key) in keys.Split(';', StringSplitOptions.RemoveEmptyEntries).Index())
                store.Execute($"CREATE UNIQUE INDEX key{index} ON {table} ({key})");

            var error = await Record.ExceptionAsync(() => store.LoadTextAsync("d", $"<r>{after}</r>", Replacing));

            Assert.Equal(
                outcome,
                error is null
                    ? string.Join(' ', store.Rows($"SELECT m, mine FROM {table} ORDER BY 1")).Replace(',', ':')
                    : System.Text.RegularExpressions.Regex.Replace(
                        error.Message,
                        @".*Give '(\w+)' a unique index.*",
                        "refused $1"
                    )
            );
        }
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_default_is_no_value_of_the_users(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("d", "<r><o>a</o><o>b</o></r>");
        await store.FlattenAsync("o", "//o");
        store.Execute("ALTER TABLE o ADD seen integer DEFAULT 0; ALTER TABLE o ADD state text DEFAULT 'new'");
        store.Execute("UPDATE o SET seen = 1 WHERE o = 'a'");

        await store.LoadTextAsync("d", "<r><o>a</o><o>c</o></r>", Replacing);

        await Assert.ThrowsAsync<StoreException>(() => store.LoadTextAsync("d", "<r><o>d</o><o>c</o></r>", Replacing));
        Assert.Equal(["a,1", "c,0"], store.Rows("SELECT o, seen FROM o ORDER BY 1"));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Very_many_rows_are_compared_only_if_something_is_built_on_them(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await XmlStore.OpenOrCreateAsync(database.Connection, new() { MostComparedNodes = 3 });
        const string Records = "<r><o id='1'/><o id='2'/></r>";
        await store.LoadTextAsync("d", Records);
        await store.FlattenAsync("o", "//o");
        List<string> warnings = [];
        var listening = Replacing with { OnWarning = warning => warnings.Add(warning.Message) };
        string Key() => store.Rows("SELECT _id FROM o WHERE id = 2").Single();
        var first = Key();

        await store.UpdateAsync("//o[1]", XmlChange.Delete());
        Assert.Equal(first, Key());
        await store.LoadTextAsync("d", Records, listening);
        var second = Key();
        store.Execute("CREATE UNIQUE INDEX by_id ON o (id)");
        await store.LoadTextAsync("d", Records, listening);

        Assert.NotEqual(first, second);
        Assert.Equal(second, Key());
        Assert.Contains("have new keys", Assert.Single(warnings));
        Assert.Empty(store.Check());
    }

    [Fact]
    public async Task The_only_record_of_a_document_keeps_its_key_in_a_new_one()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<r><o id='1'/></r>");
        await store.FlattenAsync("o", "//o");
        var key = store.Rows("SELECT _id FROM o").Single();

        await store.LoadDocumentsAsync(
            new NamedXml[] { new("a", "<r/>"), new("b", "<r><o id='1'/></r>") }.ToAsyncEnumerable(),
            Replacing
        );

        Assert.Equal([$"{key},b"], store.Rows("SELECT _id, _document FROM o"));
    }

    [Fact]
    public async Task An_id_alone_does_not_take_a_key_to_another_file()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        Task LoadAsync(string a, string b) =>
            store.LoadDocumentsAsync(
                new NamedXml[] { new("a", $"<r>{a}</r>"), new("b", $"<r>{b}</r>") }.ToAsyncEnumerable(),
                Replacing
            );
        await LoadAsync("<o id='1' c='Ann'/><o id='2' c='Al'/><o id='3' c='Mo'/>", "<o id='7' c='Bob'/>");
        await store.FlattenAsync("o", "//o");
        store.Execute("CREATE TABLE saved AS SELECT _id, c FROM o");

        await LoadAsync("<o id='1' c='Ann'/>", "<o id='7' c='Bob'/><o id='2' c='Zed'/><o id='3' c='Mo'/>");

        Assert.Equal(
            ["Al,-", "Ann,Ann", "Bob,Bob", "Mo,Mo"],
            store.Rows("SELECT saved.c, o.c FROM saved LEFT JOIN o USING (_id) ORDER BY 1")
        );
    }
}
