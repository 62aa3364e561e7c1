using XPathSql.Schemas;

namespace XPathSql.Tests.Architecture;

/// <summary>Folders are layers. docs/architecture.md explains the order.</summary>
public sealed class LayerTests
{
    /// <summary>
    /// Each project's folders, lowest first. A sub-folder belongs to its top folder, and <c>.</c> is the project's own.
    /// </summary>
    private static readonly Dictionary<string, string> Layers = new()
    {
        ["Translator"] =
            ". Unicode Patterns Syntax Binding Rewrites Templates Paths Sequences Logical Physical Sql Backend Dialects Optimizer "
            + "Lowering Printing Statements",
        ["Store"] = "Api Databases Catalog Storage Indexes Querying Views Writing Admin Providers Sessions .",
    };

    /// <summary>Folders whose types only the listed files and folders may use from outside. All are paths under src/.</summary>
    private static readonly Dictionary<string, string[]> PrivateFolders = new()
    {
        ["Translator/Optimizer"] = ["Translator/Printing", "Translator/Statements"],
        ["Translator/Lowering"] = ["Translator/Statements"],
        ["Translator/Dialects"] = ["Store/Providers"],
        ["Translator/Dialects/Postgres"] = ["Store/Providers/Postgres"],
        ["Translator/Dialects/Sqlite"] = ["Store/Providers/Sqlite"],
        ["Store/Providers/Sqlite"] = ["Store/Providers/ProviderList.cs"],
        ["Store/Providers/Postgres"] = ["Store/Providers/ProviderList.cs"],
    };

    public static TheoryData<string> Projects => [.. Layers.Keys];

    public static TheoryData<string> Folders => [.. PrivateFolders.Keys];

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_folder_refers_only_to_those_before_it(string project) =>
        AssertNone(UpwardReferences(project, Layers[project].Split(' ')));

    [Theory]
    [MemberData(nameof(Projects))]
    public void Every_folder_has_a_place_in_the_order(string project) =>
        Assert.Equal(
            Layers[project].Split(' ').Order(),
            SourceReferences.Types.Where(type => type.IsIn(project)).Select(FolderOf).Distinct().Order()
        );

    [Theory]
    [MemberData(nameof(Folders))]
    public void A_private_folder_is_used_only_from_the_listed_places(string folder)
    {
        Assert.Contains(SourceReferences.Types, type => type.IsIn(folder));
        AssertNone(
            SourceReferences.All.Where(reference =>
                reference.To.IsIn(folder) && !PrivateFolders[folder].Append(folder).Any(reference.From.IsIn)
            )
        );
    }

    [Fact]
    public void Only_the_registry_refers_to_a_schemas_folder()
    {
        var schemas = SourceReferences.Types.Where(type => SchemaRegistry.All.Any(each => each.GetType().Name == type.Name));
        string[] folders = [.. schemas.Select(type => $"Schemas/{FolderOf(type)}")];

        Assert.Equal(SchemaRegistry.All.Count, folders.Distinct().Count());
        AssertNone(
            SourceReferences.All.Where(reference =>
                !reference.From.IsIn("Schemas/SchemaRegistry.cs")
                && folders.Any(folder => reference.To.IsIn(folder) && !reference.From.IsIn(folder))
            )
        );
    }

    [Theory]
    [InlineData("Npgsql", "Store/Providers/Postgres")]
    [InlineData("Microsoft.Data.Sqlite", "Store/Providers/Sqlite")]
    [InlineData("SQLitePCL", "Store/Providers/Sqlite")]
    public void Only_its_provider_names_a_driver(string driver, string folder)
    {
        var users = SourceReferences.Namespaces.Where(use => use.Namespace.StartsWith(driver, StringComparison.Ordinal)).ToList();
        Assert.NotEmpty(users);
        Assert.All(users, use => Assert.True(use.From.IsIn(folder), $"{use.From.File} refers to {use.Namespace}"));
    }

    [Fact]
    public void A_reference_against_the_order_is_named() =>
        Assert.Contains(
            "Translator/Binding/Binder.cs (Binder) refers to Translator/Syntax/SyntaxTree.cs (PathSyntax)",
            UpwardReferences("Translator", ["Binding", "Syntax"]).Select(reference => reference.ToString())
        );

    private static string FolderOf(SourceType type) => type.File.Split('/') is [_, var folder, _, ..] ? folder : ".";

    private static IEnumerable<SourceReference> UpwardReferences(string project, string[] order) =>
        SourceReferences.All.Where(reference =>
            reference.From.IsIn(project)
            && reference.To.IsIn(project)
            && Array.IndexOf(order, FolderOf(reference.From)) < Array.IndexOf(order, FolderOf(reference.To))
        );

    private static void AssertNone(IEnumerable<SourceReference> references)
    {
        string[] lines = [.. references.Select(reference => reference.ToString()).Order()];
        Assert.True(lines.Length == 0, $"{lines.Length} references are not allowed:\n{string.Join('\n', lines)}");
    }
}
