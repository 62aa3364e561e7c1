using System.Text;

namespace XPathSql.Cli.Output;

/// <summary>The standard streams, always in UTF-8, and what they are connected to.</summary>
internal static class Terminal
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    /// <summary>Standard output. Text is exact in a pipe. On a terminal, control characters are escaped.</summary>
    public static TextWriter Out => field ??= IsInteractive ? new EscapingWriter(Raw) : Raw;

    /// <summary>Standard output without escaping, for the tool's own colours.</summary>
    public static TextWriter Raw =>
        field ??= Open(OperatingSystem.IsWindows() ? Console.OpenStandardOutput() : new StandardStream(), 1 << 15);

    public static TextWriter Error => field ??= Open(Console.OpenStandardError(), 1 << 10);

    public static bool IsInteractive => !Console.IsOutputRedirected;

    public static bool ColoursOutput => IsInteractive && WantsColour;

    public static bool ColoursErrors => !Console.IsErrorRedirected && WantsColour;

    public static bool ShowsProgress => !Console.IsErrorRedirected && !IsDumb;

    public static int Width => Console.WindowWidth is > 20 and var width ? width : 80;

    private static bool IsDumb => Environment.GetEnvironmentVariable("TERM") == "dumb";

    private static bool WantsColour =>
        string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"))
        && !IsDumb
        && (!OperatingSystem.IsWindows() || Screen.SupportsEscapes);

    /// <summary>
    /// Flushes the results so far after a failure. An error here is ignored, so that it cannot hide that failure.
    /// </summary>
    public static void TryFlush()
    {
        try
        {
            Out.Flush();
        }
        catch (Exception error) when (error is IOException or PipeClosedException) { }
    }

    /// <summary>Replaces or escapes the control characters that would affect a terminal or break a line.</summary>
    public static string Printable(string text) =>
        OneLine(text.Any(char.IsControl) ? string.Concat(text.Select(Substitute)) : text);

    /// <summary>On a terminal, escapes tabs and line breaks, so that one name or cell cannot look like several.</summary>
    public static string OneLine(string text) => IsInteractive ? EscapingWriter.OneLine(text) : text;

    /// <summary>The number of cells that the text takes.</summary>
    public static int WidthOf(string text) => Ascii.IsValid(text) ? text.Length : Screen.WidthOf(text);

    private static char Substitute(char character) =>
        !char.IsControl(character) ? character
        : char.IsWhiteSpace(character) ? ' '
        : IsInteractive ? character
        : '\uFFFD';

    private static StreamWriter Open(Stream stream, int buffer)
    {
        if (OperatingSystem.IsWindows() && (IsInteractive || !Console.IsErrorRedirected))
            Console.OutputEncoding = Utf8;
        return new(stream, Utf8, buffer) { NewLine = "\n" };
    }
}
