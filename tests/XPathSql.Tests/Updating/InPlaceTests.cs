using XPathSql.Tests.Querying;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Updating;

/// <summary>That a small change touches only a few rows, whatever the size of its document.</summary>
public class InPlaceTests
{
    public static TheoryData<string> Schemas => [.. XmlStore.SchemaNames];

    [FullTheory]
    [MemberData(nameof(Schemas))]
    public async Task A_new_value_writes_as_many_rows_in_a_large_document_as_in_a_small_one(string schema)
    {
        List<long> written = [];
        foreach (var items in new[] { 100, 3000 })
        {
            await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
            var store = await database.StoreAsync(schema, schema == "xeek" ? 2 : null);
            await store.LoadTextAsync("a", StoreTesting.Large(items));
            var before = store.Number("SELECT total_changes()");

            foreach (var xpath in new[] { "id('i50')/b", "id('i50')/text()[1]", "id('i50')/text()[2]", "id('i50')/@xml:id" })
                Assert.Equal(1, await store.UpdateAsync(xpath, XmlChange.Set("'j'")));

            written.Add(store.Number("SELECT total_changes()") - before);
            Assert.Equal(["jjj"], await store.ValuesAsync("id('j')"));
        }

        Assert.Equal(written[0], written[1]);
        Assert.InRange(written[0], 4, 20);
    }

    [Theory]
    [MemberData(nameof(StoreTesting.Engines), MemberType = typeof(StoreTesting))]
    public async Task A_new_value_renews_only_the_text_entries_that_it_reaches(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        var gap = string.Concat(Enumerable.Repeat("<e k='1'/>", 200));
        await store.LoadTextAsync(
            "a",
            $"<r>{StoreTesting.Large(500)}<v>first</v>{gap}<v>middle</v>{gap}<v>last</v>{gap}{StoreTesting.Large(500)}</r>"
        );
        await store.AddIndexAsync(StoreIndex.Text);
        var version = engine == Engine.Sqlite ? "id" : "xmin::text";
        var before = store.Rows($"SELECT first, part, {version} FROM {{text}}");

        await store.UpdateAsync("//v[2]", XmlChange.Set("'quagga'"));

        Assert.InRange(store.Rows($"SELECT first, part, {version} FROM {{text}}").Except(before).Count(), 1, before.Count / 2);
        Assert.Equal(1, store.Count("/r[contains(., 'firstquaggalast')]"));
        Assert.Empty(await store.CheckAsync());
    }

    [Theory]
    [MemberData(nameof(StoreTesting.Engines), MemberType = typeof(StoreTesting))]
    public async Task In_dewey_no_other_node_is_relabelled(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync("dewey");
        await store.LoadTextAsync("a", StoreTesting.Large(100));
        List<string> Rows() =>
            store.Rows(
                $"SELECT id, {(engine == Engine.Sqlite ? "hex(label)" : "encode(label, 'hex'), xmin::text")} FROM {{node}}"
            );
        var before = Rows();

        await store.UpdateAsync("id('i50')", XmlChange.Before("<item><new k='1'>x</new></item>"));
        await store.UpdateAsync("id('i60')", XmlChange.Delete());

        Assert.Equal((6, 4), (before.Except(Rows()).Count(), Rows().Except(before).Count()));
        Assert.Empty(await store.CheckAsync());
    }

    [Fact]
    public async Task A_run_of_text_nodes_is_merged_by_writing_it_once()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync("dewey");
        await store.LoadTextAsync("a", $"<r>{string.Concat(Enumerable.Repeat("x<br/>", 300))}<k/>y<br/>z</r>");
        store.Execute(
            "CREATE TABLE written (n); CREATE TRIGGER counting AFTER UPDATE ON {node} "
                + "BEGIN INSERT INTO written VALUES (length(new.value)); END"
        );

        await store.UpdateAsync("//br", XmlChange.Delete());

        Assert.Equal(["300", "2"], store.Rows("SELECT n FROM written"));
        Assert.Empty(await store.CheckAsync());
    }

    [FullFact]
    public async Task Ten_thousand_insertions_at_one_spot_leave_short_labels()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync("dewey");
        await store.LoadTextAsync("a", "<r><a/><z/></r>");
        await using var transaction = await database.Connection.BeginTransactionAsync();

        for (var count = 0; count < 5_000; count++)
        {
            await store.UpdateAsync("/r/a", XmlChange.After($"<n>{4_999 - count}</n>"));
            await store.UpdateAsync("/r/z", XmlChange.Before($"<n>{5_000 + count}</n>"));
        }

        Assert.Equal(Enumerable.Range(0, 10_000).Select(number => $"{number}"), await store.ValuesAsync("/r/n"));
        Assert.InRange(store.Number("SELECT max(length(label)) FROM {node}"), 1, 12);
        Assert.Equal(3, store.Query("/r/z").Single().Id);
        Assert.Empty(await store.CheckAsync());
    }

    /// <summary>No labels can stay short when each node goes between the two before it.</summary>
    [Fact]
    public async Task A_document_is_renumbered_when_a_label_would_be_too_long()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync("dewey");
        const int levels = 780;
        await store.LoadTextAsync(
            "a",
            $"{string.Concat(Enumerable.Repeat("<d>", levels))}<n xml:id='i0'/>"
                + $"<n/>{string.Concat(Enumerable.Repeat("</d>", levels))}"
        );
        await store.UpdateAsync("id('i0')", XmlChange.After("<n xml:id='i1'/>"));

        for (var count = 2; count < 60; count++)
            await store.UpdateAsync(
                $"id('i{count - 1}')",
                (count % 2 == 0 ? XmlChange.Before : (Func<string, XmlChange>)XmlChange.After)($"<n xml:id='i{count}'/>")
            );

        Assert.Equal(
            Enumerable.Range(0, 60).OrderBy(count => count % 2 == 0 ? count : 200 - count).Select(count => $"i{count}"),
            await store.ValuesAsync("//@xml:id")
        );
        Assert.Empty(await store.CheckAsync());
        var error = await Assert.ThrowsAsync<DocumentException>(() =>
            store.UpdateAsync(
                "id('i0')",
                XmlChange.Append(string.Concat(Enumerable.Repeat("<d>", 30)) + string.Concat(Enumerable.Repeat("</d>", 30)))
            )
        );
        Assert.Contains("nests too deeply", error.Message);
    }
}
