using Npgsql;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Cli;

public class UsageTests
{
    [Theory]
    [InlineData("no option --bogus", "query", "--timing", "--bogus")]
    [FullData("no command 'serve'", "serve")]
    [FullData("expected an expression", "query", "", "books.xml")]
    [InlineData("  //a[b c]\n        ^\n", "query", "//a[b c]", "books.xml")]
    [FullData("  //u[a and password='x'\n", "query", "//u[a and password='x'", "books.xml")]
    [InlineData("--format takes one of", "query", "/", "--format", "yaml")]
    [FullData("--limit takes a whole number", "query", "/", "--limit", "-1")]
    [FullData("--num n takes a number", "query", "/", "--num", "n=1,5")]
    [FullData("applies only while reading files", "query", "/", "--strip-whitespace")]
    [FullData("no column type 'float'", "table", "/", "--column", "a:float=b")]
    [FullData("cannot be used together", "load", "books.xml", "--replace", "--skip-existing")]
    [FullData("--name needs a single file", "load", "books.xml", "feed.xml", "--name", "x")]
    [FullData("no schema named 'edge'", "load", "books.xml", "--schema", "edge")]
    public async Task Bad_usage_exits_with_2_and_creates_nothing(string message, params string[] arguments)
    {
        await using var space = await Workspace.CreateAsync();
        Assert.Empty((await space.RunAsync(arguments)).Expect(2, message).Output);
        Assert.False(File.Exists(space.SqliteFile) && OperatingSystem.IsLinux());
    }

    [Theory]
    [InlineData("list", "--db", "postgres://me:hunter2@localhost:port/shop")]
    [FullData("list", "--db", "postgres://me:hunter2?x@localhost:port/shop")]
    [FullData("list", "--db", "postgre://me:hunter2@localhost/shop")]
    [FullData("list", "--db", "Host=localhost;Password=a;hunter2")]
    [FullData("list", "--db", "host=localhost password=a hunter2")]
    [FullData("list", "--db", "host=localhost password=a hunter2=b")]
    [FullData("list", "--db", "host=localhost password='hunter2")]
    [FullData("list", "--db", "hots=localhost password=hunter2")]
    [FullData("list", "--db", "postgres://localhost/shop?password=a&hunter2=b")]
    [FullData("list", "host=localhost password='a\\' hunter2'")]
    [FullData("list", "host=localhost sslpassword=hunter2")]
    [FullData("list", "postgres://me:hunter2@localhost/shop")]
    [FullData("list", "Host=localhost;Password=hunter2")]
    public async Task A_target_that_cannot_be_read_does_not_show_its_password(params string[] arguments)
    {
        await using var space = await Workspace.CreateAsync();
        var outcome = (await space.RunAsync(arguments)).Expect(2, "error: ");
        Assert.DoesNotContain("hunter2", outcome.Errors + outcome.Output);
    }

    [FullFact]
    public async Task A_uri_is_percent_decoded_and_takes_parameters()
    {
        await using var space = await Workspace.CreateAsync(Engine.Postgres);
        var server = new NpgsqlConnectionStringBuilder(space.Server.Target);
        var (password, host) = (Uri.EscapeDataString(server.Password ?? "hunter2:/@"), Uri.EscapeDataString(server.Host!));
        var user = $"postgresql://{server.Username}:{password}@";
        var options = $"sslmode=prefer&options=-c%20search_path%3D{server.SearchPath}";
        space.Variables.Remove("PGOPTIONS");

        await space.LinesAsync("load", "books.xml", "--db", $"{user}{host}:{server.Port}/{server.Database}?{options}");

        Assert.Equal(["books.xml"], await space.LinesAsync("list"));
        Assert.Equal(
            ["books.xml"],
            await space.LinesAsync("list", "--db", $"{user}/{server.Database}?host={host}&port={server.Port}&{options}")
        );
        var refused = (await space.RunAsync("list", "--db", $"{user}{host}:{server.Port}/no%20such")).Expect(
            1,
            "\"no such\" does not exist"
        );
        Assert.DoesNotContain("hunter2", refused.Errors);
    }

    [FullFact]
    public async Task Every_command_has_help_with_an_example_and_its_options_are_in_the_manual()
    {
        await using var space = await Workspace.CreateAsync();
        var manual =
            await File.ReadAllTextAsync(Repository.PathOf("docs/command-line.md"))
            + await File.ReadAllTextAsync(Repository.PathOf("docs/input.md"));
        var commands = await space.LinesAsync("completion", "bash", "--line", "xpathsql ");

        Assert.Contains("query", commands);
        foreach (var command in commands)
        {
            var help = (await space.RunAsync(command, "--help")).Expect(0).Output.Split("Examples:");
            Assert.Contains($"xpathsql {command}", help[1]);
            Assert.All(
                help[0].Split(' ', '\n').Where(word => word.StartsWith("--", StringComparison.Ordinal)),
                option => Assert.Contains(option.TrimEnd(',', '.'), manual)
            );
        }
    }

    [Fact]
    public async Task Bash_completes_options_and_their_values()
    {
        await using var space = await Workspace.CreateAsync();
        var outcome = await space.ShellAsync(
            """
            source <(xpathsql completion bash)
            for COMP_LINE in 'xpathsql load --sk' 'xpathsql query //a --format j'; do
              COMP_POINT=${#COMP_LINE}; _xpathsql xpathsql; echo "${COMPREPLY[@]}"
            done
            """
        );
        Assert.Equal(["--skip-existing", "json"], outcome.Expect(0).Lines);
    }
}
