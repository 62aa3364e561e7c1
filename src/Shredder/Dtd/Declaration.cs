using XPathSql.Shredder.Sources;

namespace XPathSql.Shredder.Dtd;

/// <summary>A declaration as the parser gets it: on one line, and free of parameter entities.</summary>
internal record Declaration(string Markup, DtdPlace Place);

/// <summary><paramref name="Default"/> includes its quotes.</summary>
internal sealed record AttributeDeclaration(string Element, string Name, string? Default, string Markup, DtdPlace Place)
    : Declaration(Markup, Place);

/// <summary>A general entity. It has a replacement text, or else is external.</summary>
internal sealed record Entity(string Name, string? Replacement, ExternalId? External, string Markup, DtdPlace Place)
    : Declaration(Markup, Place);

/// <summary>A reference to a file. <paramref name="Folder"/> is the folder of the text that contains the reference.</summary>
internal sealed record ExternalId(string? PublicId, string SystemId, FileLocation? Folder)
{
    /// <summary>The local file that this names; null for a URL, a network share, or a relative path with no folder.</summary>
    public FileLocation? LocalFile()
    {
        var path = Uri.UnescapeDataString(SystemId).Replace('\\', '/');
        if (path.StartsWith("file:", StringComparison.OrdinalIgnoreCase))
        {
            path = path[5..] is ['/', '/', '/', ..] ? path[7..] : path[5..];
            path = path is ['/', _, ':', ..] ? path[1..] : path;
        }

        var hasScheme = path.IndexOf(':') is > 1 and var colon && !path.AsSpan(0, colon).Contains('/');
        if (hasScheme || path.Contains('\0') || path is "" or ['/', '/' or '?', ..])
            return null;
        return Folder?.Resolve(path) ?? (Path.IsPathFullyQualified(path) ? new DiskLocation(path, Root: "") : null);
    }
}
