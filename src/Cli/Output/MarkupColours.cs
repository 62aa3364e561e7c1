namespace XPathSql.Cli.Output;

/// <summary>Colours XML for a terminal.</summary>
internal sealed class MarkupColours(TextWriter output) : MarkupScanner
{
    protected override void Take(MarkupPart part, ReadOnlySpan<char> text)
    {
        if (part == MarkupPart.Text)
        {
            output.Write(text);
            return;
        }

        Terminal.Raw.Write(part == MarkupPart.CommentOrInstruction ? "\e[2m" : "\e[36m");
        while (part != MarkupPart.CommentOrInstruction && text.IndexOf('"') is >= 0 and var start)
        {
            var end = start + 2 + text[(start + 1)..].IndexOf('"');
            output.Write(text[..start]);
            Terminal.Raw.Write("\e[32m");
            output.Write(text[start..end]);
            Terminal.Raw.Write("\e[36m");
            text = text[end..];
        }

        output.Write(text);
        Terminal.Raw.Write("\e[0m");
    }
}
