using System.Buffers;

namespace XPathSql.Cli.Output;

/// <summary>
/// Escapes, as JSON would, the characters that could control a terminal or reorder a line. Tabs and line breaks are kept.
/// </summary>
internal sealed class EscapingWriter : SpanWriter
{
    /// <summary>C0, DEL and C1, and the bidirectional embeddings, overrides and isolates.</summary>
    private static readonly SearchValues<char> Controls = SearchValues.Create(
        [
            .. Enumerable.Range(0, 0xA0).Select(code => (char)code).Where(char.IsControl),
            .. "\u202A\u202B\u202C\u202D\u202E\u2066\u2067\u2068\u2069",
        ]
    );

    private readonly TextWriter output;

    public EscapingWriter(TextWriter output) => (this.output, NewLine) = (output, output.NewLine);

    /// <summary>The text with its tabs and line breaks escaped too.</summary>
    public static string OneLine(string text) =>
        text.AsSpan().ContainsAny(Controls)
            ? string.Concat(text.Select(each => Controls.Contains(each) ? Escape(each) : $"{each}"))
            : text;

    public override void Write(ReadOnlySpan<char> text)
    {
        for (int at; (at = text.IndexOfAny(Controls)) >= 0; text = text[(at + 1)..])
        {
            output.Write(text[..at]);
            if (text[at..] is ['\t' or '\n', ..] or ['\r', '\n', ..])
                output.Write(text[at]);
            else
                output.Write(Escape(text[at]));
        }

        output.Write(text);
    }

    public override void Flush() => output.Flush();

    public static string Escape(char control) =>
        control switch
        {
            '\n' => @"\n",
            '\r' => @"\r",
            '\t' => @"\t",
            _ => $"\\u{(int)control:x4}",
        };
}
