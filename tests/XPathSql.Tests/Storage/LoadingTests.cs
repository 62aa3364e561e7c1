using System.IO.Compression;
using System.Xml;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Storage;

public class LoadingTests
{
    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Every_kind_of_source_loads_in_order(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        using var folder = new TempFolder();
        using var xmlReader = XmlReader.Create(new StringReader("<r>4</r>"));
        var store = await database.StoreAsync();

        store.Load(folder.Write("d.xml", "<r>1</r>"), new() { Name = "file" });
        store.Load(new MemoryStream("<r>2</r>"u8.ToArray()), "stream");
        store.Load(new StringReader("<r>3</r>"), "text");
        store.Load(xmlReader, "reader");

        Assert.Equal(["file", "stream", "text", "reader"], store.ListDocuments().Select(document => document.Name));
        Assert.Equal(["1", "2", "3", "4"], store.Rows("SELECT value FROM {node} WHERE kind = 1 ORDER BY 1"));
        Assert.Equal((4, 12, 1), (store.GetInfo().Documents, store.GetInfo().Nodes, store.GetInfo().Paths));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_stored_name_is_an_error_unless_skipped_or_replaced(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<r>old</r>");
        await store.LoadTextAsync("b", "<r/>");

        var error = await Assert.ThrowsAsync<DocumentException>(() => store.LoadTextAsync("a", "<r>new</r>"));
        var skipped = await store.LoadTextAsync("a", "never read", new() { IfExists = ExistingDocument.Skip });
        Assert.Equal(["old"], store.Rows("SELECT value FROM {node} WHERE value <> ''"));
        var replaced = await store.LoadTextAsync("a", "<r>new</r>", new() { IfExists = ExistingDocument.Replace });

        Assert.Equal(("a", LoadStatus.Skipped, LoadStatus.Replaced), (error.Document, skipped.Status, replaced.Status));
        Assert.Equal(["new"], store.Rows("SELECT value FROM {node} WHERE value <> ''"));
        Assert.Equal(["b", "a"], store.ListDocuments().Select(document => document.Name));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_load_of_many_goes_on_after_bad_documents_and_reports_each(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        using var folder = new TempFolder();
        var first = folder.Write("in/1.xml", "<!DOCTYPE r SYSTEM 'absent.dtd'><r/>");
        folder.Write("in/2.xml", "<r>\n<only-here></r>");
        folder.Write("in/3.xml", StoreTesting.Large(whole: false));
        folder.Write("in/4.xml", "<r><a/></r>");
        folder.Write("in/notes.txt", "not XML");
        folder.Write("packed/5.xml", "<r/>");
        ZipFile.CreateFromDirectory(folder.PathOf("packed"), folder.PathOf("p.zip"));
        var store = await database.StoreAsync();
        var (outcomes, warnings, progress) = (new List<LoadOutcome>(), new List<LoadWarning>(), new List<LoadProgress>());

        var summary = await store.LoadAllAsync(
            [folder.PathOf("in"), folder.PathOf("missing.xml"), folder.PathOf("p.zip"), first],
            new()
            {
                OnOutcome = outcomes.Add,
                OnWarning = warnings.Add,
                Progress = new Reported(progress.Add),
            }
        );

        Assert.Equal(
            ["1 Loaded", "2 Failed", "3 Failed", "4 Loaded", "missing Failed", "5 Loaded", "1 Failed"],
            outcomes.Select(outcome => $"{Path.GetFileNameWithoutExtension(outcome.Name)} {outcome.Status}")
        );
        Assert.Equal((3, 4, 2), (summary.Loaded, summary.Failures.Count, summary.Failures[0].Line));
        Assert.Equal(outcomes[0].Name, Assert.Single(warnings).Document);
        Assert.Equal(7, progress[^1].Documents);
        Assert.Equal(3, store.Number("SELECT count(*) FROM {path}"));
        Assert.Empty(store.Check());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_first_load_may_replace_and_discard_documents_before_it_builds_the_indexes(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        using var folder = new TempFolder();
        var (good, bad) = (
            folder.Write("good.xml", StoreTesting.Large()),
            folder.Write("bad.xml", StoreTesting.Large(whole: false))
        );
        var store = await database.StoreAsync();
        var events = new List<string>();

        await store.LoadAllAsync(
            [good, bad, good, bad, bad],
            new()
            {
                IfExists = ExistingDocument.Replace,
                OnOutcome = outcome => events.Add($"{outcome.Status}"),
                Progress = new Reported(report => events.AddRange(report.Indexing ? ["Indexing"] : [])),
            }
        );

        Assert.Equal(["Indexing", "Loaded", "Failed", "Replaced", "Failed", "Failed"], events);
        Assert.Single(store.ListDocuments());
        Assert.Empty(store.Check());
    }

    [FullFact]
    public async Task A_long_load_commits_and_builds_the_indexes_each_time_that_it_has_doubled()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        using var folder = new TempFolder();
        var path = folder.Write("large.xml", StoreTesting.Large(25_000));
        var store = await database.StoreAsync();
        var events = "";

        // A name that comes again begins a new group.
        await store.LoadAllAsync(
            Enumerable.Repeat(path, 7),
            new()
            {
                FirstBulkDocuments = 1,
                IfExists = ExistingDocument.Replace,
                OnOutcome = _ => events += "d",
                Progress = new Reported(report => events += report.Indexing ? "|" : ""),
            }
        );

        Assert.Equal("|d|d|dd|ddd", events);
        Assert.Empty(store.Check());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Paths_are_merged_over_prefixes_and_listed_as_a_tree(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<p:r xmlns:p='urn:x'><p:a/><b/></p:r>");
        await store.LoadTextAsync("b", "<r xmlns='urn:x' k=''><a><!----></a><a/></r>");
        await store.LoadTextAsync("c", "<gone/>");
        await store.RemoveAsync("c");

        Assert.Equal(
            ["1 Element urn:x r 2", "2 Attribute  k 1", "2 Element urn:x a 3", "3 Comment   1", "2 Element  b 1"],
            store.ListPaths().Select(path => $"{path.Depth} {path.Kind} {path.NamespaceUri} {path.LocalName} {path.Nodes}")
        );
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task The_generation_rises_exactly_when_a_plan_could_be_out_of_date(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        for (var document = 0; document < 8; document++)
            await store.LoadTextAsync($"{document}", "<r><a>x</a></r>");

        // PostgreSQL's writers do not read the counts, and its plans keep a path that has been emptied.
        var followsCounts = engine == Engine.Sqlite;
        Assert.False(await RisesAsync(() => store.LoadTextAsync("ninth", "<r><a>y</a></r>")));
        Assert.False(await RisesAsync(() => store.RemoveAsync("ninth")));
        Assert.Equal(followsCounts, await RisesAsync(() => store.RemoveAsync("0")));
        Assert.Equal(followsCounts, await RisesAsync(() => store.LoadTextAsync("eighth", "<r><a/></r>")));
        Assert.True(await RisesAsync(() => store.LoadTextAsync("spaced", "<r><a>x y</a></r>")));
        Assert.True(await RisesAsync(() => store.LoadTextAsync("name", "<r xmlns:p='urn:p'><a/></r>")));
        Assert.True(await RisesAsync(() => store.LoadTextAsync("path", "<r><r/></r>")));
        // On PostgreSQL this removal takes the sixteenth id, and at a power of two plans are made again.
        Assert.True(await RisesAsync(() => store.RemoveAsync("path")));
        Assert.Equal(followsCounts, await RisesAsync(() => store.LoadTextAsync("path", "<r><r/></r>")));

        async Task<bool> RisesAsync(Func<Task> change)
        {
            var before = store.Number("SELECT generation FROM {store}");
            await change();
            return store.Number("SELECT generation FROM {store}") > before;
        }
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_large_catalogue_is_probed_and_never_repeats_a_name_or_path(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        var many =
            $"<r>{string.Concat(Enumerable.Range(0, 3000).Select(index => $"<a xmlns='urn:{index}'><n{index}/></a>"))}</r>";
        await store.LoadTextAsync("many", many);

        await store.LoadTextAsync("known", "<r><a xmlns='urn:7'><n7/></a></r>");
        await store.LoadTextAsync("new", "<r><a xmlns='urn:7'><n7><n7/></n7><n8/></a></r>");
        await store.LoadTextAsync("again", many);

        Assert.Equal((9004, 6004), (store.Number("SELECT count(*) FROM {name}"), store.Number("SELECT count(*) FROM {path}")));
        Assert.Empty(store.Check());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Incompressible_names_and_values_longer_than_an_index_entry_are_stored(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        var text = new Random(1).GetString("abcdefghijklmnopqrstuvwxyzαβγδεζηθ", 20_000);

        await store.LoadTextAsync(text, $"<{text} xmlns='urn:{text}' xml:id='{text}'>{text}</{text}>");

        Assert.Equal([text], store.Rows("SELECT value FROM {id}"));
        Assert.Equal(text, store.ListPaths()[0].LocalName);
        await store.RemoveAsync(text);
        Assert.Empty(store.ListDocuments());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_name_that_no_database_could_keep_is_refused(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", "<a/>");

        foreach (var name in new[] { "", "a\0", "\ud800" })
        {
            await Assert.ThrowsAsync<DocumentException>(() => store.LoadTextAsync(name, "<a/>"));
            await Assert.ThrowsAsync<DocumentException>(() => store.RemoveAllAsync(["a", name]));
        }

        Assert.Single(store.ListDocuments());
    }

    [Fact]
    public async Task A_first_large_load_leaves_postgres_with_statistics_and_visible_pages()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        var store = await database.StoreAsync();

        await store.LoadTextAsync("big", StoreTesting.Large());

        // From PostgreSQL 16, COPY also leaves some empty pages.
        Assert.Equal(
            store.Number("SELECT count(DISTINCT (ctid::text::point)[0]) FROM {node}"),
            store.Number("SELECT relallvisible FROM pg_class WHERE oid = '{node}'::regclass")
        );
        Assert.Equal(9, store.Number("SELECT count(*) FROM pg_statistic WHERE starelid = '{node}'::regclass"));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Real_documents_load_into_a_sound_store(Engine engine)
    {
        var documents = SharedFiles.Documents();
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();

        Assert.Equal(documents.Count, store.LoadAll(documents).Loaded);
        Assert.Empty(store.Check());
    }
}
