using System.CommandLine;
using System.CommandLine.Help;
using System.Reflection;
using XPathSql.Cli.Output;

namespace XPathSql.Cli.Arguments;

internal static class Help
{
    private const string FirstSteps = """
        xpathsql query '//book/title' books.xml
        xpathsql load books.xml
        xpathsql table '//book' --column 'title=title' --column 'price:number=price'
        """;

    /// <summary>The default aliases include /h, which is also an XPath.</summary>
    public static HelpOption Flag { get; } = new("--help", "-h") { Description = "Show help and an example." };

    public static Option<bool> Version { get; } = Flags.Switch("--version", "Show the version.");

    /// <summary>Writes the help or the version, if that is what was asked for.</summary>
    public static bool TryWrite(ParseResult parsed)
    {
        if (parsed.GetResult(Flag) is not null)
            Write(parsed);
        else if (parsed.Tokens.Count == 0)
        {
            Write(CommandTree.Parse([Flag.Name]));
            throw CommandException.Usage("give a command");
        }
        else if (parsed.Has(Version))
            Terminal.Out.WriteLine(
                typeof(Help).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion
            );
        else
            return false;
        return true;
    }

    private static void Write(ParseResult parsed)
    {
        parsed.InvocationConfiguration.Output = Terminal.Out;
        new HelpAction { MaxWidth = Terminal.IsInteractive ? Terminal.Width : 120 }.Invoke(parsed);
        Terminal.Out.WriteLine("Examples:");
        foreach (var line in (parsed.CommandResult.Command is Verb verb ? verb.Example : FirstSteps).Split('\n'))
            Terminal.Out.WriteLine($"  {line}");
    }
}
