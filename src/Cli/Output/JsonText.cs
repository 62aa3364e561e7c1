using System.Buffers;

namespace XPathSql.Cli.Output;

/// <summary>Writes text as the inside of a JSON string, in pieces of any size.</summary>
internal sealed class JsonText(TextWriter output) : SpanWriter
{
    private static readonly SearchValues<char> Special = SearchValues.Create(
        "\"\\\0\x01\x02\x03\x04\x05\x06\a\b\t\n\v\f\r\x0E\x0F\x10\x11\x12\x13\x14\x15\x16\x17\x18\x19\x1A\e\x1C\x1D\x1E\x1F"
            + "\u0085\u2028\u2029"
    );

    /// <summary>Unicode's own line breaks are escaped too, since some readers of JSON Lines split at them.</summary>
    public override void Write(ReadOnlySpan<char> text)
    {
        for (int at; (at = text.IndexOfAny(Special)) >= 0; text = text[(at + 1)..])
        {
            output.Write(text[..at]);
            output.Write(
                text[at] == '"' ? "\\\""
                : text[at] == '\\' ? @"\\"
                : EscapingWriter.Escape(text[at])
            );
        }

        output.Write(text);
    }

    public void WriteQuoted(string text)
    {
        output.Write('"');
        Write(text);
        output.Write('"');
    }
}
