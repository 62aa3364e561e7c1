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

    /// <summary>A document as the bytes of a file, which may be gzipped. They are copied, so you can reuse the buffer.</summary>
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
