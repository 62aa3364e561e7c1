using XPathSql.Tests.Support;

namespace XPathSql.Tests.Cli;

/// <summary>Characters that mean something to whatever reads the output.</summary>
public class TerminalTests
{
    private const string Name = "a\e]0;x\a\nb\u202E";

    [FullFact]
    public async Task Control_characters_are_escaped_on_a_terminal_and_exact_in_a_pipe()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "This needs the script program of util-linux.");
        await using var space = await Workspace.CreateAsync();
        await File.WriteAllTextAsync(space.Folder.PathOf("c.xml"), "<r a='&#x7F;'>1&#x9B;2&#13;3</r>");
        await space.LinesAsync("load", "c.xml", "--name", Name);
        space.Variables["NAME"] = Name;
        string[] commands =
        [
            "query -H /r",
            "query -H /r --format text",
            "query /r --format json",
            "table /r --column a=@a --column t=. --document-column document",
            "table /r --column a=@a --column t=. --document-column document --format csv",
            "list",
            "export \"$NAME\"",
            "export \"x$NAME\"",
        ];
        await File.WriteAllLinesAsync(space.Folder.PathOf("all.sh"), commands.Select(command => $"xpathsql {command}; echo END"));

        var shown = await space.ShellAsync($"TERM=xterm {Workspace.Require("script")} -qec 'sh all.sh' /dev/null </dev/null");

        // The tool's colours, and the runtime's setting up of the terminal.
        var text = System.Text.RegularExpressions.Regex.Replace(
            string.Join('\n', shown.Lines),
            @"\e(\[[0-9;?]*[mhl]|[=>])|\r+(?=\n|$)",
            ""
        );
        Assert.DoesNotContain(text, each => each is not ('\n' or '\t') && (char.IsControl(each) || each == '\u202E'));
        var outputs = text.Split("END");
        Assert.All(outputs[..6].Append(outputs[7]), output => Assert.Contains(@"a\u001b]0;x\u0007\nb\u202e", output));
        Assert.All(outputs[..5].Append(outputs[6]), output => Assert.Contains(@"1\u009b2", output));
        Assert.Equal($"{Name}\t1\u009B2\r3", string.Join('\n', await space.LinesAsync("query", "-H", "/r", "--format", "text")));
    }

    [Fact]
    public async Task A_cell_that_psql_would_take_for_the_end_of_the_data_is_quoted()
    {
        await using var space = await Workspace.CreateAsync(Engine.Postgres);
        await File.WriteAllTextAsync(space.Folder.PathOf("c.xml"), @"<r><v>a</v><v>\.</v><v>b</v></r>");
        (await space.ShellAsync("xpathsql table //v --column v=. c.xml > c.csv")).Expect(0);

        var rows = await space.SqlAsync(
            "CREATE TABLE copied (v text);\n\\copy copied FROM 'c.csv' (FORMAT csv, HEADER)\nTABLE copied"
        );

        Assert.Equal(["a", @"\.", "b"], rows);
    }
}
