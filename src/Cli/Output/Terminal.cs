using System.Text;

namespace XPathSql.Cli.Output;

/// <summary>The standard streams, always in UTF-8, and what they are connected to.</summary>
internal static class Terminal
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    /// <summary>Exact in a pipe. A terminal gets no control characters from it, whatever the documents hold.</summary>
    public static TextWriter Out => field ??= IsInteractive ? new EscapingWriter(Raw) : Raw;

    /// <summary>The same stream, for the tool's own colours.</summary>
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

    /// <summary>Writes out the results so far when a failure, which is the thing to report, ends the command.</summary>
    public static void TryFlush()
    {
        try
        {
            Out.Flush();
        }
        catch (Exception error) when (error is IOException or PipeClosedException) { }
    }

    /// <summary>
    /// Text from documents and names, without the control characters that would steer a terminal or break a line.
    /// </summary>
    public static string Printable(string text)
    {
        var shown = text.Any(char.IsControl)
            ? string.Concat(
                text.Select(each =>
                    !char.IsControl(each) ? each
                    : char.IsWhiteSpace(each) ? ' '
                    : IsInteractive ? each
                    : '\uFFFD'
                )
            )
            : text;
        return OneLine(shown);
    }

    /// <summary>A name or a cell, which on a terminal must not pass for more than one.</summary>
    public static string OneLine(string text) => IsInteractive ? EscapingWriter.OneLine(text) : text;

    /// <summary>The number of cells that the text takes.</summary>
    public static int WidthOf(string text) => Ascii.IsValid(text) ? text.Length : Screen.WidthOf(text);

    private static StreamWriter Open(Stream stream, int buffer)
    {
        if (OperatingSystem.IsWindows() && (IsInteractive || !Console.IsErrorRedirected))
            Console.OutputEncoding = Utf8;
        return new(stream, Utf8, buffer) { NewLine = "\n" };
    }
}
