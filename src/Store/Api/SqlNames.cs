using System.Text;

namespace XPathSql;

/// <summary>Names for tables and columns that both databases keep whole.</summary>
internal static class SqlNames
{
    /// <summary>In bytes of UTF-8. PostgreSQL silently truncates a longer identifier.</summary>
    public const int Longest = 63;

    /// <summary>The hidden columns of every table in PostgreSQL.</summary>
    public static readonly string[] SystemColumns = ["tableoid", "xmin", "cmin", "xmax", "cmax", "ctid"];

    public static bool Fits(string name) => Encoding.UTF8.GetByteCount(name) <= Longest;

    public static string Cut(string name, int bytes) =>
        string.Concat(name.EnumerateRunes().TakeWhile(rune => (bytes -= rune.Utf8SequenceLength) >= 0));

    /// <summary>Converts an XML name to snake case, which needs no quotes: <c>IssueDate</c> is <c>issue_date</c>.</summary>
    public static string Plain(string name)
    {
        var plain = new StringBuilder();
        foreach (var (index, character) in name.Index())
        {
            var startsWord =
                index > 0
                && char.IsUpper(character)
                && (
                    char.IsLower(name[index - 1])
                    || (char.IsUpper(name[index - 1]) && name.AsSpan(index + 1) is [var next, ..] && char.IsLower(next))
                );
            plain.Append(startsWord ? "_" : "").Append(character is '-' or '.' ? '_' : char.ToLowerInvariant(character));
        }

        return plain.ToString();
    }

    /// <summary>Takes the first choice that fits and is free. If there is none, it shortens or numbers a choice.</summary>
    public static string Take(IReadOnlyList<string> choices, HashSet<string> taken)
    {
        const int roomForNumber = 6;
        var stem = choices.FirstOrDefault(Fits) ?? choices[^1];
        return choices
            .Where(Fits)
            .Append(Cut(stem, Longest))
            .Concat(Enumerable.Range(2, 99_998).Select(number => $"{Cut(stem, Longest - roomForNumber)}_{number}"))
            .First(taken.Add);
    }
}
