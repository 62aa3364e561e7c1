using XPathSql.Shredder;

namespace XPathSql;

/// <summary>A document in memory, with the name to store it under.</summary>
public sealed class NamedXml
{
    private readonly Func<DocumentInput> open;

    /// <summary>A document as text. Any encoding that it declares is ignored.</summary>
    public NamedXml(string name, string xml)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(xml);
        (Name, open) = (name, () => DocumentInput.FromString(xml, name));
    }

    /// <summary>
    /// A document as a file would hold it, perhaps gzipped. The bytes are copied, so their buffer can be used again.
    /// </summary>
    public NamedXml(string name, ReadOnlySpan<byte> bytes)
    {
        ArgumentNullException.ThrowIfNull(name);
        var copy = bytes.ToArray();
        (Name, open) = (name, () => DocumentInput.FromStream(new MemoryStream(copy, writable: false), name));
    }

    /// <summary>The document's name.</summary>
    public string Name { get; }

    internal DocumentInput Open() => open();
}
