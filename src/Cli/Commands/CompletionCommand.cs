using System.CommandLine;
using System.CommandLine.Completions;
using XPathSql.Cli.Arguments;
using XPathSql.Cli.Output;

namespace XPathSql.Cli.Commands;

internal sealed class CompletionCommand()
    : Verb(
        "completion",
        "Print a script that makes a shell complete commands and options.",
        "source <(xpathsql completion bash)",
        [Shell],
        [Line]
    )
{
    private static readonly Argument Shell = Flags.Argument("SHELL", "bash, zsh, fish or pwsh.");

    /// <summary>The completion scripts pass the command line here, to get the words that can complete it.</summary>
    private static readonly Option<string> Line = new("--line") { Hidden = true };

    public override Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        if (parsed.Text(Line) is { } line)
            Suggest(line);
        else
        {
            var resource = typeof(CompletionCommand).Assembly.GetManifestResourceStream($"xpathsql.{parsed.Text(Shell)}");
            using var script = new StreamReader(
                resource ?? throw CommandException.Usage("the shell must be bash, zsh, fish or pwsh")
            );
            Terminal.Out.Write(script.ReadToEnd());
        }

        return Task.FromResult(ExitCode.Success);
    }

    /// <summary>When this prints nothing, the shell offers file names.</summary>
    private static void Suggest(string line)
    {
        var words = line.TrimStart().Split(' ')[1..];
        var partial = words.LastOrDefault("");
        var parsed = CommandTree.Parse([.. words.SkipLast(1).Where(word => word.Length > 0)]);
        var command = parsed.CommandResult.Command;
        var options = command
            .Options.Union(CommandTree.Root.Options.Where(option => option.Recursive))
            .Where(option => !option.Hidden);
        var previous = parsed.Tokens is [.., var last] ? last.Value : null;
        var candidates =
            options.FirstOrDefault(option => option.Name == previous) is Option<string> valued
                ? valued.GetCompletions(CompletionContext.Empty).Select(item => item.Label)
            : partial.StartsWith('-') ? options.Select(option => option.Name)
            : command.Subcommands.Select(each => each.Name);
        foreach (var candidate in candidates.Where(each => each.StartsWith(partial, StringComparison.Ordinal)))
            Terminal.Out.WriteLine(candidate);
    }
}
