using XPathSql.Tests.Support;

namespace XPathSql.Tests.Cli;

public class FlattenCommandTests
{
    private const string Record = "<r xmlns:p='urn:p'><n>it's</n><at><p:city>X</p:city></at><tag>p</tag><tag>q</tag></r>";

    [FullTheory]
    [InlineData(Engine.Sqlite)]
    [InlineData(Engine.Postgres)]
    public async Task The_commands_of_a_dry_run_make_the_same_tables(Engine engine)
    {
        const string Contents = "SELECT n, at_city, _position, tag FROM t JOIN t_tag ON _parent = t._id ORDER BY tag";
        await using var space = await Workspace.CreateAsync(engine);
        await space.LinesAsync("load", space.Folder.Write("a.xml", Record));

        Assert.Equal(
            ["table,rows,xpath\r", "t,1,//r\r", "t_tag,2,//r/tag\r"],
            await space.LinesAsync("flatten", "t", "//r", "--format", "csv")
        );
        Assert.Equal(["it's|X|1|p", "it's|X|2|q"], await space.SqlAsync(Contents));
        (await space.RunAsync("view", "t_tag", "--drop")).Expect(1, "one of those that flatten made for 't'");
        await space.LinesAsync("view", "t", "--drop");
        (await space.ShellAsync("xpathsql flatten t '//r' --dry-run > made.sh && bash -e made.sh")).Expect(0);

        Assert.Equal(["it's|X|1|p", "it's|X|2|q"], await space.SqlAsync(Contents));
        Assert.Equal(["ok"], await space.LinesAsync("check"));
        (await space.RunAsync("flatten", "u", "//absent")).Expect(1, "nothing to flatten");
        (await space.RunAsync("view", "v", "//r", "--index", "n")).Expect(2, "--materialize");
        (await space.RunAsync("view", "v", "//r", "--materialize", "--index", "absent")).Expect(2, "no column 'absent'");
    }

    [FullFact]
    public async Task A_table_says_what_it_leaves_out_and_what_it_guards()
    {
        await using var space = await Workspace.CreateAsync();
        Task<Outcome> TableAsync(string xml, params string[] arguments) =>
            space.RunAsync(["table", arguments[0], space.Folder.Write("a.xml", xml), .. arguments[1..]]);

        var partial = (await TableAsync(Record, "//r")).Expect(0, "leave out at, all but the first tag");
        var nested = (await TableAsync("<s><a><c><id>1</id><y>2018</y></c></a></s>", "//a")).Expect(0);
        var guarded = (await TableAsync("<r><t>-ing</t><t>=x</t></r>", "//t")).Expect(0, "--no-formula-guard");
        var paged = await TableAsync(
            "<r><i n='10' d='2024-01-02Z'/><i n='9.50'/><i n='1'/></r>",
            "//i",
            "-c",
            "n:decimal=@n",
            "-c",
            "d:date=@d",
            "-c",
            "all:list=@n",
            "--order-by",
            "n:desc",
            "--limit",
            "2",
            "--format",
            "json"
        );

        Assert.Equal(["n,tag\r", "it's,p\r"], partial.Lines);
        Assert.Equal(("c_id,c_y\r\n1,2018\r\n", ""), (nested.Output, nested.Errors));
        Assert.Single(guarded.Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries));
        Assert.Equal(
            ["""{"n":10,"d":"2024-01-02","all":["10"]}""", """{"n":9.50,"d":null,"all":["9.50"]}"""],
            paged.Expect(0).Lines
        );
    }

    [Theory]
    [InlineData("<e xmlns:x='urn:x' x:id='9' id='1'><c>2</c></e>", "id,id_2,c\r\n9,1,2\r\n")]
    [FullData("<e xmlns:x='urn:x'><a><c x:id='9' id='1'>2</c></a></e>", "a_c,a_c_id,a_c_id_2\r\n2,9,1\r\n")]
    public async Task Ignoring_namespaces_keeps_both_attributes_of_one_local_name(string xml, string expected)
    {
        await using var space = await Workspace.CreateAsync();

        var table = await space.RunAsync("table", "/e", space.Folder.Write("a.xml", xml), "--ignore-namespaces");

        Assert.Equal((expected, ""), (table.Expect(0).Output, table.Errors));
    }
}
