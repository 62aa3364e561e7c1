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

/// <summary>Knows packed data by its first bytes, not its name: a browser may unpack a download and keep its name.</summary>
internal static class Packings
{
    /// <summary>A tar file's first header.</summary>
    public const int HeadLength = 512;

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
        head switch
        {
            _ when head.Length >= HeadLength
                    && head[257..].StartsWith("ustar"u8)
                    && head[262] is 0 or (byte)' '
                    && head[..HeadLength].Contains((byte)0) => Packing.Tar,
            [0x1F, 0x8B, ..] => Packing.Gzip,
            [(byte)'B', (byte)'Z', (byte)'h', >= (byte)'1' and <= (byte)'9', ..] => Packing.Bzip2,
            [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', 0, ..] => Packing.Xz,
            [0x28, 0xB5, 0x2F, 0xFD, ..] or [>= 0x50 and <= 0x5F, 0x2A, 0x4D, 0x18, ..] => Packing.Zstd,
            [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..] => Packing.Zip,
            _ => Packing.None,
        };

    /// <summary>The name without an ending such as <c>.gz</c>.</summary>
    public static string Unpacked(string name) =>
        Compressed.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase) ? name[..name.LastIndexOf('.')] : name;

    /// <summary>Whether a file in a folder or archive is worth looking into.</summary>
    public static bool NamesArchive(string name) =>
        Archives.Contains(Path.GetExtension(Unpacked(name)), StringComparer.OrdinalIgnoreCase);
}
