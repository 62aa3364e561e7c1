using System.CommandLine;
using System.CommandLine.Parsing;
using XPathSql.Cli.Commands;

namespace XPathSql.Cli.Arguments;

internal static class CommandTree
{
    /// <summary>An expression may begin with @ or -, so there are no response files and no bundled flags.</summary>
    private static readonly ParserConfiguration Configuration = new()
    {
        ResponseFileTokenReplacer = null,
        EnablePosixBundling = false,
    };

    public static Command Root { get; } =
        new("xpathsql", "Store XML in SQLite or PostgreSQL, and query it with XPath 1.0.")
        {
            new LoadCommand(),
            new QueryCommand(),
            new TableCommand(),
            new ViewCommand(),
            new FlattenCommand(),
            new UpdateCommand(),
            new DependsCommand(),
            new SqlCommand(),
            new IndexCommand(),
            new PathsCommand(),
            new ListCommand(),
            new InfoCommand(),
            new CheckCommand(),
            new ExportCommand(),
            new RemoveCommand(),
            new DropCommand(),
            new UpgradeCommand(),
            new CompareCommand(),
            new DistributeCommand(),
            new CompletionCommand(),
            StoreFlags.Database,
            StoreFlags.Store,
            Help.Flag,
            Help.Version,
        };

    public static ParseResult Parse(string[] arguments) => Root.Parse(arguments, Configuration);

    public static void Validate(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        if ((command as Verb)?.Expression(parsed) is { } expression)
            ShellExpansion.Refuse(parsed, expression);
        var problem =
            UnknownOption(parsed) is { } unknown ? $"there is no option {unknown} here"
            : command == Root && parsed.UnmatchedTokens is [var word, ..] ? $"there is no command '{word}'"
            : command == Root ? "give a command"
            : parsed.Errors is [var error, ..] ? error.Message.TrimEnd('.')
            : null;
        if (problem is not null)
            throw CommandException.Usage($"{problem}; see 'xpathsql {(command == Root ? "" : command.Name + " ")}--help'");
    }

    /// <summary>The parser treats an unknown option as an argument, because an expression such as -1 looks like one.</summary>
    private static string? UnknownOption(ParseResult parsed)
    {
        var isValue = false;
        foreach (var token in parsed.Tokens)
        {
            if (token.Type == TokenType.DoubleDash)
                break;
            if (token.Type == TokenType.Argument && !isValue && token.Value is ['-', '-', var first, ..] && char.IsLetter(first))
                return token.Value.Split('=')[0];
            isValue =
                token.Type == TokenType.Option
                && !parsed.CommandResult.Command.Options.Any(option =>
                    option is Option<bool> && (option.Name == token.Value || option.Aliases.Contains(token.Value))
                );
        }

        return null;
    }
}
