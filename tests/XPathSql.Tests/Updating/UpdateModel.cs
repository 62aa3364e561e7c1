using System.Text;
using System.Xml;
using XPathSql.Tests.Generators;
using XPathSql.Tests.Oracle;

namespace XPathSql.Tests.Updating;

/// <summary>An update as the command line would give it.</summary>
internal sealed record UpdateCase(string XPath, string Action, string Argument = "")
{
    public XmlChange Change =>
        Action switch
        {
            "set" => XmlChange.Set(Argument),
            "rename" => XmlChange.Rename(Argument),
            "delete" => XmlChange.Delete(),
            "append" => XmlChange.Append(Argument),
            "prepend" => XmlChange.Prepend(Argument),
            "before" => XmlChange.Before(Argument),
            "after" => XmlChange.After(Argument),
            "with" => XmlChange.ReplaceWith(Argument),
            _ => XmlChange.AddAttributes(Argument),
        };
}

/// <summary>
/// The XQuery Update Facility on a DOM, sharing no code with the product. The oracle finds the targets, and the DOM's writer
/// mends the namespaces. Reading the result again merges its text.
/// </summary>
internal static class UpdateModel
{
    /// <summary>
    /// The changed document and the number of targets; null if the update must be refused. The XML has no CDATA.
    /// </summary>
    public static (string Xml, int Targets)? Apply(string xml, UpdateCase update)
    {
        var (oracle, dom) = (OracleDocument.Parse(xml), new XmlDocument { PreserveWhitespace = true });
        dom.LoadXml(xml);
        XmlNode Find(OracleNode node) =>
            node.Parent is null ? dom
            : node.Kind == OracleKind.Attribute ? Find(node.Parent).Attributes![node.Name]!
            : Find(node.Parent)
                .ChildNodes.Cast<XmlNode>()
                .Where(child => node.Parent.Parent is not null || child is not XmlWhitespace)
                .ElementAt(node.Parent.Children.IndexOf(node));
        var targets = ((List<OracleNode>)oracle.Evaluate(update.XPath, Vocabulary.Namespaces))
            .Select(node =>
                (
                    Node: Find(node),
                    Value: update.Action == "set"
                        ? (string)oracle.Evaluate($"string({update.Argument})", Vocabulary.Namespaces, null, node)
                        : ""
                )
            )
            .ToList();
        if (!targets.TrueForAll(target => Fits(update, target.Node, target.Value)))
            return null;

        // Inner nodes go first, so that a change to an outer one has the last word. Attributes change all at once.
        var owners = targets
            .Select(target =>
                target.Node is XmlAttribute attribute ? attribute.OwnerElement!
                : update.Action == "attributes" ? target.Node
                : null
            )
            .OfType<XmlElement>()
            .Distinct();
        bool Survives(XmlNode node) =>
            update.Action is not ("with" or "delete")
            || !targets.Exists(target => target.Node == node) && (node.ParentNode is null || Survives(node.ParentNode));
        if (!owners.Where(Survives).ToList().TrueForAll(owner => ChangeAttributes(owner, update, targets)))
            return null;
        foreach (var (node, value) in targets.Where(target => target.Node is not XmlAttribute).Reverse())
        {
            if (!ChangeNode(node, update, value))
                return null;
        }

        StringBuilder text = new();
        using (
            var writer = XmlWriter.Create(text, new() { NewLineHandling = NewLineHandling.Entitize, OmitXmlDeclaration = true })
        )
            dom.WriteTo(writer);
        return (text.ToString(), targets.Count);
    }

    private static bool Fits(UpdateCase update, XmlNode node, string value) =>
        (update.Action, node) switch
        {
            ("append" or "prepend", _) => node is XmlElement or XmlDocument,
            ("attributes", _) => node is XmlElement,
            (_, XmlDocument) => false,
            ("before" or "after", _) => node is not XmlAttribute,
            ("rename", XmlProcessingInstruction) => !update.Argument.Contains(':'),
            ("rename", _) => node is XmlElement or XmlAttribute,
            ("set", XmlComment) => !value.Contains("--") && !value.EndsWith('-') && !value.Contains('\r'),
            ("set", XmlProcessingInstruction) => !value.Contains("?>") && !value.Contains('\r'),
            ("delete", XmlElement) => node.ParentNode is not XmlDocument,
            ("with", XmlAttribute) => update.Argument.Length == 0
                || update.Argument.Contains('=') && !update.Argument.Contains('<'),
            _ => true,
        };

    private static XmlElement Parse(XmlDocument dom, string attributes, string content)
    {
        XmlDocument wrapper = new() { PreserveWhitespace = true };
        wrapper.LoadXml(
            $"<w {string.Concat(Vocabulary.Namespaces.Select(pair => $"xmlns:{pair.Key}='{pair.Value}' "))}><w "
                + $"{attributes}>{content}</w></w>"
        );
        return (XmlElement)dom.ImportNode(wrapper.DocumentElement!.FirstChild!, deep: true);
    }

    private static bool Clashes(XmlNode place, XmlNode named) =>
        named.Prefix.Length > 0 && place.GetNamespaceOfPrefix(named.Prefix) is [_, ..] bound && bound != named.NamespaceURI;

    private static bool ChangeAttributes(XmlElement owner, UpdateCase update, List<(XmlNode Node, string Value)> targets)
    {
        IEnumerable<XmlAttribute> Written(string attributes) =>
            Parse(owner.OwnerDocument, attributes, "").Attributes.Cast<XmlAttribute>().Select(each => (XmlAttribute)each.Clone());
        XmlAttribute With(XmlAttribute attribute, string value)
        {
            attribute.Value = value;
            return attribute;
        }

        List<XmlAttribute> all =
        [
            .. owner
                .Attributes.Cast<XmlAttribute>()
                .SelectMany(old =>
                    targets.Find(target => target.Node == old) is not ({ }, var value)
                        ? [old]
                        : update.Action switch
                        {
                            "set" => [With(old, value)],
                            "rename" => [With(Written($"{update.Argument}=''").Single(), old.Value)],
                            _ => Written(update.Argument),
                        }
                ),
            .. update.Action == "attributes" ? Written(update.Argument) : [],
        ];
        if (
            all.DistinctBy(each => (each.NamespaceURI, each.LocalName)).Count() < all.Count
            || all.Exists(each => Clashes(owner, each))
        )
            return false;
        owner.Attributes.RemoveAll();
        all.ForEach(each => owner.Attributes.Append(each));
        return true;
    }

    private static bool ChangeNode(XmlNode node, UpdateCase update, string value)
    {
        var dom = node.OwnerDocument ?? (XmlDocument)node;
        switch (update.Action, node)
        {
            case ("attributes", _):
                return true;
            case ("set", XmlElement element):
                element.IsEmpty = true;
                element.AppendChild(dom.CreateTextNode(value));
                return true;
            case ("set", XmlComment or XmlProcessingInstruction):
                node.Value = value;
                return true;
            case ("set", _):
                node.ParentNode!.ReplaceChild(dom.CreateTextNode(value), node);
                return true;
            case ("rename", XmlProcessingInstruction):
                node.ParentNode!.ReplaceChild(dom.CreateProcessingInstruction(update.Argument, node.Value), node);
                return true;
            case ("rename", XmlElement element):
                var renamed = (XmlElement)Parse(dom, "", $"<{update.Argument}/>").FirstChild!;
                if (Clashes(element, renamed))
                    return false;
                foreach (
                    var attribute in element
                        .Attributes.Cast<XmlAttribute>()
                        .Where(each => each.Name != "xmlns" || renamed.Prefix.Length > 0 || each.Value.Length == 0)
                )
                    renamed.Attributes.Append((XmlAttribute)attribute.Clone());
                while (element.FirstChild is { } child)
                    renamed.AppendChild(child);
                node.ParentNode!.ReplaceChild(renamed, node);
                return true;
        }

        var (parent, next) = update.Action switch
        {
            "append" => (node, null),
            "prepend" => (node, node.FirstChild),
            "before" => (node.ParentNode!, node),
            _ => (node.ParentNode!, node.NextSibling),
        };
        if (update.Action is "with" or "delete")
            parent.RemoveChild(node);
        var content = Parse(dom, "", update.Argument)
            .ChildNodes.Cast<XmlNode>()
            .Where(each => parent != dom || each is not XmlWhitespace)
            .ToList();
        if (
            parent == dom
            && (
                content.Exists(each => each is XmlText)
                || content.Count(each => each is XmlElement) != (dom.DocumentElement is null ? 1 : 0)
            )
        )
            return false;
        content.ForEach(each => parent.InsertBefore(each, next));
        return true;
    }
}
