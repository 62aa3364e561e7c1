using XPathSql.Schemas.Rows;
using XPathSql.Shredder;
using XPathSql.Translator;

namespace XPathSql.Schemas.Editing;

internal enum UpdateAction
{
    Set,
    Rename,
    Delete,
    Append,
    Prepend,
    Before,
    After,
    Replace,
    AddAttributes,
}

/// <summary>The namespaces for the names in an update's argument.</summary>
/// <param name="Prefixes">The prefixes that the caller has bound, and those that the documents' roots agree on.</param>
/// <param name="DefaultNamespace">The namespace of an element that has no prefix.</param>
/// <param name="IgnoresNamespaces">A name without a prefix takes the namespace of the place where it goes.</param>
internal sealed record NameScope(IReadOnlyDictionary<string, string> Prefixes, string? DefaultNamespace, bool IgnoresNamespaces);

/// <summary>
/// An update's action and its argument. Whether the argument is a name, content or attributes can depend on the kind of the
/// target, so each form is parsed when it is first needed.
/// </summary>
internal sealed class Change(UpdateAction action, string argument, NameScope names)
{
    private (string? Prefix, string Local)? parsedName;

    public UpdateAction Action => action;

    /// <summary>What is inserted; nothing for an action that inserts no content.</summary>
    public Fragment Content =>
        field ??= Fragment.Read(
            Action is UpdateAction.Set or UpdateAction.Rename or UpdateAction.Delete or UpdateAction.AddAttributes
                ? ""
                : argument,
            names
        );

    /// <summary>The attributes that are inserted, with any declarations among them.</summary>
    public StartTag Tag => field ??= Fragment.ReadAttributes(argument, names.Prefixes);

    /// <summary>Whether the action deletes the targets and their subtrees.</summary>
    public bool Removes => Action is UpdateAction.Delete or UpdateAction.Replace;

    /// <summary>Parses the argument now, so that a mistake in it is reported even if no node matches.</summary>
    public Change Validated()
    {
        if (action == UpdateAction.Rename)
            _ = NewName(NodeKind.Element, LocalCatalog.Unnamed);
        else if (action == UpdateAction.AddAttributes)
            _ = Tag;
        else if (action != UpdateAction.Replace)
            _ = Content;
        return this;
    }

    /// <summary>The new name for a node that is renamed. The prefix <c>_</c> stands for no prefix.</summary>
    public NodeName NewName(NodeKind kind, NodeName old)
    {
        var (prefix, local) = parsedName ??= ParseName();
        NodeName name =
            prefix is null && names.IgnoresNamespaces ? old with { LocalName = local }
            : prefix is null ? new(kind == NodeKind.Element ? names.DefaultNamespace ?? "" : "", local, "")
            : names.Prefixes.TryGetValue(prefix, out var uri) && uri.Length > 0 ? new(uri, local, prefix == "_" ? "" : prefix)
            : throw new ArgumentException(
                $"the prefix '{prefix}' is not bound; "
                    + $"bind it with {Translator.ApiName.Of("QueryOptions.Namespaces[{0}]", prefix)}"
            );
        var isAllowed = kind switch
        {
            _ when StartTag.IsReserved(name) => false,
            NodeKind.Attribute => name.Prefix.Length > 0 || (name.Uri.Length == 0 && local != "xmlns"),
            NodeKind.ProcessingInstruction => prefix is null && !local.Equals("xml", StringComparison.OrdinalIgnoreCase),
            _ => true,
        };
        return isAllowed ? name : throw new ArgumentException($"'{argument}' cannot be the name of any {kind.Name()}");
    }

    private (string? Prefix, string Local) ParseName()
    {
        var (prefix, local) = argument.Split(':', 2) is [var first, var second] ? (first, second) : (null, argument);
        if (!XmlNames.IsLocalName(local) || (prefix is not null && !XmlNames.IsLocalName(prefix)))
            throw new ArgumentException(
                FifthEditionNames.FindInName(argument) is { } code
                    ? $"'{argument}' has the character U+{code:X4}, which only the fifth edition of XML 1.0 allows there; "
                        + "names are limited to those of the fourth edition"
                    : $"'{argument}' is not an XML name"
            );
        return (prefix, local);
    }
}
