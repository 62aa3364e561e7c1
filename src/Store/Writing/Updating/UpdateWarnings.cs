using System.Text.RegularExpressions;
using XPathSql.Schemas.Editing;
using XPathSql.Shredder;
using XPathSql.Translator;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Statements;

namespace XPathSql.Writing;

/// <summary>Detects updates that are valid but probably mistakes.</summary>
internal static partial class UpdateWarnings
{
    /// <summary>An unquoted word is a path. If it can match nothing, it would silently empty every target.</summary>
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

    /// <summary>The statement reports a possible flaw. This tells whether the new value really has it.</summary>
    public static bool HasFlaw(ValueFlaw flaw, string value) =>
        flaw switch
        {
            ValueFlaw.IfNotFinite => value is "NaN" or "Infinity" or "-Infinity",
            ValueFlaw.IfBlank => value.AsSpan().Trim(XmlNames.Whitespace).IsEmpty,
            ValueFlaw.NotFinite => NonFinite().IsMatch(value),
            _ => false,
        };

    public static string Describe(ValueFlaw flaw, string place, Target target, string expression)
    {
        const int Shown = 40;
        static string Quoted(string text) =>
            $"'{(text.Length > Shown ? string.Concat(text.EnumerateRunes().Take(Shown)) + "..." : text)}'";
        var node = target.OldValue.Length > 0 ? $"{place}, which is {Quoted(target.OldValue)}," : place;
        return flaw == ValueFlaw.IfBlank
            ? $"{node} would become blank, since {expression} selects nothing there, or reads a date or a number that is none. "
                + $"Leave such nodes out with a predicate, or use {Translator.ApiName.Of("QueryOptions.Strict")} to blank them"
            : $"{node} would become {Quoted(target.Value)}, since {expression} gives no finite number there. "
                + $"Leave such nodes out with a predicate, or use {Translator.ApiName.Of("QueryOptions.Strict")} to write it";
    }

    /// <summary>Warns when a new name is in no namespace, although the names around it are in a default namespace.</summary>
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
                        + Translator.ApiName.Of("QueryOptions.DefaultNamespace = {0}", uri),
                ];
        }
        return [];
    }

    /// <summary>In upper or lower case only a whole word matches, so that 'banana' does not.</summary>
    [GeneratedRegex(@"NaN|Infinity|(?<!\p{L})(?:NAN|nan|INFINITY|infinity)(?!\p{L})")]
    private static partial Regex NonFinite();
}
