using System.Buffers;
using System.Text;
using XPathSql.Shredder.Decoding;
using XPathSql.Shredder.Markup;

namespace XPathSql.Shredder.Splitting;

/// <summary>
/// Splits concatenated documents. A document begins at an XML declaration, even if the previous one is unfinished, or at a
/// DOCTYPE or element that follows a root element. A comment between two documents stays with the first.
/// </summary>
internal sealed class DocumentSplitter(DocumentInput file, ShredOptions options) : FileSplitter(file, options)
{
    private string? root;
    private int openRoots;
    private bool isPending;

    private bool IsAfterRoot => root is not null && openRoots == 0;

    protected override bool FindPart()
    {
        (root, openRoots) = (null, 0);
        isPending = isPending || Tokens.MoveNext();
        for (; isPending && Tokens.Kind == TokenKind.Text; isPending = Tokens.MoveNext())
            Skipped.Add(Tokens);
        return isPending;
    }

    protected override bool Copy(IBufferWriter<char> part)
    {
        var isOutside = Tokens.Kind == TokenKind.Text && IsAfterRoot;
        if (isOutside)
            Skipped.Add(Tokens);
        part.Write(isOutside ? Tokens.LineEnds : Tokens.Text);
        if (Tokens.IsTag && Tokens.Name.SequenceEqual(root ??= Tokens.Name.ToString()))
            openRoots += Tokens.DepthChange;

        isPending = Tokens.MoveNext();
        return isPending
            && !XmlDeclaration.Begins(Tokens.Text)
            && !(IsAfterRoot && Tokens.Kind is TokenKind.StartTag or TokenKind.EmptyTag or TokenKind.Doctype or TokenKind.Broken);
    }

    /// <summary>The whole file is decoded in the first document's encoding, so a part that needs another is refused.</summary>
    protected override string? ReasonToRefuse(ReadOnlySpan<char> part) =>
        XmlDeclaration.Begins(part)
        && (part[XmlDeclaration.ValueOf("encoding", part)] is { IsEmpty: false } named ? named : "UTF-8") is var declared
        && (Source as DecodedText)?.Choice is { Evidence: EncodingEvidence.Declaration or EncodingEvidence.None } choice
        && (choice with { DeclaredName = declared.ToString() }).OverridesDeclaration
        && !Ascii.IsValid(part)
            ? $"Its declaration means {declared}, but the file began as {choice.Encoding.WebName}. "
                + "Put it in a file of its own."
            : null;

    protected override void End()
    {
        if (Parts == 0)
            throw new InputException(TextPosition.Start, "The file holds no document. Check whatever wrote it.");
        Skipped.Report("the documents", Options);
    }
}
