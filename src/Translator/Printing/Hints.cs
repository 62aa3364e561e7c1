using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;

namespace XPathSql.Translator.Printing;

/// <summary>Hints about misleading comparisons, and about names that match nothing where a similar name would.</summary>
internal static class Hints
{
    private const int MostHints = 5;

    public static bool AreDue(BoundExpression expression, CatalogSnapshot catalog) =>
        Unmatched(expression, catalog).Any() || OnComparisons(expression).Any();

    /// <summary>
    /// With <paramref name="variables"/>, gives the hints that depend on their values. Without, gives the other hints.
    /// </summary>
    public static IEnumerable<string> OnComparisons(
        BoundExpression expression,
        IReadOnlyDictionary<string, object>? variables = null
    ) =>
        expression
            .Suspects.Where(suspect => suspect.NeedsVariables == variables is not null)
            .Select(suspect => suspect.Hint(expression.Text, variables))
            .OfType<string>()
            .Distinct()
            .Take(MostHints);

    public static IEnumerable<string> For(
        BoundExpression expression,
        CatalogSnapshot catalog,
        ILookup<string, string> rootPrefixes
    )
    {
        foreach (var hint in OnComparisons(expression))
            yield return hint;

        var unmatched = Unmatched(expression, catalog).ToList();
        List<StoredName> Elsewhere(NameUse use) =>
            [.. catalog.Matching(use.Test with { Uri = null }).DistinctBy(name => name.Uri)];
        string Respell(NameUse use, IReadOnlyList<StoredName> names) =>
            names switch
            {
                [{ Uri: "" }] => $"{use.Test.LocalName}",
                [var only] when rootPrefixes.FirstOrDefault(uris => uris.SequenceEqual([only.Uri])) is { } prefix =>
                    $"{prefix.Key}:{only.LocalName}",
                _ => $"*:{use.Test.LocalName}",
            };

        if (unmatched.Where(use => Elsewhere(use).Count > 0).ToList() is [var first, ..] misplaced)
        {
            var names = Elsewhere(first);
            var places = string.Join(
                " and ",
                names.Take(3).Select(name => name.Uri.Length == 0 ? "no namespace" : $"the namespace {name.Uri}")
            );
            var fixedText = Replace(expression.Text, misplaced.Select(use => (use.Span, Respell(use, Elsewhere(use)))));
            var flag =
                first is { Prefix: null, Test.Kinds: Kinds.Element } && names is [{ Uri.Length: > 0 } only]
                    ? $" or {ApiName.Of("QueryOptions.DefaultNamespace = {0}", only.Uri)}"
                    : "";
            yield return $"{Describe(first)} exists only in {places}; try {fixedText}{flag}";
        }

        foreach (var use in unmatched.Where(use => Elsewhere(use).Count == 0).DistinctBy(use => use.Test).Take(MostHints))
        {
            var (kind, word) = (use.Test.Kinds, use.Test.LocalName ?? "");
            var spellings = catalog.NamesInUse.Where(name => name.Kind.AsSet() == kind).Select(name => name.LocalName);
            if (Spelling.Nearest(word, spellings) is { } near)
            {
                var fixedText = Replace(expression.Text, [(new(use.Span.End - word.Length, word.Length), near)]);
                yield return $"there is no {Describe(use)}, but there is '{near}'; try {fixedText}";
            }
            else if (kind == Kinds.Element && catalog.Matching(use.Test with { Kinds = Kinds.Attribute, Uri = "" }).Any())
                yield return $"there is no {Describe(use)}, but there is such an attribute; try @{word}";
        }
    }

    private static IEnumerable<NameUse> Unmatched(BoundExpression expression, CatalogSnapshot catalog) =>
        expression.Names.Where(use =>
            use.Test is { LocalName: not null, Kinds: Kinds.Element or Kinds.Attribute } && !catalog.Matching(use.Test).Any()
        );

    private static string Describe(NameUse use) =>
        $"{(use.Test.Kinds == Kinds.Element ? "element" : "attribute")} '{use.Test.LocalName}'";

    private static string Replace(string text, IEnumerable<(TextSpan Span, string Text)> changes) =>
        changes
            .OrderByDescending(change => change.Span.Start)
            .Aggregate(text, (done, change) => done[..change.Span.Start] + change.Text + done[change.Span.End..]);
}
