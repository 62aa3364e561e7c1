using System.Buffers.Binary;
using CsCheck;
using Dapper;
using XPathSql.Schemas.Dewey;
using XPathSql.Tests.Querying;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Storage;

/// <summary>The labels of extended Dewey, LTIX and BIRD, on the examples of their papers.</summary>
public class LabelTests
{
    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_Dewey_label_has_the_papers_numbers_and_decodes_by_the_clues(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync("dewey");
        await store.LoadTextAsync(
            "a",
            "<bib><book><author/><author/><title/><chapter><title/><section><title/><text/><section/></section></chapter>"
                + "</book><book/></bib>"
        );

        Assert.Equal(
            ["", "0", "0.0", "0.3", "0.4", "0.5", "0.5.0", "0.5.1", "0.5.1.0", "0.5.1.1", "0.5.1.2", "1"],
            store
                .Blobs("SELECT label FROM {node} WHERE kind = 1 ORDER BY label")
                .Select(label => string.Join('.', Steps(label).Skip(1).Select(step => step.Value)))
        );
        Assert.Equal(
            [
                "bib,book",
                "book,author",
                "book,title",
                "book,chapter",
                "chapter,title",
                "chapter,section",
                "section,title",
                "section,text",
                "section,section",
            ],
            store.Rows(
                "SELECT p.local_name, n.local_name FROM {clue} c JOIN {name} p ON p.id = c.parent "
                    + "JOIN {name} n ON n.id = c.name WHERE p.kind = 1 ORDER BY 1, c.place"
            )
        );

        // The label of the text element, 0.5.1.1, becomes 0.5.1.3, which still sorts well and decodes to a title.
        await store.LoadTextAsync("b", "<section><title/><text/></section>");
        Assert.Empty(await store.CheckAsync());
        store.Execute($"UPDATE {{node}} SET label = {Bytes(engine, "002125")} WHERE doc = 2 AND id = 3");
        Assert.Equal(
            "the label of node 3 in the node table does not decode to its path",
            Assert.Single(await store.CheckAsync()).Description
        );
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Dewey_labels_keep_mixed_content_in_order_and_a_later_document_may_bring_new_names(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync("dewey");
        string[] documents = ["<p>a<b/>c<b/>e</p>", "<p k=\"1\"><!--c--><i>x</i>y<b/><?t d?><u/></p>"];
        foreach (var xml in documents)
            await store.LoadTextAsync(xml, xml);

        Assert.Equal(documents, await store.MarkupAsync("/p"));
        Assert.Empty(await store.CheckAsync());
    }

    [Fact]
    public void Dewey_numbers_sort_as_their_bytes_do_and_are_read_back()
    {
        long[] numbers =
        [
            .. Enumerable
                .Range(0, 63)
                .Select(bits => 1L << bits)
                .Concat([16, 176, 8368])
                .SelectMany(edge => new[] { edge - 1, edge, edge + 1, -edge - 1, -edge, 1 - edge })
                .Distinct()
                .Order(),
        ];
        byte[] Encoded(long number)
        {
            List<byte> bytes = [0];
            DeweyLabels.Append(bytes, new DeweyStep(long.IsOddInteger(number) ? [number] : [number, 1]));
            return [.. bytes];
        }

        Assert.Equal(numbers, numbers.Reverse().OrderBy(number => Convert.ToHexString(Encoded(number)), StringComparer.Ordinal));
        Assert.Equal(numbers, numbers.Select(number => Steps(Encoded(number)).Single().Numbers[0]));
    }

    [Fact]
    public void There_is_always_a_Dewey_step_between_two_siblings_that_decodes_to_its_name()
    {
        var (random, clue) = (new PCG(1, 17), new Clue());
        foreach (var name in Enumerable.Range(0, 3))
            clue.Add(name, isLate: false);
        List<(DeweyStep Step, string Hex)> siblings = [];
        for (var count = 0; count < 3000; count++)
        {
            var (at, name) = ((int)random.Next((uint)siblings.Count + 1), (int)random.Next(5));
            var step = clue.Between(
                at == 0 ? null : siblings[at - 1].Step.Numbers,
                at == siblings.Count ? null : siblings[at].Step.Numbers,
                name
            );
            List<byte> bytes = [0];
            DeweyLabels.Append(bytes, step);
            Assert.Equal(name, clue.Decode(Steps([.. bytes]).Single()));
            siblings.Insert(at, (step, Convert.ToHexString([.. bytes])));
        }

        Assert.All(
            siblings.Zip(siblings.Skip(1)),
            pair => Assert.True(string.CompareOrdinal(pair.First.Hex + "FF", pair.Second.Hex) < 0)
        );
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Ltix_has_the_papers_serial_paths_and_the_order_that_it_lacks(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync("ltix");
        static string Name(string first, string last) => $"<name><fname>{first}</fname><lname>{last}</lname></name>";
        await store.LoadTextAsync(
            "a",
            $"<students><student address='Kingston'>{Name("Tim", "Wang")}<courses><course>Art</course><course>History</course>"
                + "</courses></student>"
                + $"<student address='Ottawa'>{Name("Sarah", "Ahmad")}<courses><course>Math</course></courses>"
                + $"<children><child>{Name("Mike", "Salem")}</child></children></student></students>"
        );

        Assert.Equal(
            [
                "1.1.1",
                "1.1.1.1",
                "1.1.1.1",
                "1.1.1.1",
                "1.1.1.2",
                "1.2.2",
                "1.2.2.2",
                "1.2.2.2",
                "1.2.2.3",
                "1.2.1.1.1.1",
                "1.2.1.1.1.1",
            ],
            store
                .Blobs("SELECT serials FROM {node} WHERE kind = 2 OR pre IN (SELECT par FROM {node} WHERE kind = 3) ORDER BY pre")
                .Select(path =>
                    string.Join('.', path.Chunk(4).Skip(1).Select(number => BinaryPrimitives.ReadInt32BigEndian(number)))
                )
        );
        Assert.Equal(["Wang", "Ahmad"], await store.ValuesAsync("//student/name[fname]/lname"));
        Assert.Equal(["Mike"], await store.ValuesAsync("//child//fname"));

        await store.LoadTextAsync("b", "<r><a/><b/><a/></r>");
        await store.LoadTextAsync("c", "<r><a/><a/><b/></r>");
        Assert.Equal(["<r><a/><b/><a/></r>", "<r><a/><a/><b/></r>"], await store.MarkupAsync("/r"));

        // As text, the serial path 1.1 is a prefix of 1.10.
        await store.LoadTextAsync("d", $"<s><t><u><v>1</v></u></t>{Repeat("<t/>", 8)}<t><w><x/></w></t></s>");
        Assert.Empty(await store.ValuesAsync("//t[w/x]/u/v"));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Bird_has_the_papers_weights_and_ids(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync("bird");
        await store.LoadTextAsync("a", "<r><a><b><c/><c/></b><d/></a><a><b/></a><e/></r>");

        // The document node has the id 0, so the paper's ids start one weight further on.
        Assert.Equal(
            ["0,36", "9,9", "12,3", "13,1", "14,1", "15,3", "18,9", "21,3", "27,9"],
            store.Rows("SELECT id - 36, weight FROM {node} WHERE kind = 1 ORDER BY id")
        );
        Assert.Equal([48, 45], new[] { "//c[2]/..", "//c[2]/ancestor::a" }.Select(xpath => store.Query(xpath).Single().Id));
    }

    [Theory]
    [InlineData(Engine.Sqlite, "bird", 62, "Use the dewey or summary schema")]
    [InlineData(Engine.Postgres, "bird", 62, "Use the dewey or summary schema")]
    [InlineData(Engine.Sqlite, "dewey", 799, "Use the summary, accelerator or ri-tree schema")]
    [InlineData(Engine.Postgres, "dewey", 799, "Use the summary, accelerator or ri-tree schema")]
    [InlineData(Engine.Postgres, "ltix", 600, "Use the summary, accelerator or ri-tree schema")]
    public async Task The_deepest_chain_is_answered_and_a_deeper_one_is_refused_by_name(
        Engine engine,
        string schema,
        int levels,
        string advice
    )
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync(schema);
        await store.LoadTextAsync("fits", Repeat("<a>", levels) + Repeat("</a>", levels));

        var error = await Assert.ThrowsAsync<DocumentException>(() =>
            store.LoadTextAsync("deep", Repeat("<a>", levels + 1) + Repeat("</a>", levels + 1))
        );

        Assert.Equal("deep", error.Document);
        Assert.Contains($"the {schema} schema", error.Message);
        Assert.Contains(advice, error.Message);
        Assert.Equal([$"{levels - 1}"], await store.ValuesAsync("count(//a[not(a)]/ancestor::a)"));
        Assert.Empty(await store.CheckAsync());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Bird_compares_ids_that_a_double_cannot_hold_and_refuses_weights_that_a_wide_tree_overflows(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync("bird");
        static string Tree(int levels) =>
            Repeat("<a><x/><x/>", levels) + Repeat("<k v='1'/><k v='2'/>", 10) + Repeat("</a>", levels);
        await store.LoadTextAsync("fits", Tree(28));

        var error = await Assert.ThrowsAsync<DocumentException>(() => store.LoadTextAsync("wide", Tree(31)));

        Assert.Contains("its weights need 67 bits", error.Message);
        Assert.True(store.Number("SELECT max(id) FROM {node}") > 1L << 56);
        Assert.Equal(["2"], await store.ValuesAsync("count(//k[not(@v = preceding::k/@v)])"));
    }

    [Theory]
    [InlineData("dewey")]
    [InlineData("ltix")]
    public async Task Byte_labels_are_refused_in_a_UTF_16_file(string schema)
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        database.Connection.Execute("PRAGMA encoding = 'UTF-16le'");

        Assert.Contains("in UTF-8", (await Assert.ThrowsAsync<StoreException>(() => database.StoreAsync(schema))).Message);
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static string Bytes(Engine engine, string hex) => engine == Engine.Sqlite ? $"x'{hex}'" : $"decode('{hex}', 'hex')";

    private static List<DeweyStep> Steps(byte[] label)
    {
        List<DeweyStep> steps = [];
        for (ReadOnlySpan<byte> rest = label.AsSpan(1); !rest.IsEmpty;)
            steps.Add(DeweyLabels.Read(ref rest)!.Value);
        return steps;
    }
}
