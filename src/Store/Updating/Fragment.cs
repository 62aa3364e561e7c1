using System.Xml;
using XPathSql.Shredder;

namespace XPathSql.Updating;

/// <summary>The content that an update inserts, read once and written at each target.</summary>
internal sealed class Fragment
{
    private readonly List<Action<TreeWriter>> parts = [];

    /// <summary>The elements at its top.</summary>
    public int Elements { get; private set; }

    /// <summary>Whether there is more than white space between those.</summary>
    public bool HasText { get; private set; }

    /// <summary>Whether one of those is in no namespace without saying so.</summary>
    public bool HasBareName { get; private set; }

    /// <summary>When namespaces are ignored, an element that names none takes the default of the place where it goes.</summary>
    /// <exception cref="ArgumentException">It is not well-formed.</exception>
    public static Fragment Read(string xml, IReadOnlyDictionary<string, string> prefixes, QueryOptions options) =>
        Reading(
            xml,
            "the fragment",
            prefixes,
            options.DefaultNamespace,
            reader =>
            {
                Fragment fragment = new();
                while (reader.Read())
                    fragment.Add(reader, inherits: options.IgnoreNamespaces);
                return fragment;
            }
        );

    /// <exception cref="ArgumentException">They are not well-formed.</exception>
    public static List<TagAttribute> ReadAttributes(string attributes, IReadOnlyDictionary<string, string> prefixes) =>
        Reading(
            $"<a {attributes}/>",
            "the attributes, which should look like name=\"value\",",
            prefixes,
            null,
            reader =>
            {
                reader.Read();
                var tag = TagAt(reader);
                return reader.Read() ? throw new XmlException("There is more than attributes.") : tag.Attributes;
            }
        );

    public void WriteTo(TreeWriter output) => parts.ForEach(part => part(output));

    private static T Reading<T>(
        string xml,
        string what,
        IReadOnlyDictionary<string, string> prefixes,
        string? defaultNamespace,
        Func<XmlReader, T> read
    )
    {
        XmlNamespaceManager namespaces = new(new NameTable());
        foreach (
            var (prefix, uri) in prefixes.Where(binding =>
                binding.Key is not ("xml" or "xmlns" or "_") && binding.Value.Length > 0
            )
        )
            namespaces.AddNamespace(prefix, uri);
        namespaces.AddNamespace("", defaultNamespace ?? "");
        try
        {
            using var reader = XmlReader.Create(
                new StringReader(xml),
                new() { ConformanceLevel = ConformanceLevel.Fragment },
                new XmlParserContext(null, namespaces, null, XmlSpace.None)
            );
            return read(reader);
        }
        catch (XmlException error)
        {
            throw new ArgumentException($"{what} cannot be read: {error.Message.TrimEnd('.')}", error);
        }
    }

    private static StartTag TagAt(XmlReader reader)
    {
        StartTag tag = new(new(reader.NamespaceURI, reader.LocalName, reader.Prefix), [], []);
        if (tag.Name.Uri == XmlNames.XmlnsUri)
            throw new XmlException("An element cannot have the prefix 'xmlns'.");
        while (reader.MoveToNextAttribute())
        {
            if (reader.NamespaceURI != XmlNames.XmlnsUri)
                tag.Attributes.Add(TagAttribute.New(new(reader.NamespaceURI, reader.LocalName, reader.Prefix), reader.Value));
            else if (reader.LocalName != "xml")
                tag.Declarations.Add(new(reader.Prefix.Length == 0 ? "" : reader.LocalName, reader.Value));
        }
        reader.MoveToElement();
        return tag;
    }

    private void Add(XmlReader reader, bool inherits)
    {
        var (name, value, isTop) = (reader.Name, reader.Value, reader.Depth == 0);
        switch (reader.NodeType)
        {
            case XmlNodeType.Element:
                var tag = TagAt(reader);
                var isBare = tag.Name.Uri.Length == 0 && tag.Declared("") is null;
                (Elements, HasBareName) = (Elements + (isTop ? 1 : 0), HasBareName || (isTop && isBare && !inherits));
                parts.Add(output =>
                    output.Open(isBare && inherits ? tag with { Name = tag.Name with { Uri = output.Lookup("") ?? "" } } : tag)
                );
                if (reader.IsEmptyElement)
                    parts.Add(output => output.Close());
                break;
            case XmlNodeType.EndElement:
                parts.Add(output => output.Close());
                break;
            case XmlNodeType.Comment:
                parts.Add(output => output.Comment(value));
                break;
            case XmlNodeType.ProcessingInstruction:
                parts.Add(output => output.ProcessingInstruction(name, value));
                break;
            case not XmlNodeType.XmlDeclaration:
                HasText |= isTop && value.AsSpan().ContainsAnyExcept(XmlNames.Whitespace);
                parts.Add(output => output.Text(value));
                break;
        }
    }
}
