using XPathSql.Translator.Binding;

namespace XPathSql.Views;

/// <summary>Writes the steps to a record's parts, and binds a prefix for each namespace that they need.</summary>
internal sealed class Steps(ExpressionScope scope)
{
    private readonly Dictionary<string, string> namespaces = scope.Namespaces.ToDictionary();

    public ExpressionScope Scope => scope with { Namespaces = namespaces };

    public string To(ShapeNode node)
    {
        var step = NameStep.Of(node);

        // A later load may bring a namesake, so with namespaces ignored every attribute is tested for its own.
        if (scope.IgnoreNamespaces)
            return step.Write(true, null) + (node.IsAttribute ? step.NamespaceTest : "");
        return node.Uri.Length == 0 || (!node.IsAttribute && node.Uri == scope.DefaultNamespace)
            ? step.Write(false, scope.DefaultNamespace)
            : $"{(node.IsAttribute ? "@" : "")}{PrefixOf(node)}:{node.LocalName}";
    }

    /// <summary>The path from a part down to one below it, or to itself.</summary>
    public string Between(Part top, Part part) =>
        part == top ? "." : string.Join('/', part.Lineage.TakeWhile(each => each != top).Reverse().Select(each => To(each.Node)));

    private string PrefixOf(ShapeNode node)
    {
        if (node.Uri == Bindings.XmlNamespace)
            return "xml";
        if (namespaces.Where(each => each.Value == node.Uri).Select(each => each.Key).FirstOrDefault() is { } bound)
            return bound;
        return Enumerable
            .Range(1, namespaces.Count + 1)
            .Select(number => $"n{number}")
            .Prepend(node.Prefix.Length > 0 ? node.Prefix : "n")
            .First(prefix => namespaces.TryAdd(prefix, node.Uri));
    }
}
