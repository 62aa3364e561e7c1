using System.Buffers;
using System.Text;
using XPathSql.Shredder.Decoding;
using XPathSql.Shredder.Markup;

namespace XPathSql.Shredder.Splitting;

/// <summary>
/// Documents end to end. One begins at an XML declaration, even if the one before is unfinished, or else at the DOCTYPE or
/// element that follows a root element. Comments between two stay with the first.
/// </summary>
internal sealed class DocumentSplitter(DocumentInput file, ShredOptions options, CancellationToken cancellationToken)
    : FileSplitter(file, options, cancellationToken)
{
    private DecodedText? decoded;
    private string? root;
    private int openRoots;
    private bool isPending;

    private bool IsAfterRoot => root is not null && openRoots == 0;

    protected override void Begin(DocumentText whole, FaultLocator faults, CancellationToken token) =>
        decoded = whole.Source as DecodedText;

    protected override bool FindPart()
    {
        (root, openRoots) = (null, 0);
        for (
            isPending = isPending || Tokens.MoveNext();
            isPending && Tokens.Kind == TokenKind.Text;
            isPending = Tokens.MoveNext()
        )
            Outside.Add(Tokens);
        return isPending;
    }

    protected override bool Copy(IBufferWriter<char> part)
    {
        var isOutside = Tokens.Kind == TokenKind.Text && IsAfterRoot;
        if (isOutside)
            Outside.Add(Tokens);
        part.Write(isOutside ? Tokens.LineEnds : Tokens.Text);
        if (
            Tokens.Kind is TokenKind.StartTag or TokenKind.EmptyTag or TokenKind.EndTag
            && Tokens.Name.SequenceEqual(root ??= Tokens.Name.ToString())
        )
            openRoots += Tokens.Opens;

        isPending = Tokens.MoveNext();
        return isPending
            && !XmlDeclaration.Begins(Tokens.Text)
            && !(IsAfterRoot && Tokens.Kind is TokenKind.StartTag or TokenKind.EmptyTag or TokenKind.Doctype or TokenKind.Broken);
    }

    /// <summary>The whole file is decoded as its first document says.</summary>
    protected override string? Objection(ReadOnlySpan<char> part) =>
        XmlDeclaration.Begins(part)
        && (part[XmlDeclaration.ValueOf("encoding", part)] is { IsEmpty: false } named ? named : "UTF-8") is var declared
        && decoded?.Choice is { Evidence: EncodingEvidence.Declaration or EncodingEvidence.None } choice
        && (choice with { DeclaredName = declared.ToString() }).OverridesDeclaration
        && !Ascii.IsValid(part)
            ? $"Its declaration means {declared}, but the file began as {choice.Encoding.WebName}. "
                + "Put it in a file of its own."
            : null;

    protected override void End()
    {
        if (Parts == 0)
            throw new InputException("The file holds no document. Check whatever wrote it.") { Position = TextPosition.Start };
        Outside.Report("the documents", Options);
    }
}
