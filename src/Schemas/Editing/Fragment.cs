using System.Xml;
using XPathSql.Shredder;

namespace XPathSql.Schemas.Editing;

/// <summary>The content that an update inserts, read once and written at each target.</summary>
internal sealed class Fragment
{
    private readonly List<Action<TreeWriter>> parts = [];

    /// <summary>A number for each distinct path of an element or attribute, by its parent's number and its last step.</summary>
    private readonly Dictionary<(int Parent, bool IsAttribute, NodeName Name), int> paths = [];

    /// <summary>The paths of the last element that was read and of its ancestors, by depth.</summary>
    private readonly List<int> lineage = [0];

    /// <summary>How deeply its elements nest.</summary>
    public int Depth { get; private set; }

    public int Paths => paths.Count;

    public int Names { get; private set; }

    /// <summary>Why no document can take this content; null if it is acceptable.</summary>
    public string? RefusalReason { get; private set; }

    public bool IsEmpty => parts.Count == 0;

    /// <summary>The number of top-level elements.</summary>
    public int Elements { get; private set; }

    /// <summary>Whether it has top-level text other than white space.</summary>
    public bool HasText { get; private set; }

    /// <summary>Whether a top-level element is in no namespace and does not declare that with <c>xmlns=""</c>.</summary>
    public bool HasBareName { get; private set; }

    /// <summary>If namespaces are ignored, an element without one takes its destination's default namespace.</summary>
    /// <exception cref="ArgumentException">It is not well-formed.</exception>
    public static Fragment Read(string xml, NameScope names)
    {
        Fragment fragment = new();
        try
        {
            // The parser misses a tag in the last three characters, and so would not report an unclosed <a>.
            using var reader = Open(xml is [.., '<', _, '>'] ? xml + " " : xml, names.Prefixes, names.DefaultNamespace);
            while (reader.Read())
                fragment.Add(reader, inherits: names.IgnoresNamespaces);
        }
        catch (XmlException error)
        {
            throw new ArgumentException($"the fragment cannot be read: {error.Message.TrimEnd('.')}", error);
        }
        fragment.Names = fragment.paths.Keys.DistinctBy(path => (path.IsAttribute, path.Name)).Count();
        return fragment;
    }

    /// <exception cref="ArgumentException">They are not well-formed.</exception>
    public static StartTag ReadAttributes(string attributes, IReadOnlyDictionary<string, string> prefixes)
    {
        try
        {
            using var reader = Open($"<a {attributes}/>", prefixes, null, before: "<a ".Length);
            reader.Read();
            var tag = TagAt(reader);
            return reader.Read() ? throw new XmlException("There is more than attributes.")
                : tag.Declared("") is null ? tag
                : throw new XmlException("The default namespace is not an attribute. Rename the element instead.");
        }
        catch (XmlException error)
        {
            throw new ArgumentException(
                $"the attributes, which should look like name=\"value\", cannot be read: {error.Message.TrimEnd('.')}",
                error
            );
        }
    }

    public void WriteTo(TreeWriter output) => parts.ForEach(part => part(output));

    private static XmlReader Open(
        string xml,
        IReadOnlyDictionary<string, string> prefixes,
        string? defaultNamespace,
        int before = 0
    )
    {
        XmlNamespaceManager namespaces = new(new NameTable());
        foreach (
            var (prefix, uri) in prefixes.Where(binding => binding.Key is not ("xml" or "xmlns") && binding.Value.Length > 0)
        )
            namespaces.AddNamespace(prefix, uri);
        namespaces.AddNamespace("", defaultNamespace ?? "");
        XmlReaderSettings settings = new() { ConformanceLevel = ConformanceLevel.Fragment, LinePositionOffset = -before };
        return XmlReader.Create(new StringReader(xml), settings, new XmlParserContext(null, namespaces, null, XmlSpace.None));
    }

    private static NodeName NameAt(XmlReader reader, string prefix) =>
        new NodeName(reader.NamespaceURI, reader.LocalName, prefix) is var name && !StartTag.IsReserved(name)
            ? name
            : throw new XmlException($"The name '{reader.Name}' has a reserved prefix or namespace.");

    private static StartTag TagAt(XmlReader reader)
    {
        StartTag tag = new(NameAt(reader, reader.Prefix == "_" ? "" : reader.Prefix), [], []);
        while (reader.MoveToNextAttribute())
        {
            if (reader.NamespaceURI != XmlNames.XmlnsUri)
                tag.Attributes.Add(TagAttribute.New(NameAt(reader, reader.Prefix), reader.Value));
            else if (reader.LocalName != "xml")
                tag.Declarations.Add(new(reader.Prefix.Length == 0 ? "" : reader.LocalName, reader.Value));
        }
        reader.MoveToElement();

        // Of all values, only that of xsi:type is known to use a prefix.
        if (
            tag.TypePrefix is [_, ..] used
            && used != "xml"
            && tag.Declared(used) is null
            && reader.LookupNamespace(used) is { } uri
        )
            tag.Declarations.Add(new(used, uri));
        return tag;
    }

    private void Measure(StartTag tag, int depth)
    {
        int PathOf((int, bool, NodeName) step) => paths.TryAdd(step, paths.Count + 1) ? paths.Count : paths[step];

        (Depth, RefusalReason) = (Math.Max(Depth, depth), RefusalReason ?? LoadableRules.OnTag(tag));
        lineage.RemoveRange(depth, lineage.Count - depth);
        lineage.Add(PathOf((lineage[^1], false, tag.Name)));
        tag.Attributes.ForEach(attribute => PathOf((lineage[^1], true, attribute.Name)));
    }

    private void Add(XmlReader reader, bool inherits)
    {
        var (name, value, isTop) = (reader.Name, reader.Value, reader.Depth == 0);
        RefusalReason ??= LoadableRules.OnText(value);
        switch (reader.NodeType)
        {
            case XmlNodeType.Element:
                var tag = TagAt(reader);
                Measure(tag, reader.Depth + 1);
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
