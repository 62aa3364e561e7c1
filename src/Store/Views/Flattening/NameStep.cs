using XPathSql.Translator;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;

namespace XPathSql.Views;

/// <summary>
/// Writes the XPath step to an attribute or a child element, in a form that needs no bound prefix. The path summary and a survey
/// both get their steps here, so a column has the same XPath whichever of them found it.
/// </summary>
internal readonly record struct NameStep(bool IsAttribute, string Uri, string LocalName)
{
    /// <summary>The predicate that limits the step to its own namespace.</summary>
    public string NamespaceTest =>
        Uri.Contains('\'', StringComparison.Ordinal)
            ? $"[namespace-uri()=concat('{Uri.Replace("'", "', \"'\", '", StringComparison.Ordinal)}')]"
            : $"[namespace-uri()='{Uri}']";

    public static NameStep Of(SummaryPath path) =>
        new(path.Kind == NodeKind.Attribute, path.NamePart(Property.NamespaceUri), path.NamePart(Property.LocalName));

    public static NameStep Of(ShapeNode node) => new(node.IsAttribute, node.Uri, node.LocalName);

    /// <summary>The XPath from the record to each node of a shape, with no test that tells namesakes apart.</summary>
    public static string[] PathsOf(IReadOnlyList<ShapeNode> shape, QueryOptions options)
    {
        var paths = new string[shape.Count];
        foreach (var (index, node) in shape.Index())
        {
            var step = index == 0 ? "." : Of(node).Write(options.IgnoreNamespaces, options.DefaultNamespace);
            paths[index] = node.Parent > 0 ? $"{paths[node.Parent]}/{step}" : step;
        }

        return paths;
    }

    public string Write(bool ignoresNamespaces, string? defaultNamespace) =>
        (IsAttribute ? "@" : "")
        + (
            ignoresNamespaces || Uri == (IsAttribute ? "" : defaultNamespace ?? "")
                ? LocalName
                : $"*[local-name()='{LocalName}']{NamespaceTest}"
        );

    /// <summary>
    /// The predicate that tells the step from its namesakes; usually empty. An element can have both <c>id</c> and <c>x:id</c>,
    /// and ignoring namespaces must not drop either.
    /// </summary>
    public string NamesakeTest(bool ignoresNamespaces, IEnumerable<NameStep> siblings)
    {
        var own = this;
        return ignoresNamespaces && IsAttribute && siblings.Any(other => other != own && other with { Uri = own.Uri } == own)
            ? NamespaceTest
            : "";
    }
}
