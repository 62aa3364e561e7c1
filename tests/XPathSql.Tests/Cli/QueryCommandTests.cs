using XPathSql.Tests.Support;

namespace XPathSql.Tests.Cli;

public class QueryCommandTests
{
    [Theory]
    [InlineData(Engine.Sqlite)]
    [FullData(Engine.Postgres)]
    public async Task Json_has_every_kind_of_result_and_goes_on_after_a_bad_line(Engine engine)
    {
        await using var space = await Workspace.CreateAsync(engine);
        space.Folder.Write("a.xml", "<?p q?><r a='\"'>é\\\u2028<!--c--></r>");
        space.Folder.Write(
            "q.txt",
            "\uFEFF/r\r\n\r\n//@a | //text() | //comment()\r\n/r[\n1 div 0\n-1.5\n'é'\n@id or 1\n/node()[1]"
        );

        var outcome = (await space.RunAsync("query", "--file", "q.txt", "a.xml", "--format", "json", "--timing")).Expect(
            2,
            "q.txt:4: "
        );

        Assert.Equal(
            """
            {"query":1,"document":"a.xml","type":"element","name":"r","value":"é\\\u2028","xml":"<r a=\"&quot;\">é\\\u2028<!--c--></r>"}
            {"query":3,"document":"a.xml","type":"attribute","name":"a","value":"\"","xml":"a=\"&quot;\""}
            {"query":3,"document":"a.xml","type":"text","name":"","value":"é\\\u2028","xml":"é\\\u2028"}
            {"query":3,"document":"a.xml","type":"comment","name":"","value":"c","xml":"<!--c-->"}
            {"query":4,"type":"error","message":"expected an expression at column 4"}
            {"query":5,"document":"a.xml","type":"number","value":"Infinity"}
            {"query":6,"document":"a.xml","type":"number","value":-1.5}
            {"query":7,"document":"a.xml","type":"string","value":"é"}
            {"query":8,"document":"a.xml","type":"boolean","value":true}
            {"query":9,"document":"a.xml","type":"processing-instruction","name":"p","value":"q","xml":"<?p q?>"}
            """.Split('\n'),
            outcome.Lines
        );
        Assert.Matches(@"(?m)^query 3: translate \d+\.\d ms, execute \d+\.\d ms, total \d+\.\d ms$", outcome.Errors);
        Assert.Empty(await space.TablesAsync());
        Assert.Empty(Directory.GetFileSystemEntries(space.Temporary));
    }

    [Theory]
    [InlineData(Engine.Sqlite)]
    [FullData(Engine.Postgres)]
    public async Task Options_choose_documents_bind_names_and_set_the_exit_code(Engine engine)
    {
        await using var space = await Workspace.CreateAsync(engine);
        await space.LinesAsync("load", "books.xml", "feed.xml");

        Assert.Equal(["6"], await space.LinesAsync("query", "//*:title", "--format", "count", "-e"));
        Assert.Equal(
            ["feed.xml\t12"],
            await space.LinesAsync(
                "query",
                "//entry[title != $t]/s:copies[. > $n]",
                "--ns",
                "s=urn:example:shop",
                "--var",
                "t=a='; --",
                "--num",
                "n=5",
                "--default-ns",
                "http://www.w3.org/2005/Atom",
                "--format",
                "text",
                "-H"
            )
        );
        Assert.Equal(["/catalog[1]/book[1]"], await space.LinesAsync("query", "//book", "--format", "path", "--limit", "1"));
        Assert.Equal("false\n", (await space.RunAsync("query", "boolean(//book)", "--doc", "f*", "-e")).Expect(3).Output);
        Assert.Empty((await space.RunAsync("query", "//entry", "-e")).Expect(3, "hint: ").Output);
    }

    [Theory]
    [FullData("@id", "")]
    [FullData("-1", "-1\n")]
    [FullData("/h", "")]
    [FullData("query", "")]
    [InlineData("-count(//book)", "-3\n")]
    public async Task An_expression_is_not_taken_for_an_option(string xpath, string output)
    {
        await using var space = await Workspace.CreateAsync();
        Assert.Equal(output, (await space.RunAsync("query", xpath, "books.xml")).Expect(0).Output);
    }

    [FullFact]
    public async Task A_node_too_large_for_memory_is_still_one_json_line()
    {
        await using var space = await Workspace.CreateAsync();
        var text = string.Concat(Enumerable.Range(0, 400_000).Select(number => $"{number}😀"));
        space.Folder.Write("big.xml", $"<r><a>{text}</a></r>");

        var line = Assert.Single(await space.LinesAsync("query", "/r", "big.xml", "--format", "json", "--indent"));

        using var json = System.Text.Json.JsonDocument.Parse(line);
        Assert.Equal(text, json.RootElement.GetProperty("value").GetString());
        Assert.Equal($"<r>\n  <a>{text}</a>\n</r>", json.RootElement.GetProperty("xml").GetString());
        Assert.Empty(Directory.GetFileSystemEntries(space.Temporary));
    }

    [Fact]
    public async Task Indenting_leaves_mixed_and_preserved_content_alone()
    {
        await using var space = await Workspace.CreateAsync();
        string[] kept =
        [
            "<late><b><c/></b>text</late>",
            "<p><w>one</w> <w>two</w></p>",
            "<pre xml:space=\"preserve\"><a><b/></a>\n</pre>",
            "<blank>\n</blank>",
            "<e a=\"/>\"/>",
            "<!--> <x> \"-->",
            "<?p <y>?>",
        ];
        space.Folder.Write("a.xml", $"<r>\n\t<s>{string.Concat(kept)}</s></r>");

        var outcome = await space.RunAsync("query", "/", "a.xml", "--indent");

        Assert.Equal(
            $"<r>\n  <s>\n{string.Concat(kept.Select(part => $"    {part}\n"))}  </s>\n</r>\n",
            outcome.Expect(0).Output
        );
    }

    [Fact]
    public async Task A_closed_pipe_ends_the_query_quietly()
    {
        await using var space = await Workspace.CreateAsync();
        space.Folder.Write("big.xml", $"<r>{string.Concat(Enumerable.Repeat("<a>some text</a>", 30_000))}</r>");

        // The bad second line would be reported if the tool went on.
        var outcome = await space.ShellAsync("printf '//a\\n[\\n' > q; xpathsql query --file q big.xml | head -1");

        Assert.Equal(new(0, "<a>some text</a>\n", ""), outcome);
    }

    [Fact]
    public async Task Compare_reports_every_schema_and_leaves_nothing()
    {
        await using var space = await Workspace.CreateAsync();

        var outcome = (await space.RunAsync("compare", "books.xml", "--file", "queries.txt", "--format", "csv")).Expect(
            0,
            "all answers agree"
        );

        Assert.Equal($"measure,{string.Join(',', XmlStore.SchemaNames)}\r", outcome.Lines[0]);
        Assert.Equal(
            ["load ms", "size kB", "query 1 ms", "query 2 ms", "query 3 ms"],
            outcome.Lines[1..].Select(line => line.Split(',')[0])
        );
        Assert.Empty(await space.TablesAsync());
    }

    [FullFact]
    public async Task Compare_leaves_out_a_schema_that_refuses_the_documents_unless_it_was_asked_for()
    {
        await using var space = await Workspace.CreateAsync();
        space.Folder.Write("deep.xml", string.Concat(Enumerable.Repeat("<a>", 70).Concat(Enumerable.Repeat("</a>", 70))));
        string[] command = ["compare", "deep.xml", "--file", "queries.txt", "--runs", "1"];

        (await space.RunAsync(command)).Expect(0, "bird is left out: deep.xml: It is too deep").Expect(0, "all answers agree");
        (await space.RunAsync([.. command, "--schema", "summary", "--schema", "bird"])).Expect(1, "some answers are missing");
    }
}
