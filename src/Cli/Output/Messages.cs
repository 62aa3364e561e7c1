using System.Text.RegularExpressions;

namespace XPathSql.Cli.Output;

/// <summary>Everything that is written to standard error.</summary>
internal static partial class Messages
{
    /// <summary>How much of a long expression is shown on each side of a fault.</summary>
    private const int Context = 36;

    private static readonly Lock Gate = new();

    /// <summary>Receives the lines in place of standard error while a progress bar is showing.</summary>
    public static Action<string>? Redirect { get; set; }

    public static void Error(string text) => Labelled("error", "1;31", text);

    public static void Warning(string text) => Labelled("warning", "1;33", text);

    public static void Hint(string text) => Labelled("hint", "1;36", text);

    public static void Note(string line) => Write(Escaped(line));

    /// <summary>Shows the line of the expression, and marks the fault under it.</summary>
    public static void Caret(ExpressionException fault)
    {
        var offset = Math.Min(fault.Offset, fault.Expression.Length);
        var before = fault.Expression[..offset].Split('\n')[^1];
        var after = fault.Expression[offset..].Split('\n')[0];
        var room = Math.Max(Context, (2 * Context) - Math.Min(before.Length, after.Length));
        before = Terminal.Printable(before.Length > room ? "..." + before[^room..] : before);
        after = Terminal.Printable(after.Length > room ? after[..room] + "..." : after);
        var marks = new string('^', Math.Max(1, Terminal.WidthOf(after[..Math.Min(fault.Length, after.Length)])));
        Write($"  {WithoutPasswords(before + after)}\n  {new string(' ', Terminal.WidthOf(before))}{Painted(marks, "1;31")}");
    }

    /// <summary>A connection string ends up in a message when it is typed in place of a path or an expression.</summary>
    public static string WithoutPasswords(string text) =>
        text.Contains("://", StringComparison.Ordinal) || text.Contains('=') ? Password().Replace(text, "***") : text;

    private static string Escaped(string text) => Console.IsErrorRedirected ? text : EscapingWriter.OneLine(text);

    private static void Write(string line)
    {
        lock (Gate)
        {
            if (Redirect is { } redirect)
                redirect(line);
            else
                TryWrite(line);
        }
    }

    private static void TryWrite(string line)
    {
        try
        {
            Terminal.Error.WriteLine(line);
            Terminal.Error.Flush();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // There is nowhere left to report this, and the exit code still tells the outcome.
        }
    }

    private static void Labelled(string label, string colour, string text) =>
        Write($"{Painted(label + ":", colour)} {Terminal.Printable(Escaped(WithoutPasswords(text)))}");

    private static string Painted(string text, string colour) => Terminal.ColoursErrors ? $"\e[{colour}m{text}\e[0m" : text;

    [GeneratedRegex(
        """(?<=\w://[^\s/:]*:)\S+(?=@)|(?<=(?:^|[;?&'] *|\w=\S+ +)"""
            + "(?:(?:ssl[ _]?)?password|pwd|psw|oauth_client_secret|scram_(?:client|server)_key)"
            + """\s*=)(?:'(?:\\.|[^\\'])*'|"[^"]*"|[^;&]+)""",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Password();
}
