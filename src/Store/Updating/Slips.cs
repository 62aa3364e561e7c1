using XPathSql.Shredder;
using XPathSql.Translator;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;

namespace XPathSql.Updating;

/// <summary>Updates that are valid, but most likely not what was meant.</summary>
internal static class Slips
{
    /// <summary>A word without quotes is a path. One that can find nothing would silently empty every target.</summary>
    public static void RefuseBareWord(XmlChange change, CatalogSnapshot names)
    {
        if (
            change is { Action: UpdateAction.Set, Argument: var word }
            && XmlNames.IsLocalName(word)
            && !names.Matching(new(Kinds.Element, null, word)).Any()
        )
            throw new ArgumentException(
                $"the new value is an expression, and no element is named {word}; for that text, write '{word}' with the quotes"
            );
    }

    /// <summary>Tells of a new name in no namespace, among names in a default one.</summary>
    public static List<string> Hints(Change change, List<DocumentTargets> documents, CatalogSnapshot names)
    {
        if (change.Action is UpdateAction.Set or UpdateAction.Delete or UpdateAction.AddAttributes)
            return [];
        foreach (
            var target in documents.SelectMany(document => document.Nodes).Where(target => target.Kind != NodeKind.Attribute)
        )
        {
            var place = change.Action is UpdateAction.Rename or UpdateAction.Append or UpdateAction.Prepend
                ? target.Path
                : target.Parent?.Path;
            if (names.NameOfPath(place ?? 0) is not { Prefix: "", Uri: [_, ..] uri } name)
                continue;
            if (
                change.Action == UpdateAction.Rename
                    ? change.NewName(NodeKind.Element, new(uri, name.LocalName, "")).Uri.Length == 0
                    : change.Content.HasBareName
            )
                return
                [
                    $"the new name is in no namespace, where '{name.LocalName}' is in {uri}; to keep to that, use "
                        + $"QueryOptions.DefaultNamespace = {uri}",
                ];
        }
        return [];
    }
}
