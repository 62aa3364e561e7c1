using XPathSql.Tests.Support;

namespace XPathSql.Tests.Cli;

/// <summary>Command lines that would quietly do something else than was meant, and failures that nobody foresaw.</summary>
public class SlipTests
{
    /// <summary>Every pattern stays within the workspace, whose path $PWD begins with a slash.</summary>
    [Theory]
    [InlineData("query /$PWD/top/*")]
    [FullData("query $PWD/top/*")]
    [FullData("query $PWD/top/b* $PWD/top/dev")]
    [FullData("query $PWD/top/*[nv] --format count")]
    [FullData("query $PWD/top/*/*")]
    [FullData("query $PWD/top//b* books.xml")]
    [FullData("query *")]
    [FullData("table /$PWD/top/* -c a=b")]
    [FullData("view v /$PWD/top/*")]
    [FullData("sql --dialect sqlite /$PWD/top/*")]
    public async Task An_expression_that_the_shell_expanded_is_refused_before_anything_is_read(string arguments)
    {
        await using var space = await WithFoldersAsync();

        var outcome = (await space.ShellAsync($"xpathsql {arguments}")).Expect(2, "quote it");

        Assert.Single(outcome.Errors.TrimEnd().Split('\n'));
        Assert.Empty(outcome.Output);
    }

    [Theory]
    [InlineData("query //title $PWD/top/*", "5")]
    [FullData("query '//*' $PWD/top/bin $PWD/top/boot", "2")]
    [FullData("query $PWD/top $PWD/top/bin", "0")]
    [FullData("query $PWD/top/bin $PWD/top/dev", "0")]
    [FullData("query \"($PWD/top/bin)\" $PWD/top/boot", "0")]
    [FullData("query top books.xml", "0")]
    [FullData("query --file <(echo //title) $PWD/top/*", "5")]
    public async Task Paths_after_an_expression_are_not_taken_for_its_expansion(string arguments, string count)
    {
        await using var space = await WithFoldersAsync();
        Assert.Equal([count], (await space.ShellAsync($"xpathsql {arguments} --format count")).Expect(0).Lines);
    }

    [Theory]
    [InlineData("9007199254740993")]
    [FullData("-9007199254740993.0")]
    [FullData("9.007199254740993e15")]
    [FullData("100000000000000000000000")]
    public async Task A_whole_number_that_would_be_rounded_is_refused(string number)
    {
        await using var space = await Workspace.CreateAsync();
        (await space.RunAsync("query", "$id", "books.xml", "--num", $"id={number}")).Expect(2, "use --var");
    }

    [Theory]
    [FullData("--var", "9007199254740993", "1")]
    [FullData("--num", "9007199254740994", "1")]
    [InlineData("--num", "0.1", "1")]
    [FullData("--num", "1e300", "0")]
    public async Task Other_numbers_and_text_are_bound(string option, string value, string count)
    {
        await using var space = await Workspace.CreateAsync();
        space.Folder.Write("a.xml", "<r><i>9007199254740992</i><i>9007199254740993</i><i>9007199254740994</i><i>.1</i></r>");
        Assert.Equal([count], await space.LinesAsync("query", "count(//i[. = $id])", "a.xml", option, $"id={value}"));
    }

    [FullFact]
    public async Task An_unexpected_exception_is_one_line_unless_its_trace_is_asked_for()
    {
        await using var space = await Workspace.CreateAsync(Engine.Postgres);
        await space.LinesAsync("load", "books.xml");
        await space.SqlAsync("ALTER TABLE xml_document ALTER height TYPE bigint; UPDATE xml_document SET height = 2 ^ 40");

        Assert.Single((await space.RunAsync("list")).Expect(1, "XPATHSQL_TRACE=1").Errors.TrimEnd().Split('\n'));
        space.Variables["XPATHSQL_TRACE"] = "1";
        var traced = await space.RunAsync("list");

        Assert.Equal(1, traced.Status);
        Assert.Contains("   at ", traced.Errors);
    }

    [Fact]
    public async Task An_error_that_cannot_be_written_keeps_its_exit_code()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "This needs /dev/full.");
        await using var space = await Workspace.CreateAsync();
        (await space.ShellAsync("xpathsql query '//[' books.xml 2>/dev/full")).Expect(2);
    }

    private static async Task<Workspace> WithFoldersAsync()
    {
        var space = await Workspace.CreateAsync();
        foreach (var folder in new[] { "bin", "boot", "dev", "run", "srv" })
            space.Folder.Write($"top/{folder}/a.xml", "<title/>");
        return space;
    }
}
