using System.CommandLine;
using System.Xml.XPath;
using XPathSql.Cli.Arguments;
using XPathSql.Cli.Databases;
using XPathSql.Cli.Output;

namespace XPathSql.Cli.Commands;

internal sealed class PathsCommand()
    : Verb(
        "paths",
        "Show the store's distinct paths as a tree, with counts and namespaces.",
        "xpathsql paths --depth 3",
        [],
        [Depth]
    )
{
    /// <summary>Deeper paths show their depth as a number. Indenting them would make the output quadratic.</summary>
    private const int MaxIndent = 30;

    private static readonly Option Depth = Flags.Single("--depth", "N", "Leave out the paths with more steps.");

    public override async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        var depth = parsed.Int(Depth) ?? int.MaxValue;
        await using var session = await Target.OpenAsync(parsed, cancellationToken);
        var paths = await session.Store.ListPathsAsync(cancellationToken);
        using var rows = new AlignedRows(["path", "nodes", "namespace"], boxed: false);
        foreach (var path in paths.Where(path => path.Depth <= depth))
        {
            var indent = new string(' ', 2 * (Math.Min(path.Depth, MaxIndent) - 1));
            var level = path.Depth > MaxIndent ? $"({path.Depth}) " : "";
            rows.Write(indent + level + Step(path), path.Nodes, path.NamespaceUri);
        }

        return ExitCode.Success;
    }

    private static string Step(PathInfo path) =>
        path.Kind switch
        {
            XPathNodeType.Comment => "comment()",
            XPathNodeType.ProcessingInstruction => $"processing-instruction('{path.LocalName}')",
            XPathNodeType.Attribute => $"@{Qualified(path)}",
            _ => Qualified(path),
        };

    private static string Qualified(PathInfo path) => path.Prefix.Length > 0 ? $"{path.Prefix}:{path.LocalName}" : path.LocalName;
}
