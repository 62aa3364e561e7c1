using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Unicode;

namespace XPathSql.Translator.Physical;

/// <summary>
/// The document's nodes of a type that reach into a block in which the text index has one of some strings. Any node that has such
/// a string in its subtree is among them.
/// </summary>
/// <param name="Of">A type that has paths, and no text nodes.</param>
/// <param name="Parts">Constants or slots.</param>
/// <param name="Blocks">How many blocks of the whole store are expected to have one.</param>
internal sealed record TextScan(NodeType Of, IReadOnlyList<Expr> Parts, double Blocks)
    : Leaf(Of, new(IsDistinct: true, Nests: true, IsOrdered: false), Needs.Document)
{
    /// <summary>About how many rows a block has. The other labels are those of text.</summary>
    public const int RowsEach = TextKey.BlockLabels * 2 / 3;
}
