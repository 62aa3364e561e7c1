using System.Text.RegularExpressions;
using XPathSql.Tests.Cli;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Docs;

/// <summary>
/// Keeps the examples in README.md and docs/ true.
/// <para>
/// In a block marked <c>console</c>, a line that begins with "$ " is a command, continued by a closing backslash, and the lines
/// up to the next are its standard output and error together. In them "..." stands for any text, and alone on a line for any
/// lines. A command must exit with 0 unless "error:" is expected. A page's commands run in order, each in its own bash, in one
/// scratch copy of samples/ with no database at first. A page that mentions $POSTGRES gets an empty database's target in it.
/// </para>
/// <para>
/// The lines of a block marked <c>csharp</c> must be in a sample application or in the test of EF Core on SQLite, which are
/// compiled and run. Blocks with any other mark, such as <c>sh</c>, are not checked.
/// </para>
/// </summary>
public partial class ExampleTests
{
    public static TheoryData<string> Pages =>
        ["README.md", "src/Store/README.md", .. FilesIn("docs", "*.md").Select(path => $"docs/{Path.GetFileName(path)}").Order()];

    [Theory]
    [MemberData(nameof(Pages))]
    public async Task A_pages_commands_print_what_it_shows_and_its_code_is_in_the_sample(string page)
    {
        var text = await File.ReadAllTextAsync(Repository.PathOf(page));
        var sample = Unindented(
            string.Join(
                '\n',
                FilesIn("samples/Bookshop", "*.cs")
                    .Concat(FilesIn("samples/Invoices", "*.cs"))
                    .Concat(FilesIn("tests/XPathSql.Tests/Hosting", "EntityFrameworkSqliteTests.cs"))
                    .Select(File.ReadAllText)
            )
        );
        Assert.All(Blocks(text, "csharp"), code => Assert.Contains(Unindented(code), sample));

        FullRun.Require(unless: page == "README.md");
        await using var space = await Workspace.CreateAsync();
        await using var server = text.Contains("$POSTGRES", StringComparison.Ordinal)
            ? await TestDatabase.CreateAsync(Engine.Postgres)
            : null;
        space.Variables["POSTGRES"] = server?.Target;
        foreach (var example in Blocks(text, "console").SelectMany(block => Example().Matches(block)))
        {
            var (command, expected) = (example.Groups["command"].Value, example.Groups["output"].Value);
            foreach (var shell in ((string[])["sqlite3", "psql"]).Where(command.Contains))
                Workspace.Require(shell);

            // This is how a clone runs the tool before it is installed.
            var script = command.Replace("dotnet run --project src/Cli --", "xpathsql").Replace(" samples/", " ");
            var outcome = await space.ShellAsync($"exec 2>&1\n{script}");
            Assert.True(
                Regex.IsMatch(Trimmed(outcome.Output), Pattern(expected)) && (outcome.Status == 0 || expected.Contains("error:")),
                $"$ {command}\nexited with {outcome.Status} and printed:\n{outcome.Output}\nThe page shows:\n{expected}"
            );
        }
    }

    [Fact]
    public async Task The_sample_application_prints_what_its_comments_say()
    {
        await using var space = await Workspace.CreateAsync();
        var said = FilesIn("samples/Bookshop", "*.cs")
            .SelectMany(File.ReadLines)
            .Select(line => line.Split("// prints: "))
            .Where(parts => parts.Length == 2)
            .Select(parts => parts[1])
            .ToList();

        using var sample = space.Launch(Workspace.Built("samples/Bookshop", "Bookshop"));

        Assert.NotEmpty(said);
        Assert.Equal(said.Order(), (await sample.FinishAsync()).Expect(0).Lines.Select(line => line.TrimEnd()).Order());
    }

    [Theory]
    [InlineData("src/Store/README.md")]
    [InlineData("src/Cli/README.md")]
    public void A_packages_page_has_no_link_that_works_only_in_the_checkout(string page) =>
        Assert.DoesNotMatch(@"\]\((?!https://)", File.ReadAllText(Repository.PathOf(page)));

    [Theory]
    [MemberData(nameof(Pages))]
    public void A_pages_links_lead_to_files_and_headings_that_exist(string page)
    {
        var path = Repository.PathOf(page);
        Assert.All(
            Link().Matches(ProseOf(path)),
            link =>
            {
                var (file, anchor) = (link.Groups["file"].Value, link.Groups["anchor"].Value);
                var target = file is "" ? path : Path.Combine(Path.GetDirectoryName(path)!, file);
                Assert.True(Path.Exists(target), $"There is no {file}.");
                if (anchor is not "")
                    Assert.Contains(anchor, AnchorsIn(target));
            }
        );
    }

    [Fact]
    public void The_manuals_index_lists_every_page()
    {
        var listed = Link().Matches(ProseOf(Repository.PathOf("docs/README.md"))).Select(link => link.Groups["file"].Value);

        Assert.Empty(FilesIn("docs", "*.md").Select(Path.GetFileName).Except([.. listed, "README.md"]));
    }

    private static string ProseOf(string path) => Block().Replace(File.ReadAllText(path), "");

    /// <summary>The headings of a page, spelled as GitHub spells them in a link.</summary>
    private static IEnumerable<string> AnchorsIn(string path) =>
        ProseOf(path)
            .Split('\n')
            .Where(line => line.StartsWith('#'))
            .Select(line => line.TrimStart('#').Trim().ToLowerInvariant().Replace(' ', '-'))
            .Select(heading => string.Concat(heading.Where(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_')));

    private static string[] FilesIn(string folder, string glob) => Directory.GetFiles(Repository.PathOf(folder), glob);

    private static IEnumerable<string> Blocks(string page, string mark) =>
        Block().Matches(page).Where(block => block.Groups[1].Value == mark).Select(block => block.Groups[2].Value);

    private static string Unindented(string code) =>
        string.Join('\n', code.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));

    private static string Trimmed(string output) =>
        output.Trim().Length == 0 ? "" : string.Concat(output.TrimEnd().Split('\n').Select(line => line.TrimEnd() + "\n"));

    private static string Pattern(string expected) =>
        @"\A"
        + string.Concat(
            Trimmed(expected)
                .Split('\n')[..^1]
                .Select(line => line.Trim() == "..." ? @"(.*\n)*" : Regex.Escape(line).Replace(@"\.\.\.", ".*") + @"\n")
        )
        + @"\z";

    [GeneratedRegex(@"^```(\w*)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"^\$ (?<command>(.*\\\n)*.*)\n(?<output>((?!\$ ).*\n)*)", RegexOptions.Multiline)]
    private static partial Regex Example();

    [GeneratedRegex(@"\]\((?!https://)(?<file>[^)#\s]*)(#(?<anchor>[^)\s]+))?\)")]
    private static partial Regex Link();
}
