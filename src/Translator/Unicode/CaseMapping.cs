using System.Text;

namespace XPathSql.Translator.Unicode;

/// <summary>Unicode's full case mappings, for no language in particular.</summary>
internal static class CaseMapping
{
    public static Dictionary<int, string> ToLower => field ??= Read("lower");

    public static Dictionary<int, string> ToUpper => field ??= Read("upper");

    /// <summary>A sigma is final if a cased character comes before it and none comes after it.</summary>
    public static CodePointSet Cased => field ??= UnicodeTables.Set(UnicodeTables.Entries("cased"));

    /// <summary>The characters that are skipped when looking for a <see cref="Cased"/> one.</summary>
    public static CodePointSet Ignorable => field ??= UnicodeTables.Set(UnicodeTables.Entries("ignorable"));

    /// <summary>For each character, the others that have the same lower-case form or the same upper-case form.</summary>
    public static ILookup<int, int> Variants =>
        field ??= Alike(ToLower).Concat(Alike(ToUpper)).Distinct().ToLookup(pair => pair.One, pair => pair.Other);

    public static string Lower(string text) =>
        Ascii.IsValid(text) ? text.ToLowerInvariant() : Map(WithFinalSigmas(text), ToLower);

    public static string Upper(string text) => Ascii.IsValid(text) ? text.ToUpperInvariant() : Map(text, ToUpper);

    /// <summary>Gives a text and its other cases one form. It works per character, so a substring folds to a substring.</summary>
    public static string Fold(string text) =>
        Ascii.IsValid(text) ? text.ToLowerInvariant() : Map(Map(Map(text, ToLower), ToUpper), ToLower);

    public static CodePointSet WithVariants(CodePointSet set) =>
        CodePointSet.Of(
            (
                set.Bounds is [var only, var end] && end == only + 1
                    ? Variants[only]
                    : Variants.Where(each => set.Contains(each.Key)).SelectMany(each => each)
            )
                .Select(code => (code, code))
                .Concat(set.Ranges)
        );

    private static Dictionary<int, string> Read(string table) =>
        UnicodeTables
            .Entries(table)
            .Select(entry => entry.Split('>', '+'))
            .ToDictionary(
                codes => UnicodeTables.Code(codes[0]),
                codes => string.Concat(codes.Skip(1).Select(code => char.ConvertFromUtf32(UnicodeTables.Code(code))))
            );

    private static IEnumerable<(int One, int Other)> Alike(Dictionary<int, string> mapping) =>
        from form in mapping.GroupBy(pair => pair.Value, pair => pair.Key)
        let members = XPathString.Length(form.Key) == 1 ? form.Append(char.ConvertToUtf32(form.Key, 0)) : form
        from one in members
        from other in members
        where one != other
        select (one, other);

    private static string Map(string text, Dictionary<int, string> mapping)
    {
        var result = new StringBuilder(text.Length);
        var at = 0;
        foreach (var character in text.EnumerateRunes())
        {
            result.Append(
                mapping.TryGetValue(character.Value, out var form) ? form : text.AsSpan(at, character.Utf16SequenceLength)
            );
            at += character.Utf16SequenceLength;
        }

        return result.ToString();
    }

    private static string WithFinalSigmas(string text)
    {
        if (!text.Contains('Σ', StringComparison.Ordinal))
            return text;
        var (result, at, followsCased, sigma) = (text.ToCharArray(), 0, false, -1);
        foreach (var character in text.EnumerateRunes())
        {
            if (!Ignorable.Contains(character.Value))
            {
                var isCased = Cased.Contains(character.Value);
                if (sigma >= 0 && !isCased)
                    result[sigma] = 'ς';
                (sigma, followsCased) = (character.Value == 'Σ' && followsCased ? at : -1, isCased);
            }

            at += character.Utf16SequenceLength;
        }

        if (sigma >= 0)
            result[sigma] = 'ς';
        return new(result);
    }
}
