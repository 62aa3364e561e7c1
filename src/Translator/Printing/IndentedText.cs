using System.Text;

namespace XPathSql.Translator.Printing;

/// <summary>Text with indented blocks, each of which is put back on one line if it turns out short.</summary>
internal sealed class IndentedText
{
    private const int ShortBlock = 90;
    private const int DeepestIndent = 30;

    private readonly StringBuilder _text = new();
    private readonly List<(int Start, int Length)> _breaks = [];
    private int _level;

    public void Write(string text) => _text.Append(text);

    public void Break(int extraIndent = 0)
    {
        var indent = 2 * Math.Min(_level + extraIndent, DeepestIndent);
        _breaks.Add((_text.Length, indent + 1));
        _text.Append('\n').Append(' ', indent);
    }

    public void Parenthesized(Action content)
    {
        Write("(");
        var (start, firstBreak) = (_text.Length, _breaks.Count);
        _level++;
        Break();
        content();
        _level--;

        var length = _text.Length - start;
        for (var i = firstBreak; i < _breaks.Count; i++)
            length -= _breaks[i].Length - 1;
        if (length <= ShortBlock)
        {
            for (var i = _breaks.Count - 1; i >= firstBreak; i--)
                _text.Remove(_breaks[i].Start, _breaks[i].Length).Insert(_breaks[i].Start, i == firstBreak ? "" : " ");
        }

        // The block is now on one line, or else it is so long that no block around it can be.
        _breaks.RemoveRange(firstBreak, _breaks.Count - firstBreak);
        Write(")");
    }

    public override string ToString() => _text.ToString();
}
