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

        output.Write(part == MarkupPart.Aside ? "\e[2m" : "\e[36m");
        while (part != MarkupPart.Aside && text.IndexOf('"') is >= 0 and var start)
        {
            var end = start + 2 + text[(start + 1)..].IndexOf('"');
            output.Write($"{text[..start]}\e[32m{text[start..end]}\e[36m");
            text = text[end..];
        }

        output.Write(text);
        output.Write("\e[0m");
    }
}
