using System.Text.RegularExpressions;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Cli;

/// <summary>The tool's messages name its flags, where the library's name its options.</summary>
public partial class FlagNameTests
{
    [Fact]
    public async Task The_users_own_text_is_never_taken_for_an_option()
    {
        await using var space = await Workspace.CreateAsync();
        space.Folder.Write("LoadOptions.Recover.xml", "<a>&</a>");
        await space.LinesAsync("load", "books.xml");

        (await space.RunAsync("export", "QueryOptions.Strict.xml")).Expect(1, "QueryOptions.Strict.xml: ");
        (await space.RunAsync("load", "LoadOptions.Recover.xml"))
            .Expect(1, "LoadOptions.Recover.xml:1:")
            .Expect(1, "--recover would");
    }

    [Fact]
    public void The_tool_has_its_own_form_of_every_name_in_the_librarys_messages()
    {
        var sources = Directory
            .GetFiles(Repository.PathOf("src"), "*.cs", SearchOption.AllDirectories)
            .ToLookup(path => Path.GetFileName(path) == "FlagNames.cs", File.ReadAllText);
        var known = Known().Matches(sources[true].Single()).Select(match => match.Groups[1].Value);
        var used = sources[false].SelectMany(source => Used().Matches(source)).Select(match => match.Groups[1].Value);

        Assert.Equal(known.Order(StringComparer.Ordinal), used.Distinct().Order(StringComparer.Ordinal));
    }

    [GeneratedRegex("\\[\"(.+)\"\\] =")]
    private static partial Regex Known();

    [GeneratedRegex("ApiName\\.Of\\(\\s*\"([^\"]+)\"")]
    private static partial Regex Used();
}
