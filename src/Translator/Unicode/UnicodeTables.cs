using System.Globalization;

namespace XPathSql.Translator.Unicode;

/// <summary>Reads unicode.txt. The runtime's own case mapping lacks the special cases, and changes with the machine.</summary>
internal static class UnicodeTables
{
    public static List<string> Entries(string table)
    {
        using var reader = new StreamReader(
            typeof(UnicodeTables).Assembly.GetManifestResourceStream("unicode.txt") ?? Stream.Null
        );
        while (reader.ReadLine() is { } line && line != $"[{table}]") { }

        List<string> entries = [];
        while (reader.ReadLine() is [not '#', ..] line)
            entries.AddRange(line.Split(' '));
        return entries;
    }

    public static int Code(string digits) => int.Parse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);

    public static CodePointSet Set(IEnumerable<string> ranges) =>
        CodePointSet.Of(ranges.Select(range => range.Split('-')).Select(ends => (Code(ends[0]), Code(ends[^1]))));
}
