namespace XPathSql.Cli.Output;

/// <summary>
/// Puts each child of an element on a line of its own. An element is left as it is, with everything inside it, if its white space
/// may matter: it has text, or spaces without a line break between its children, or xml:space="preserve".
/// </summary>
internal static class Indenter
{
    /// <summary>Reads the XML twice, since an element's last child can be what makes its content mixed.</summary>
    public static void Write(Spool xml, TextWriter output)
    {
        using var finder = new VerbatimFinder();
        xml.CopyTo(finder);
        using var layout = new Layout(finder.Verbatim, output);
        xml.CopyTo(layout);
    }

    private sealed class VerbatimFinder : MarkupScanner
    {
        private readonly Stack<int> open = [];
        private bool hasSpace;
        private bool hasLineBreak;

        /// <summary>For each start tag, whether its element must stay as it is.</summary>
        public List<bool> Verbatim { get; } = [];

        private MarkupPart LastTag { get; set; }

        protected override void Take(MarkupPart part, ReadOnlySpan<char> text)
        {
            if (part == MarkupPart.Text)
            {
                (hasSpace, hasLineBreak) = (true, hasLineBreak || text.Contains('\n'));
                if (text.ContainsAnyExcept(' ', '\t', '\n') && open.TryPeek(out var holder))
                    Verbatim[holder] = true;
                return;
            }

            var isLeaf = part == MarkupPart.EndTag && LastTag == MarkupPart.StartTag;
            if ((isLeaf || (hasSpace && !hasLineBreak)) && open.TryPeek(out var parent))
                Verbatim[parent] = true;
            (hasSpace, hasLineBreak, LastTag) = (false, false, part);
            if (part == MarkupPart.EndTag)
                open.Pop();
            else if (part == MarkupPart.StartTag)
            {
                open.Push(Verbatim.Count);
                Verbatim.Add(text.Contains(" xml:space=\"preserve\"", StringComparison.Ordinal));
            }
        }
    }

    private sealed class Layout(List<bool> verbatim, TextWriter output) : MarkupScanner
    {
        private int elements;
        private int depth;

        /// <summary>How many open elements are verbatim, or inside a verbatim one.</summary>
        private int verbatimDepth;

        protected override void Take(MarkupPart part, ReadOnlySpan<char> text)
        {
            var laidOut = verbatimDepth == 0 && depth > 0;
            if (part == MarkupPart.Text && laidOut)
                return;
            if (part == MarkupPart.EndTag)
                (depth, verbatimDepth) = (depth - 1, Math.Max(0, verbatimDepth - 1));
            if (laidOut)
            {
                output.Write('\n');
                for (var level = 0; level < depth; level++)
                    output.Write("  ");
            }

            output.Write(text);
            if (part == MarkupPart.StartTag)
                (depth, verbatimDepth) = (depth + 1, verbatim[elements++] || verbatimDepth > 0 ? verbatimDepth + 1 : 0);
        }
    }
}
