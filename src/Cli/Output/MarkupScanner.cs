namespace XPathSql.Cli.Output;

internal enum MarkupPart
{
    Text,
    StartTag,
    EmptyTag,
    EndTag,
    CommentOrInstruction,
}

/// <summary>Splits the XML that the library writes into tags and text. That XML has no CDATA and no single quotes.</summary>
internal abstract class MarkupScanner : SpanWriter
{
    private char[] tag = new char[256];
    private int length;
    private bool quoted;

    public sealed override void Write(ReadOnlySpan<char> text)
    {
        while (!text.IsEmpty)
        {
            if (length == 0 && text[0] != '<')
            {
                var end = text.IndexOf('<') is >= 0 and var at ? at : text.Length;
                Take(MarkupPart.Text, text[..end]);
                text = text[end..];
                continue;
            }

            if (length == tag.Length)
                Array.Resize(ref tag, length * 2);
            tag[length++] = text[0];
            quoted ^= text[0] == '"';
            if (text[0] == '>' && Completed(tag.AsSpan(0, length)) is { } part)
            {
                Take(part, tag.AsSpan(0, length));
                (length, quoted) = (0, false);
            }

            text = text[1..];
        }
    }

    protected abstract void Take(MarkupPart part, ReadOnlySpan<char> text);

    private MarkupPart? Completed(ReadOnlySpan<char> text) =>
        text switch
        {
            ['<', '!', '-', '-', .., '-', '-', '>'] or ['<', '?', .., '?', '>'] => MarkupPart.CommentOrInstruction,
            ['<', '!' or '?', ..] => null,
            _ when quoted => null,
            ['<', '/', ..] => MarkupPart.EndTag,
            [.., '/', '>'] => MarkupPart.EmptyTag,
            _ => MarkupPart.StartTag,
        };
}
