using System.Diagnostics;
using XPathSql.Schemas.Editing;
using XPathSql.Schemas.Rows;
using XPathSql.Shredder;
using XPathSql.Translator;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;

namespace XPathSql.Writing;

/// <summary>The checks of an update that need only its targets, and so run before anything is written.</summary>
internal static class ChangeRules
{
    /// <exception cref="DocumentException">The change does not fit one of the targets.</exception>
    public static void Check(Change change, DocumentTargets document, CatalogSnapshot names)
    {
        var roots = 1;
        foreach (var target in document.Nodes)
        {
            if ((RefusalReason(change, target) ?? Unloadable(change, target, names)) is { } refusal)
                throw Refusal(document.Name, refusal);
            if (!InsertsAtTop(change, target))
                continue;
            roots += change.Content.Elements - (change.Removes && target.Kind == NodeKind.Element ? 1 : 0);
            if (change.Content.HasText)
                throw Refusal(document.Name, "it would put text outside the root element");
        }
        if ((document.RefusalReason ?? Unloadable(change, document, names)) is { } reason)
            throw Refusal(document.Name, reason);
        if (roots != 1)
            throw Refusal(
                document.Name,
                $"it would leave the document with {(roots == 0 ? "no root element" : $"{roots} root elements")}"
            );
    }

    public static DocumentException Refusal(string document, string reason) =>
        new(document, $"The update is refused, and nothing is changed: {reason}.");

    /// <summary>Whether the change is to the children of the document node.</summary>
    private static bool InsertsAtTop(Change change, Target target) =>
        change.Action is UpdateAction.Append or UpdateAction.Prepend
            ? target.Kind == NodeKind.Document
            : change.Action is not (UpdateAction.Set or UpdateAction.Rename or UpdateAction.AddAttributes)
                && target.Parent?.Path == 0;

    /// <summary>Why the new value or name would not load again.</summary>
    private static string? Unloadable(Change change, Target target, CatalogSnapshot names)
    {
        NodeName OldName() => CatalogName.Of(names.NameOfPath(target.Path ?? 0)).Name;
        return (change.Action, target.Kind) switch
        {
            (UpdateAction.Set, NodeKind.Attribute) => LoadableRules.OnAttribute(OldName(), target.Value, target.OldValue.Length),
            (UpdateAction.Set, _) => LoadableRules.OnText(target.Value, target.OldValue.Length),
            (UpdateAction.Rename, NodeKind.Attribute) => LoadableRules.OnTag(
                new(new("", "", ""), [], [TagAttribute.New(change.NewName(target.Kind, OldName()), target.OldValue)])
            ),
            (UpdateAction.Rename, NodeKind.Element) => LoadableRules.OnTag(new(change.NewName(target.Kind, OldName()), [], [])),
            _ => null,
        };
    }

    /// <summary>Why the inserted content could not be loaded again at its destinations.</summary>
    private static string? Unloadable(Change change, DocumentTargets document, CatalogSnapshot names)
    {
        var insertsAttributes =
            change.Action == UpdateAction.AddAttributes
            || (change.Action == UpdateAction.Replace && document.Nodes.Exists(target => target.Kind == NodeKind.Attribute));
        if (insertsAttributes && LoadableRules.OnTag(change.Tag) is { } reason)
            return reason;

        var isInside = change.Action is UpdateAction.Append or UpdateAction.Prepend;
        var places = document
            .Nodes.Where(target => target.Kind != NodeKind.Attribute)
            .Select(target => (isInside ? target.Path : target.Parent?.Path) ?? 0)
            .ToHashSet();
        if (places.Count == 0 || change.Content is not { IsEmpty: false } content)
            return null;
        return content.RefusalReason
            ?? LoadableRules.OnNames(((long)places.Count * content.Paths) + content.Names)
            ?? Depths(names, places)
                .Select(depth => LoadableRules.OnDepth(depth, content.Depth))
                .FirstOrDefault(each => each is not null);
    }

    /// <summary>The depth of each path. Known depths are reused, so each ancestor is visited once.</summary>
    private static IEnumerable<int> Depths(CatalogSnapshot names, IEnumerable<int> paths)
    {
        Dictionary<int, int> depths = new() { [0] = 0 };
        foreach (var path in paths)
        {
            foreach (var step in names.Lineage(path).TakeWhile(each => !depths.ContainsKey(each.Id)).Reverse())
                depths[step.Id] = depths[step.Parent] + 1;
            yield return depths[path];
        }
    }

    private static string? RefusalReason(Change change, Target target)
    {
        var (kinds, verb) = change.Action switch
        {
            UpdateAction.Set => (Kinds.Content | Kinds.Attribute, "be given a value"),
            UpdateAction.Rename => (Kinds.Element | Kinds.Attribute | Kinds.ProcessingInstruction, "be renamed"),
            UpdateAction.Delete => (Kinds.Content | Kinds.Attribute, "be deleted"),
            UpdateAction.Replace => (Kinds.Content | Kinds.Attribute, "be replaced"),
            UpdateAction.Append or UpdateAction.Prepend => (Kinds.Container, "have children"),
            UpdateAction.Before or UpdateAction.After => (Kinds.Content, "have siblings"),
            UpdateAction.AddAttributes => (Kinds.Element, "have attributes"),
            _ => throw new UnreachableException(),
        };
        if (!kinds.Meets(target.Kind.AsSet()))
            return $"it selects {(target.Kind is NodeKind.Element or NodeKind.Attribute ? "an" : "a")} {target.Kind.Name()} "
                + $"node, which cannot {verb}";
        if (change.Action == UpdateAction.Rename)
            _ = change.NewName(target.Kind, LocalCatalog.Unnamed);
        if (change.Action == UpdateAction.Replace)
            _ = target.Kind == NodeKind.Attribute ? change.Tag.Attributes.Count : change.Content.Elements;

        var value = target.Value;
        return target.Kind switch
        {
            _ when XmlNames.HasForbidden(value) => "the new value has a character that XML does not allow",
            NodeKind.Comment when value.Contains("--", StringComparison.Ordinal) || value.EndsWith('-') =>
                "a comment cannot hold '--' or end with '-'",
            NodeKind.ProcessingInstruction when value.Contains("?>", StringComparison.Ordinal) =>
                "a processing instruction cannot hold '?>'",
            NodeKind.Comment or NodeKind.ProcessingInstruction when value.Contains('\r') =>
                "a comment or a processing instruction cannot hold a carriage return",
            _ => null,
        };
    }
}
