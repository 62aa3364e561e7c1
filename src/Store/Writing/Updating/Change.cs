using System.Diagnostics;
using XPathSql.Querying;
using XPathSql.Schemas.Rows;
using XPathSql.Shredder;
using XPathSql.Translator;
using XPathSql.Translator.Paths;

namespace XPathSql.Writing;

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

/// <summary>
/// An update's action, with its name or fragment read. Which of those its argument is can depend on the kind of the target, so
/// each is read when first needed.
/// </summary>
internal sealed class Change(
    XmlChange change,
    QueryOptions options,
    IReadOnlyDictionary<string, string> prefixes,
    QueryCatalog catalog
)
{
    /// <summary>The names and paths for which the targets were last found.</summary>
    public CatalogSnapshot Names => catalog.Current?.Catalog ?? throw new UnreachableException();

    public UpdateAction Action => change.Action;

    /// <summary>What is inserted; nothing for an action that inserts no content.</summary>
    public Fragment Content =>
        field ??= Fragment.Read(
            Action is UpdateAction.Set or UpdateAction.Rename or UpdateAction.Delete or UpdateAction.AddAttributes
                ? ""
                : change.Argument,
            prefixes,
            options
        );

    /// <summary>The attributes that are inserted, with any declarations among them.</summary>
    public StartTag Tag => field ??= Fragment.ReadAttributes(change.Argument, prefixes);

    /// <summary>Whether the targets go, with all that is in them.</summary>
    public bool Removes => Action is UpdateAction.Delete or UpdateAction.Replace;

    /// <summary>The prefixes that the caller has bound, and those that the documents' roots agree on.</summary>
    public static async Task<Change> ResolveAsync(
        XmlChange change,
        QueryEngine engine,
        QueryRequest request,
        CancellationToken cancellationToken
    )
    {
        Dictionary<string, string> prefixes = new(request.Options.Namespaces ?? new Dictionary<string, string>())
        {
            ["xml"] = XmlNames.XmlUri,
        };
        if (change.Action != UpdateAction.Set && !request.Options.Strict && change.Argument.Contains(':'))
        {
            var declared = await engine
                .Catalog.DeclarationsAsync(engine.Planner.Target(), request.Selection, onRoots: true, cancellationToken)
                .ConfigureAwait(false);
            foreach (var prefix in declared.Where(prefix => prefix.Count() == 1))
                prefixes.TryAdd(prefix.Key, prefix.First());
        }
        Change resolved = new(change, request.Options, prefixes, engine.Catalog);

        // What is wrong with the argument is told even if no node matches.
        if (change.Action == UpdateAction.Rename)
            _ = resolved.NewName(NodeKind.Element, LocalCatalog.Unnamed);
        else if (change.Action == UpdateAction.AddAttributes)
            _ = resolved.Tag;
        else if (change.Action != UpdateAction.Replace)
            _ = resolved.Content;
        return resolved;
    }

    /// <summary>The name that a node of this kind and name gets. The prefix <c>_</c> stands for no prefix.</summary>
    public NodeName NewName(NodeKind kind, NodeName old)
    {
        var (prefix, local) = change.Argument.Split(':', 2) is [var first, var second]
            ? (first, second)
            : (null, change.Argument);
        if (!XmlNames.IsLocalName(local) || (prefix is not null && !XmlNames.IsLocalName(prefix)))
            throw new ArgumentException(
                FifthEditionNames.FindInName(change.Argument) is { } code
                    ? $"'{change.Argument}' has the character U+{code:X4}, which only the fifth edition of XML 1.0 allows there; "
                        + "names are limited to those of the fourth edition"
                    : $"'{change.Argument}' is not an XML name"
            );
        NodeName name =
            prefix is null && options.IgnoreNamespaces ? old with { LocalName = local }
            : prefix is null ? new(kind == NodeKind.Element ? options.DefaultNamespace ?? "" : "", local, "")
            : prefixes.TryGetValue(prefix, out var uri) && uri.Length > 0 ? new(uri, local, prefix == "_" ? "" : prefix)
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
        return isAllowed ? name : throw new ArgumentException($"'{change.Argument}' cannot be the name of any {kind.Name()}");
    }
}
