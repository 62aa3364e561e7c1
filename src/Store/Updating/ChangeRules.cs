using System.Diagnostics;
using XPathSql.Schemas.Rows;
using XPathSql.Shredder;
using XPathSql.Translator;
using XPathSql.Translator.Binding;

namespace XPathSql.Updating;

/// <summary>What can be refused from the targets alone, before anything is written.</summary>
internal static class ChangeRules
{
    /// <exception cref="DocumentException">The change does not fit one of the targets.</exception>
    public static void Check(Change change, DocumentTargets document)
    {
        var roots = 1;
        foreach (var target in document.Nodes)
        {
            if (Objection(change, target) is { } objection)
                throw Refusal(document.Name, objection);
            if (!InsertsAtTop(change, target))
                continue;
            roots += change.Content.Elements - (change.Removes && target.Kind == NodeKind.Element ? 1 : 0);
            if (change.Content.HasText)
                throw Refusal(document.Name, "it would put text outside the root element");
        }
        if (document.Objection is { } flaw)
            throw Refusal(document.Name, flaw);
        if (roots != 1)
            throw Refusal(
                document.Name,
                $"it would leave the document with {(roots == 0 ? "no root element" : $"{roots} root elements")}"
            );
    }

    public static DocumentException Refusal(string document, string reason, Exception? cause = null) =>
        new(document, $"The update is refused, and nothing is changed: {reason}.", innerException: cause);

    /// <summary>Whether the change is to the children of the document node.</summary>
    private static bool InsertsAtTop(Change change, Target target) =>
        change.Action is UpdateAction.Append or UpdateAction.Prepend
            ? target.Kind == NodeKind.Document
            : change.Action is not (UpdateAction.Set or UpdateAction.Rename or UpdateAction.AddAttributes)
                && target.Parent?.Path == 0;

    private static string? Objection(Change change, Target target)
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
