namespace XPathSql.Shredder.Sources;

internal enum Packing
{
    None,
    Gzip,
    Bzip2,
    Xz,
    Zstd,
    Zip,
    Tar,
}

/// <summary>
/// Recognises packed data by its first bytes. Names mislead: a browser may unpack a download and keep its name.
/// </summary>
internal static class Packings
{
    /// <summary>The bytes needed to recognise a format. A tar header is the longest.</summary>
    public const int HeadLength = TarHeader.Length;

    private static readonly string[] Compressed = [".gz", ".bz2", ".xz", ".zst"];
    private static readonly string[] Archives =
    [
        ".zip",
        ".tar",
        ".tgz",
        ".tbz",
        ".tbz2",
        ".txz",
        ".tzst",
        ".docx",
        ".xlsx",
        ".pptx",
        ".odt",
        ".ods",
        ".odp",
        ".epub",
    ];

    public static Packing Of(ReadOnlySpan<byte> head) =>
        head[..Math.Min(head.Length, HeadLength)] switch
        {
            var block when block.Contains((byte)0) && new TarHeader(block) is { HasMagic: true } or { HasRightChecksum: true } =>
                Packing.Tar,
            [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..] => Packing.Zip,
            _ => Compression(head),
        };

    public static Packing Compression(ReadOnlySpan<byte> head) =>
        head switch
        {
            [0x1F, 0x8B, ..] => Packing.Gzip,
            [(byte)'B', (byte)'Z', (byte)'h', >= (byte)'1' and <= (byte)'9', ..] => Packing.Bzip2,
            [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', 0, ..] => Packing.Xz,
            [0x28, 0xB5, 0x2F, 0xFD, ..] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..] => Packing.Zstd,
            _ => Packing.None,
        };

    /// <summary>The name of a packed format that is not read, if these bytes begin one.</summary>
    public static string? Unsupported(ReadOnlySpan<byte> head) =>
        head switch
        {
            [(byte)'7', (byte)'z', 0xBC, ..] => "7z",
            [(byte)'R', (byte)'a', (byte)'r', (byte)'!', ..] => "RAR",
            [(byte)'L', (byte)'Z', (byte)'I', (byte)'P', ..] => "lzip",
            [(byte)'P', (byte)'K', 7, 8, ..] => "multi-part zip",
            [0x04, 0x22, 0x4D, 0x18, ..] => "LZ4",
            [0x5D, 0, 0, ..] => "LZMA",
            [0x1F, 0x9D, ..] => "Unix compress",
            [0x89, (byte)'L', (byte)'Z', (byte)'O', ..] => "lzop",
            _ => null,
        };

    /// <summary>Whether a whole file is only the beginning of a format's signature.</summary>
    public static bool IsCutSignature(ReadOnlySpan<byte> file) =>
        file is [0x1F] or [0x28, 0xB5] or [0x28, 0xB5, 0x2F] or [0xFD, (byte)'7', ..] and { Length: < 6 }
        || (file.Length > 1 && ("BZh"u8.StartsWith(file) || "PK\u0003"u8.StartsWith(file)));

    /// <summary>Zeros and white space, of which any amount may follow compressed data.</summary>
    public static ReadOnlySpan<byte> Padding => "\0 \t\r\n"u8;

    public static string Name(this Packing packing) => packing.ToString().ToLowerInvariant();

    public static InputException FollowedByOtherBytes(this Packing packing) =>
        new(
            $"The file is damaged: its {packing.Name()} data is followed by other bytes, which may hide more of it. "
                + "Fetch or pack the file again."
        );

    /// <summary>The name without an ending such as <c>.gz</c>.</summary>
    public static string Unpacked(string name) =>
        Compressed.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase) ? name[..name.LastIndexOf('.')] : name;

    /// <summary>Whether a file in a folder or archive is worth looking into.</summary>
    public static bool NamesArchive(string name) =>
        Archives.Contains(Path.GetExtension(Unpacked(name)), StringComparer.OrdinalIgnoreCase);
}
