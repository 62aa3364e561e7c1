namespace XPathSql.Shredder.Dtd;

/// <summary>A place in a DTD file or, with no <paramref name="File"/>, in the document's own DOCTYPE.</summary>
internal sealed record DtdPlace(string? File, string Text, int Offset)
{
    public ReadOnlySpan<char> Before => Text.AsSpan(0, Offset);

    public InputException Fault(string message) => new(message) { DtdPlace = this, IsSyntax = true };

    /// <summary>An error for text that exceeds a limit. The text may be well-formed, so recovery must not skip it.</summary>
    public InputException Refusal(string message) => new(message) { DtdPlace = this };
}
