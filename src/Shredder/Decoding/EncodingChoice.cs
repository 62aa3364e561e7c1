using System.Text;
using XPathSql.Shredder.Sources;

namespace XPathSql.Shredder.Decoding;

/// <summary>What decided the encoding. An earlier member overrides a later one.</summary>
internal enum EncodingEvidence
{
    FirstBytes,
    Option,
    Declaration,
    None,
}

/// <summary>The encoding of one file, and the one that it declares.</summary>
internal sealed record EncodingChoice(Encoding Encoding, EncodingEvidence Evidence, string? DeclaredName)
{
    private const int WideDeclarationBytes = 1024;

    /// <summary>Whether the file declares an encoding that is not the one chosen, byte order aside.</summary>
    public bool OverridesDeclaration =>
        DeclaredName is not null
        && Encodings.Find(DeclaredName) switch
        {
            null => true,
            UnicodeEncoding => Encoding is not UnicodeEncoding,
            UTF32Encoding => Encoding is not UTF32Encoding,
            var declared => declared.CodePage != Encoding.CodePage,
        };

    public string UndecodableMessage =>
        Evidence switch
        {
            EncodingEvidence.FirstBytes =>
                $"The file starts as {Encoding.WebName}, but these bytes are not valid in that encoding. "
                    + "It is damaged or mixes encodings: save it again in one.",
            EncodingEvidence.Option =>
                $"These bytes are not valid {Encoding.WebName}. Give the file's real encoding to {Encodings.Option}.",
            EncodingEvidence.Declaration => $"These bytes are not valid in the declared encoding, {DeclaredName}. "
                + AdviceToName(Encoding is UTF8Encoding ? "windows-1252" : "utf-8"),
            _ => "These bytes are not valid UTF-8, and the file declares no other encoding. "
                + $"Name its encoding, as in {Encodings.OptionFor("windows-1252")}.",
        };

    public static EncodingChoice Make(ReadOnlySpan<byte> start, string? optionName)
    {
        RefuseOtherFormats(start);
        var option = optionName is null ? null : Encodings.Find(optionName);
        if (optionName is not null && option is null)
            throw new InputException(
                $"The encoding '{optionName}' is not known. "
                    + $"Give {Encodings.Option} a name such as utf-8, windows-1252 or shift_jis."
            );
        var marked = MarkedEncoding(start) is { } mark ? Encodings.Find(mark) : null;
        start = marked is null ? FromDeclaration(start) : start;
        var declaredName = ReadDeclaredName(start, marked ?? option ?? Encoding.Latin1);
        if (marked is not null)
            return new(marked, EncodingEvidence.FirstBytes, declaredName);
        if (option is not null)
            return new(option, EncodingEvidence.Option, declaredName);
        if (start is [0x4C, 0x6F, 0xA7, 0x94, ..])
            throw new InputException($"The file is in EBCDIC. Name its code page, as in {Encodings.OptionFor("ibm037")}.");
        if (declaredName is null)
            return new(Encodings.Utf8, EncodingEvidence.None, null);
        return Encodings.Find(declaredName) switch
        {
            null => throw Refusal(
                $"The declared encoding '{declaredName}' is not supported. "
                    + $"Name the real one with {Encodings.Option}, or convert the file to UTF-8."
            ),
            var declared when !declared.GetString(start[..2]).Equals("<?", StringComparison.Ordinal) => throw Refusal(
                $"The file declares the encoding {declaredName}, but its bytes are not in that encoding. {AdviceToName("utf-8")}"
            ),
            var declared => new(declared, EncodingEvidence.Declaration, declaredName),
        };
    }

    private static InputException Refusal(string message) => new(TextPosition.Start, message);

    private static string AdviceToName(string example) =>
        $"Correct the declaration, or name the real encoding, as in {Encodings.OptionFor(example)}.";

    /// <summary>
    /// XML starts with ASCII and has no NUL, so zero bytes identify an encoding as surely as a byte-order mark.
    /// </summary>
    private static string? MarkedEncoding(ReadOnlySpan<byte> start) =>
        start switch
        {
            [0xEF, 0xBB, 0xBF, ..] => "utf-8",
            [0xFF, 0xFE, 0, 0, ..] or [> 0, 0, 0, 0, ..] => "utf-32le",
            [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, > 0, ..] => "utf-32be",
            [0xFF, 0xFE, ..] or [> 0, 0, ..] => "utf-16le",
            [0xFE, 0xFF, ..] or [0, > 0, ..] => "utf-16be",
            _ => null,
        };

    /// <summary>Skips white space and comments before the XML declaration. They are a fault, but recovery allows them.</summary>
    private static ReadOnlySpan<byte> FromDeclaration(ReadOnlySpan<byte> start)
    {
        var rest = start.TrimStart(" \t\r\n"u8);
        while (rest.StartsWith("<!--"u8) && rest.IndexOf("-->"u8) is >= 0 and var end)
            rest = rest[(end + 3)..].TrimStart(" \t\r\n"u8);
        return rest;
    }

    private static string? ReadDeclaredName(ReadOnlySpan<byte> start, Encoding encoding)
    {
        var length = encoding.IsWide() ? Math.Min(start.Length, WideDeclarationBytes) : start.IndexOf((byte)'>') + 1;
        var text = encoding.GetString(start[..length]).AsSpan().TrimStart("\uFEFF" + XmlNames.Whitespace);
        return text[XmlDeclaration.ValueOf("encoding", text)] is { IsEmpty: false } name ? name.ToString() : null;
    }

    private static void RefuseOtherFormats(ReadOnlySpan<byte> start)
    {
        var message = Packings.Of(start) switch
        {
            Packing.None when Packings.Unsupported(start) is { } format =>
                $"This is packed in the {format} format, which is not read. Unpack it to a file or a pipe.",
            Packing.None => Packings.IsCutSignature(start) ? "This packed file is cut short. Fetch or pack it again." : null,
            (Packing.Zip or Packing.Tar) and var archive => $"This is a {archive.Name()} archive, not one document. "
                + "Load it by its path, under no other name.",
            _ => "This is compressed twice, and only one layer is read. Unpack it to a file or a pipe.",
        };
        if (message is not null)
            throw new InputException(message);
    }
}
