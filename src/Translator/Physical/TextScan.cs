using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;

namespace XPathSql.Translator.Physical;

/// <summary>The document's nodes of a type whose subtree, by the text index, may contain one of some strings.</summary>
/// <param name="Of">A type that has paths, and no text nodes.</param>
/// <param name="Parts">The strings, as constants or slots.</param>
/// <param name="Entries">How many entries of the whole index are expected to match.</param>
internal sealed record TextScan(NodeType Of, IReadOnlyList<Expr> Parts, double Entries)
    : Leaf(Of, new(IsDistinct: true, Nests: true, IsOrdered: false), Needs.Document);
