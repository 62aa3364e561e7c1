using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Tables;

/// <summary>What users build on materialized tables sees only what has really changed.</summary>
public class UsersRowsTests
{
    private const string A = "<o id='A'><amt>1</amt><l>p</l><l>q</l></o>";
    private const string B = "<o id='B'><amt>2</amt><l>r</l><l>s</l></o>";
    private const string C = "<o id='C'><amt>3</amt><l>t</l></o>";
    private const string Notes = "SELECT note, id, amt FROM notes JOIN o ON o._id = notes.record ORDER BY 1";

    private static readonly LoadOptions Replacing = new() { IfExists = ExistingDocument.Replace };

    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    public static TheoryData<Engine, string> Matrix => StoreTesting.EnginesAndSchemas();

    [Theory]
    [MemberData(nameof(Matrix))]
    public async Task Rows_that_refer_to_a_record_last_as_long_as_it_does(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await WithNotesAsync(await database.StoreAsync(schema), $"<r><x>0</x>{A}{B}</r>", "ON DELETE CASCADE");
        store.Execute("CREATE TABLE marks (line text REFERENCES o_l (_id)); INSERT INTO marks SELECT _id FROM o_l WHERE l = 's'");

        await store.UpdateAsync("//x", XmlChange.Set("7"));
        await store.UpdateAsync("//o[1]", XmlChange.Before(C));
        await store.UpdateAsync("/r", XmlChange.Rename("renamed"));
        await store.UpdateAsync("//o[@id = 'A']/amt", XmlChange.Set("10"));
        Assert.Equal(["of A,A,10", "of B,B,2"], store.Rows(Notes));

        await store.LoadTextAsync("d", $"<r>{B.Replace("2</amt><l>r", "20</amt><l>new</l><l>r")}{C}{A}</r>", Replacing);
        Assert.Equal(["of A,A,1", "of B,B,20"], store.Rows(Notes));

        await store.UpdateAsync("//o[@id = 'A'] | //l[. = 'r']", XmlChange.Delete());
        await store.LoadTextAsync("d", $"<r>{C}{B}</r>", Replacing);
        Assert.Equal(["of B,B,2"], store.Rows(Notes));
        Assert.Equal(
            ["1,s,2"],
            store.Rows("SELECT (SELECT count(*) FROM notes), l, _position FROM marks JOIN o_l ON _id = line")
        );
        Assert.Empty(store.Check());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Triggers_see_only_the_rows_and_columns_that_differ(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("d", $"<r><x>0</x>{A}{B}</r>");
        await store.MaterializeViewAsync("o", "//o", [new("id", "@id"), new("amt", "amt", XPathColumnType.ExactNumber)]);
        store.Execute("CREATE TABLE log (what text)");
        foreach (
            var (name, on, row) in new[]
            {
                ("insert", "INSERT", "new"),
                ("amt", "UPDATE OF amt", "new"),
                ("id", "UPDATE OF id", "new"),
                ("delete", "DELETE", "old"),
            }
        )
        {
            var logging = $"INSERT INTO log VALUES ('{name} ' || {row}.id);";
            store.Execute(
                engine == Engine.Sqlite
                    ? $"CREATE TRIGGER on_{name} AFTER {on} ON o BEGIN {logging} END"
                    : $"CREATE FUNCTION on_{name}() RETURNS trigger LANGUAGE plpgsql "
                        + $"AS $f$ BEGIN {logging} RETURN NULL; END $f$; "
                        + $"CREATE TRIGGER on_{name} AFTER {on} ON o FOR EACH ROW EXECUTE FUNCTION on_{name}()"
            );
        }

        await store.UpdateAsync("//x", XmlChange.Delete());
        await store.LoadTextAsync("d", $"<r>{B}{A}</r>", Replacing);
        await store.MaterializeViewAsync("o", "//o", [new("id", "@id"), new("amt", "amt", XPathColumnType.ExactNumber)]);
        Assert.Empty(store.Rows("SELECT * FROM log"));

        await store.UpdateAsync("//o[1]/@id", XmlChange.Set("'Z'"));
        await store.LoadTextAsync("d", $"<r>{A.Replace(">1<", ">1.0<")}{C}</r>", Replacing);
        Assert.Equal(["amt A", "delete Z", "id Z", "insert C"], store.Rows("SELECT what FROM log ORDER BY 1"));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task The_users_columns_views_and_keys_last_through_growth_and_a_new_definition(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await WithNotesAsync(await database.StoreAsync(), $"<r>{A}{B}</r>", "ON DELETE CASCADE");
        await store.MaterializeViewAsync("plain", "//o", [new("amt", "amt", XPathColumnType.WholeNumber), new("id", "@id")]);
        foreach (var table in new[] { "o", "plain" })
            store.Execute($"ALTER TABLE {table} ADD mine text; UPDATE {table} SET mine = lower(id)");
        store.Execute("CREATE VIEW report AS SELECT id, mine FROM o; CREATE INDEX by_amt ON o (amt)");

        await store.UpdateAsync("//amt", XmlChange.Set(". + 1"));
        await store.LoadTextAsync("d", $"<r>{A.Replace(">1<", ">1.25<")}<o id='B' new='x'><amt>3</amt></o></r>", Replacing);
        await store.LoadTextAsync("e", C.Replace(">3<", ">n/a<"));
        await store.FlattenAsync("o", "//o");
        await store.MaterializeViewAsync("plain", "//o", [new("id", "@id"), new("amt", "amt"), new("key", "generate-id()")]);

        Assert.Equal(["of A,A,1.25", "of B,B,3"], store.Rows(Notes));
        Assert.Equal(["A,a", "B,b", "C,-"], store.Rows("SELECT * FROM report ORDER BY 1"));
        Assert.Equal(["1.25,a", "3,b", "n/a,-"], store.Rows("SELECT p.amt, p.mine FROM plain p JOIN o ON _id = key ORDER BY 1"));
        Assert.Equal(["B"], store.Rows("SELECT id FROM o WHERE amt = '3'"));
        Assert.Empty(store.Check());
        if (engine == Engine.Sqlite)
            Assert.Equal(["ok"], store.Rows("PRAGMA integrity_check"));
    }

    [Theory]
    [InlineData(Engine.Sqlite, null)]
    [InlineData(Engine.Sqlite, 1)]
    [InlineData(Engine.Postgres, null)]
    [InlineData(Engine.Postgres, 2)]
    public async Task Records_keep_their_rows_when_the_parts_of_a_split_file_shift(Engine engine, int? documentsEach)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        using var folder = new TempFolder();
        var store = await database.StoreAsync();
        var splitting = Replacing with { SplitAt = "o", DocumentsPerTransaction = documentsEach, Jobs = documentsEach ?? 1 };
        await store.LoadAllAsync([folder.Write("export.xml", $"<r>{A}{B}</r>")], splitting);
        await WithNotesAsync(store, "<r/>", "ON DELETE CASCADE");
        store.Execute("CREATE UNIQUE INDEX by_id ON o (id)");

        var summary = await store.LoadAllAsync(
            [folder.Write("export.xml", $"<r>{C}{A}{B.Replace(">2<", ">5<")}</r>")],
            splitting
        );

        Assert.Equal((3, 0), (summary.Loaded, summary.Failures.Count));
        Assert.Equal(["of A,A,1", "of B,B,5"], store.Rows(Notes));
        Assert.Empty(store.Check());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_split_file_replaces_another_as_a_whole(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        using var folder = new TempFolder();
        var store = await database.StoreAsync();
        List<string> warnings = [];
        var splitting = Replacing with { SplitAt = "o", OnWarning = warning => warnings.Add(warning.Message) };
        Task<LoadSummary> LoadAsync(string records) =>
            store.LoadAllAsync([folder.Write("x.xml", $"<r>{records}</r>")], splitting);
        await LoadAsync(A + B + C);
        await WithNotesAsync(store, "<r/>", "ON DELETE CASCADE");

        var refusal = await Assert.ThrowsAsync<StoreException>(() => LoadAsync(C + A.Replace(">1<", ">&<") + B));
        Assert.Matches("nothing is stored.*x.xml#2", refusal.Message);
        refusal = await Assert.ThrowsAsync<StoreException>(() =>
            store.LoadAllAsync([folder.Write("x.xml", $"<r>{A}{B}")], splitting with { Recover = true })
        );
        Assert.Contains("may have been cut short", refusal.Message);
        Assert.Equal(["of A,A,1", "of B,B,2", "of C,C,3"], store.Rows(Notes));

        await LoadAsync(B.Replace(">2<", ">5<") + C);
        Assert.Equal(["of B,B,5", "of C,C,3"], store.Rows(Notes));
        Assert.Contains("parts after #2 are removed", warnings[^1]);
        Assert.Equal(2, store.Count("//o"));
        Assert.Empty(store.Check());
    }

    [Theory]
    [InlineData("CREATE VIEW mine AS SELECT l FROM o_l", "o o_l")]
    [InlineData("CREATE INDEX mine ON o_l (l)", "o o_l")]
    [InlineData("ALTER TABLE o_l ADD mine text", "o o_l")]
    [InlineData("CREATE UNIQUE INDEX mine ON o (id, t)", "o o.t")]
    [InlineData("CREATE VIEW mine AS SELECT t FROM o", "o o.t")]
    [InlineData("CREATE VIEW mine AS SELECT id FROM o", "o")]
    public async Task Flattening_again_drops_only_what_nothing_depends_on(string addition, string expected)
    {
        foreach (var engine in new[] { Engine.Sqlite, Engine.Postgres })
        {
            await using var database = await TestDatabase.CreateAsync(engine);
            var store = await database.StoreAsync();
            await store.LoadTextAsync("d", "<o id='1'><l>a</l><l>b</l><t>x</t></o>");
            await store.FlattenAsync("o", "//o");
            await store.LoadTextAsync("d", "<o id='1'><l>a</l><t>x</t><t>y</t></o>", Replacing);
            store.Execute(addition);

            var tables = await store.FlattenAsync("o", "//o");

            var partial = tables[0].Columns.Where(column => column.Name == "t").Select(_ => "o.t");
            Assert.Equal(expected.Split(' '), tables.Select(table => table.Name).Except(["o_t"]).Concat(partial));
            Assert.Empty(store.Check());
        }
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_new_definition_keeps_what_is_referred_to_and_names_the_indexes_that_go(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await WithNotesAsync(await database.StoreAsync(), "<r><o id='A'><amt>1</amt></o></r>", "");
        store.Execute("CREATE INDEX by_amt ON o (amt)");

        var refusal = await Assert.ThrowsAsync<StoreException>(() => store.MaterializeViewAsync("o", "//o", [new("id", "@id")]));
        var table = await store.MaterializeViewAsync("o", "//o", [new("_id", "generate-id()"), new("id", "@id")]);

        Assert.Contains("does not keep o._id", refusal.Message);
        Assert.Contains("'by_amt' has been dropped", Assert.Single(table.Warnings));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Keys_between_the_tables_and_on_positions_do_not_stop_a_change(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("d", $"<r>{A}{B}</r>");
        await store.FlattenAsync("o", "//o");
        await store.MaterializeViewAsync("a_line", "//l", [new("of", "../@id"), new("l", ".")]);
        store.Execute("CREATE UNIQUE INDEX in_order ON o_l (_parent, _position, l); CREATE UNIQUE INDEX by_id ON o (id)");
        await store.MaterializeViewAsync("places", "//l", [new("key", "generate-id()"), new("at", "count(preceding::l)")]);
        store.Execute("CREATE UNIQUE INDEX by_place ON places (_doc, at)");
        if (engine == Engine.Postgres)
            store.Execute(
                "ALTER TABLE a_line ADD FOREIGN KEY (of) REFERENCES o (id);"
                    + "ALTER TABLE o_l ADD FOREIGN KEY (_parent) REFERENCES o;"
                    + "ALTER TABLE o ADD FOREIGN KEY (_doc) REFERENCES xml_document ON UPDATE CASCADE ON DELETE CASCADE"
            );
        var keys = store.Rows("SELECT _id FROM o WHERE id = 'B'");

        await store.UpdateAsync("(//l)[1]", XmlChange.Before("<l>first</l>"));
        await store.LoadTextAsync("e", C);
        await store.LoadTextAsync("d", $"<r>{B}</r>", Replacing);

        Assert.Equal(keys, store.Rows("SELECT _id FROM o WHERE id = 'B'"));
        Assert.Equal(["B,r", "B,s", "C,t"], store.Rows("SELECT of, l FROM a_line ORDER BY 2"));
        Assert.Empty(store.Check());
        await store.DropAsync();
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_plain_foreign_key_refuses_only_the_loss_of_its_own_record(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await WithNotesAsync(await database.StoreAsync(), $"<r>{A}{B}</r>", "");
        await store.UpdateAsync("//amt", XmlChange.Set(". * 2"));

        Func<Task>[] losses =
        [
            () => store.UpdateAsync("//o[1]", XmlChange.Delete()),
            () => store.UpdateAsync("//o[1]", XmlChange.ReplaceWith(A)),
            () => store.LoadTextAsync("d", $"<r>{B}</r>", Replacing),
            () => store.RemoveAsync("d"),
            () => store.DropViewAsync("o"),
        ];
        foreach (var loss in losses)
        {
            var refusal = await Assert.ThrowsAsync<StoreException>(loss);
            Assert.Equal(ErrorCode.Conflict, refusal.Code);
            Assert.Matches("table 'o'|o._id", refusal.Message);
        }

        Assert.Equal(["of A,A,2", "of B,B,4"], store.Rows(Notes));
        Assert.Empty(store.Check());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_document_whose_rows_are_refused_fails_by_name_and_spares_its_batch(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("kept", "<o id='kept'/>");
        await store.LoadTextAsync("freed", "<o id='freed'/>");
        await store.FlattenAsync("o", "//o");
        await store.MaterializeViewAsync("texts", "//o", [new("text", ".")], ["text"]);
        await store.AddIndexAsync(StoreIndex.Text);
        store.Execute("CREATE UNIQUE INDEX once ON o (id)");
        var noise = Convert.ToBase64String([
            .. Enumerable.Range(0, 200).SelectMany(n => System.Security.Cryptography.SHA256.HashData([(byte)n])),
        ]);
        NamedXml[] batch =
        [
            new("takes", "<o id='freed'/>"),
            .. Enumerable.Range(0, 6).Select(number => new NamedXml($"good{number}", $"<o id='{number}'/>")),
            new("twice", "<o id='3' only='here'/>"),
            new("kept", "<r><o id='x'/><o id='x'/></r>"),
            new("long", $"<o id='long'>{noise}</o>"),
            new("freed", "<o id='other'/>"),
        ];

        var summary = await store.LoadDocumentsAsync(batch.ToAsyncEnumerable(), Replacing);

        Assert.Equal(
            engine == Engine.Sqlite ? ["twice", "kept"] : ["twice", "kept", "long"],
            summary.Failures.Select(failure => failure.Document)
        );
        Assert.All(summary.Failures, failure => Assert.Equal(ErrorCode.Conflict, failure.Code));
        Assert.Equal(batch.Length - summary.Failures.Count, summary.Loaded);
        Assert.Equal(["kept"], store.Rows("SELECT id FROM o WHERE _document = 'kept'"));
        Assert.Equal((1, 0), (store.Count("/o[@id = 'kept']"), store.Count("//@only")));
        Assert.Empty(store.Check());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_replaced_document_keeps_the_users_columns_and_comes_last(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", A);
        await store.LoadTextAsync("b", B);
        store.Execute("ALTER TABLE {document} ADD tenant text NOT NULL DEFAULT 'nobody'; UPDATE {document} SET tenant = name");
        store.Execute("CREATE TABLE follows (id bigint REFERENCES {document} (id) ON UPDATE CASCADE ON DELETE CASCADE)");
        store.Execute("CREATE TABLE pins (id bigint REFERENCES {document} (id) ON DELETE CASCADE)");
        store.Execute(
            "INSERT INTO follows SELECT id FROM {document}; INSERT INTO pins SELECT id FROM {document} WHERE name = 'b'"
        );

        await store.LoadTextAsync("a", C, Replacing);
        await store.LoadTextAsync("c", A);
        var refusal = await Assert.ThrowsAsync<StoreException>(() => store.LoadTextAsync("b", C, Replacing));

        Assert.Equal(["b,b", "a,a", "c,nobody"], store.Rows("SELECT name, tenant FROM {document} ORDER BY id"));
        Assert.Equal(["a", "b"], store.Rows("SELECT name FROM follows JOIN {document} USING (id) ORDER BY 1"));
        Assert.Contains("ON UPDATE CASCADE", refusal.Message);
        Assert.Empty(store.Check());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_store_of_format_2_keeps_rows_and_refuses_what_would_change_a_key_that_is_referred_to(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine, ownDatabase: true);
        var store = await WithNotesAsync(await FormatTests.RestoreAsync(database, 2), $"<r>{A}{B}</r>", "ON DELETE CASCADE");
        await store.CreateViewAsync("keyed", "//o", [new("key", "generate-id()")]);
        await store.MaterializeViewAsync("named", "//o", [new("id", "@id"), new("key", "generate-id()")]);
        store.Execute("ALTER TABLE named ADD mine text; UPDATE named SET mine = lower(id)");
        Func<Task>[] rekeyings =
        [
            () => store.UpdateAsync("//o[1]", XmlChange.Before(C)),
            () => store.LoadTextAsync("d", $"<r>{B}{A}</r>", Replacing),
        ];

        await store.UpdateAsync("//amt", XmlChange.Set(". * 2"));
        foreach (var change in rekeyings)
            Assert.Contains("XmlStore.UpgradeAsync", (await Assert.ThrowsAsync<StoreException>(change)).Message);
        Assert.Contains("'keyed'", Assert.Single((await store.UpgradeAsync()).Warnings));
        foreach (var change in rekeyings)
            Assert.Contains("the view 'keyed'", (await Assert.ThrowsAsync<StoreException>(change)).Message);
        await store.CreateViewAsync("keyed", "//o", [new("key", "generate-id()")]);
        foreach (var change in rekeyings)
            await change();

        Assert.Equal(["of A,A,1", "of B,B,2"], store.Rows(Notes));
        Assert.Equal(["A,a", "B,b"], store.Rows("SELECT id, mine FROM keyed JOIN named USING (key) ORDER BY 1"));
        Assert.Empty(store.Check());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task In_format_2_the_users_columns_follow_their_records_to_new_keys(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine, ownDatabase: true);
        var store = await FormatTests.RestoreAsync(database, 2);
        await store.LoadTextAsync("d", "<r><o v='a'/><o v='b'/><o v='c'/></r>");
        await store.FlattenAsync("o", "//o");
        store.Execute("ALTER TABLE o ADD mine text; UPDATE o SET mine = v; CREATE UNIQUE INDEX by_v ON o (v)");
        store.Execute("CREATE TABLE notes (v text REFERENCES o (v) ON DELETE CASCADE); INSERT INTO notes SELECT v FROM o");
        List<string> hints = [];

        await store.UpdateAsync("//o[1]", XmlChange.Delete(), options: new() { OnHint = hints.Add });
        await store.UpdateAsync("//o[1]", XmlChange.Before("<o v='d'/>"));
        await store.LoadTextAsync("d", "<r><o v='c'/><o v='d'/><o v='b'/></r>", Replacing);

        Assert.Matches("another node's.*XmlStore.UpgradeAsync", Assert.Single(hints));
        Assert.Equal(["b,b", "c,c"], store.Rows("SELECT v, mine FROM notes JOIN o USING (v) ORDER BY 1"));
        Assert.Empty(store.Check());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Values_that_do_not_fit_are_counted_when_a_view_is_made_or_filled(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<r><e t='2026-01-31 09:30 +0100' n='1'/><e t='soon'/><e t=' '/><e t='31.1.26'/></r>");
        XPathColumn[] columns = [new("t", "@t", XPathColumnType.Timestamp), new("n", "@n", XPathColumnType.WholeNumber)];
        List<string> told = [];
        LoadOptions listening = new() { OnWarning = warning => told.Add($"{warning.Document}: {warning.Message}") };

        await store.CreateViewAsync("v", "//e", columns, options: new() { OnHint = told.Add });
        told.AddRange((await store.MaterializeViewAsync("m", "//e", columns)).Warnings);
        await store.LoadTextAsync("b", "<e n='2'/>", listening);
        await store.LoadTextAsync("c", "<e n='2.5'/>", listening);

        Assert.Collection(
            told,
            line => Assert.Matches("^a: v.t is NULL for 2 values that are not .*The first is 'soon'", line),
            line => Assert.Matches("^a: m.t is NULL for 2 values", line),
            line => Assert.Matches("^c: m.n is NULL for 1 value that is not .*'2.5'", line)
        );
    }

    [Fact]
    public async Task On_Citus_rows_keep_their_keys_and_the_users_columns()
    {
        await using var database = await TestDatabase.CreateCitusAsync();
        var store = await XmlStore.OpenOrCreateAsync(database.Connection, new() { Distributed = true });
        await store.LoadTextAsync("d", $"<r>{A}{B}</r>");
        await store.FlattenAsync("o", "//o");
        await store.MaterializeViewAsync("plain", "//o", [new("id", "@id"), new("amt", "amt")]);
        foreach (var table in new[] { "o", "plain" })
            store.Execute($"ALTER TABLE {table} ADD mine text; UPDATE {table} SET mine = lower(id)");
        store.Execute("ALTER TABLE {document} ADD tenant text; UPDATE {document} SET tenant = 't'");
        var key = store.Rows("SELECT _id FROM o WHERE id = 'B'").Single();

        await store.UpdateAsync("//o[1]", XmlChange.Delete());
        await store.LoadTextAsync("d", $"<r>{C}{B.Replace(">2<", ">x<")}</r>", Replacing);

        Assert.Equal([$"{key},x,b"], store.Rows("SELECT _id, amt, mine FROM o WHERE id = 'B'"));
        Assert.Equal(["B,x,b", "C,3,-"], store.Rows("SELECT id, amt, mine FROM plain ORDER BY 1"));
        Assert.Equal(["t"], store.Rows("SELECT tenant FROM {document}"));
        Assert.Empty(store.Check());
    }

    /// <summary>Flattens the records, and gives each a note in a table of the user's.</summary>
    private static async Task<XmlStore> WithNotesAsync(XmlStore store, string xml, string onDelete)
    {
        await store.LoadTextAsync("d", xml);
        await store.FlattenAsync("o", "//o");
        store.Execute($"CREATE TABLE notes (record text REFERENCES o (_id) {onDelete}, note text)");
        store.Execute("INSERT INTO notes SELECT _id, 'of ' || id FROM o");
        return store;
    }
}
