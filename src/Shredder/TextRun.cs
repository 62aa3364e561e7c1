using System.Text;
using System.Xml;

namespace XPathSql.Shredder;

/// <summary>Joins neighbouring text and CDATA sections into one text node.</summary>
internal sealed class TextRun(ShredLimits limits)
{
    private const int MaxIndentationLength = 128;

    /// <summary>The last whitespace seen of each length. Threads may race for a slot, since a hit is checked.</summary>
    private static readonly string?[] Indentations = new string?[MaxIndentationLength + 1];

    private readonly char[] chunk = new char[MaxIndentationLength];
    private string? first;
    private StringBuilder? joined;

    public void Append(XmlReader reader)
    {
        if (reader.NodeType != XmlNodeType.Whitespace)
        {
            Append(reader.Value);
            return;
        }

        // Indentation is half the text nodes of most documents, and reading it in chunks allocates nothing.
        while (reader.ReadValueChunk(chunk, 0, chunk.Length) is > 0 and var length)
        {
            var space = chunk.AsSpan(0, length);
            Append(Indentations[length] is { } known && space.SequenceEqual(known) ? known : Indentations[length] = new(space));
        }
    }

    /// <summary>Returns the text gathered since the last call, or null if there is none.</summary>
    public string? Take()
    {
        var value = joined?.ToString() ?? first;
        (first, joined) = (null, null);
        return value;
    }

    private void Append(string piece)
    {
        if ((long)piece.Length + (joined?.Length ?? first?.Length ?? 0) > limits.MaxTextLength)
            throw limits.TooLong("A text node");
        if (first is not null)
            (joined ??= new(first)).Append(piece);
        else if (piece.Length > 0)
            first = piece;
    }
}
