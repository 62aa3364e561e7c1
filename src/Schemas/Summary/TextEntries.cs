using System.Text;
using XPathSql.Schemas.Reading;
using XPathSql.Translator;
using XPathSql.Translator.Unicode;

namespace XPathSql.Schemas.Summary;

/// <summary>Turns rows, in document order, into the entries that sql/sqlite/text.sql describes.</summary>
internal sealed class TextEntries
{
    public const int Overlap = TextKey.Longest - 1;

    /// <summary>A longer body would too often contain all of a string's trigrams but not the string.</summary>
    private const int LongestBody = 400;

    private readonly StringBuilder text = new();
    private readonly StringBuilder others = new();
    private (long Document, long First) block;
    private int repeated;

    public List<TextEntry> Made { get; } = [];

    /// <summary>The length of the key of all the text so far.</summary>
    public long TextLength { get; private set; }

    public void Add(long document, long root, long id, NodeKind kind, string? lead, string? value)
    {
        var own = (document, TextBlocks.BlockOf(id, root));
        if (own != block)
        {
            EndBlock();
            if (document != block.Document)
                (text.Length, repeated) = (0, 0);
            block = own;
        }

        var before = text.Length;
        TextKey.Append(text, lead ?? "");
        TextKey.Append(kind is NodeKind.Element or NodeKind.Text ? text : others, value ?? "");
        TextLength += text.Length - before;
    }

    public void EndBlock()
    {
        var body = $"{(text.Length > repeated ? text : null)} {others}".Trim(' ');
        for (var (part, start) = (0, 0); body.Length - start > (part == 0 ? 0 : Overlap); part++, start += LongestBody - Overlap)
            Made.Add(new(block.Document, block.First, part, body.Substring(start, Math.Min(LongestBody, body.Length - start))));
        repeated = text.Remove(0, Math.Max(text.Length - Overlap, 0)).Length;
        others.Clear();
    }
}
