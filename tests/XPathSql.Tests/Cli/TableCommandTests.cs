using XPathSql.Tests.Support;

namespace XPathSql.Tests.Cli;

public class TableCommandTests
{
    [Theory]
    [InlineData(Engine.Sqlite)]
    [FullData(Engine.Postgres)]
    public async Task Tables_quote_guard_and_type_their_values(Engine engine)
    {
        await using var space = await Workspace.CreateAsync(engine);
        space.Folder.Write("a.xml", "<r><i n='-2'><t>=1+1</t></i><i><t>a,\"b\"\nc</t><t>d</t></i><i n='7'><t/></i></r>");
        await space.LinesAsync("load", "a.xml");

        Assert.Equal(
            "file,n,t\r\na.xml,-2,'=1+1\r\na.xml,,\"a,\"\"b\"\"\nc\"\r\na.xml,7,\"\"\r\n",
            (await space.RunAsync("table", "//i", "--document-column", "file")).Expect(0).Output
        );
        Assert.Equal(
            ["t,tiny\r", "=1+1,-0.00000002\r"],
            await space.LinesAsync(
                "table",
                "//i",
                "-c",
                "t=t",
                "-c",
                "tiny=@n div 100000000",
                "--no-formula-guard",
                "--limit",
                "1"
            )
        );
        Assert.Equal(
            [
                """{"a:\"b":-2,"t":"=1+1","has":true,"x":"<t>=1+1</t>"}""",
                """{"a:\"b":null,"t":"a,\"b\"\nc|d","has":false,"x":"<t>a,\"b\"\nc</t>"}""",
            ],
            await space.LinesAsync(
                "table",
                "//i[position() < 3]",
                "-c",
                "a:\"b:integer=@n",
                "-c",
                "t=t",
                "-c",
                "has=boolean(@n)",
                "-c",
                "x:xml=t[1]",
                "--join",
                "|",
                "--format",
                "json"
            )
        );
        (await space.RunAsync("table", "//i", "-c", "t:number=t")).Expect(1, "a.xml: /r[1]/i[1]: column 't'");
    }

    [FullTheory]
    [InlineData(Engine.Sqlite)]
    [InlineData(Engine.Postgres)]
    public async Task Printed_sql_and_views_run_in_the_databases_own_shell(Engine engine)
    {
        await using var space = await Workspace.CreateAsync(engine);
        await space.LinesAsync("load", "books.xml");
        const string Query = "'//book[price > $least and title != $odd]/title' --num least=30 --var odd=$'\\'; \\\\ --\\n%'";
        var dialect = engine == Engine.Sqlite ? "sqlite" : "postgres";
        await space.LinesAsync(
            "view",
            "my \"books\"",
            "//book",
            "-c",
            "title=title",
            "-c",
            "year:integer=@year",
            "--document-column",
            "file"
        );

        var specialised = await space.ShellAsync($"xpathsql sql {Query} --explain | {space.SqlShell}");
        (await space.ShellAsync($"xpathsql sql {Query} --portable > a.sql")).Expect(0);
        (await space.ShellAsync($"xpathsql sql {Query} --dialect {dialect} --db none > b.sql")).Expect(0);
        space.Folder.Write("new.xml", "<shelf><book year='1'><title>New</title><price>99</price></book></shelf>");
        await space.LinesAsync("load", "new.xml");
        var portable = await space.ShellAsync($"cat a.sql b.sql | {space.SqlShell} | cut -d'|' -f1,3-");

        Assert.Matches(@"^books.xml\|\d+\|element\|title\|Les Misérables\n$", specialised.Expect(0).Output);
        string[] both = ["books.xml|element|title|Les Misérables", "new.xml|element|title|New"];
        Assert.Equal([.. both, .. both], portable.Expect(0).Lines);
        Assert.Equal(
            ["new.xml|New|1", "books.xml|Moby-Dick|1851"],
            await space.SqlAsync("SELECT * FROM \"my \"\"books\"\"\" WHERE year < 1860 ORDER BY year")
        );
        await space.LinesAsync("view", "my \"books\"", "--drop");
        Assert.NotEqual(0, (await space.ShellAsync($"echo 'SELECT * FROM \"my \"\"books\"\"\";' | {space.SqlShell}")).Status);
    }
}
