using System.Globalization;

namespace XPathSql.Translator.Unicode;

/// <summary>The named classes of XML Schema's regular expressions.</summary>
internal static class CharacterClasses
{
    /// <summary>In the order of <see cref="UnicodeCategory"/>.</summary>
    private const string CategoryNames =
        "Lu Ll Lt Lm Lo Mn Mc Me Nd Nl No Zs Zl Zp Cc Cf Cs Co Pc Pd Ps Pe Pi Pf Po Sm Sc Sk So Cn";

    private const string NameStart =
        "3A 41-5A 5F 61-7A C0-D6 D8-F6 F8-2FF 370-37D 37F-1FFF 200C-200D 2070-218F 2C00-2FEF 3001-D7FF F900-FDCF FDF0-FFFD "
        + "10000-EFFFF";

    private const string NameRest = "2D-2E 30-39 B7 300-36F 203F-2040";

    private static List<(string Name, int First, int Last)> Categories => field ??= ReadCategories();

    private static CodePointSet Word => field ??= ~(Category("P") | Category("Z") | Category("C"));

    /// <summary>The class that a backslash and this letter stand for, if any.</summary>
    public static CodePointSet? Escaped(int letter) =>
        letter switch
        {
            's' => CodePointSet.Of(" \t\r\n"),
            'd' => Category("Nd"),
            'w' => Word,
            'i' => UnicodeTables.Set(NameStart.Split(' ')),
            'c' => UnicodeTables.Set($"{NameStart} {NameRest}".Split(' ')),
            >= 'A' and <= 'Z' when Escaped(letter + 'a' - 'A') is { } opposite => ~opposite,
            _ => null,
        };

    /// <summary>A category such as <c>Lu</c> or <c>L</c>, or a block such as <c>IsGreek</c>; null if there is none.</summary>
    public static CodePointSet? Named(string name)
    {
        var set = name switch
        {
            ['I', 's', .. var block] => UnicodeTables.Set(
                UnicodeTables
                    .Entries("blocks")
                    .Select(entry => entry.Split('='))
                    .Where(entry => entry[0] == block)
                    .Select(entry => entry[1])
            ),
            "" or "Cs" => CodePointSet.None,
            _ => Category(name),
        };
        return set.IsEmpty ? null : set;
    }

    private static CodePointSet Category(string name) =>
        CodePointSet.Of(
            Categories.Where(run => run.Name.StartsWith(name, StringComparison.Ordinal)).Select(run => (run.First, run.Last))
        );

    private static List<(string, int, int)> ReadCategories()
    {
        var (names, runs, first) = (CategoryNames.Split(' '), new List<(string, int, int)>(), 0);
        var current = CharUnicodeInfo.GetUnicodeCategory(first);
        for (var code = 1; code < CodePointSet.Limit; code++)
        {
            if (CharUnicodeInfo.GetUnicodeCategory(code) is var category && category == current)
                continue;
            runs.Add((names[(int)current], first, code - 1));
            (current, first) = (category, code);
        }

        runs.Add((names[(int)current], first, CodePointSet.Limit - 1));
        return runs;
    }
}
