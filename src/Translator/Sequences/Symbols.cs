namespace XPathSql.Translator.Sequences;

/// <summary>What the sequence index holds, on which its writer and its queries must agree. A path's symbol is its id.</summary>
internal static class Symbols
{
    /// <summary>A document of this many nodes has no sequence, and is always a candidate.</summary>
    public const int TooManyNodes = 10_000;

    /// <summary>A document with a node that has more ancestors than this has no sequence either.</summary>
    public const int MostLevels = 100;

    /// <summary>Longer values are prose, which is seldom asked for whole.</summary>
    public const int LongestValue = 64;

    public const long HashUnit = 1L << 32;

    /// <summary>Whether the index holds a value. It leaves out long values and indentation.</summary>
    public static bool IsKept(string value) => XPathString.StartsWithNonSpace(value) && XPathString.Length(value) <= LongestValue;

    public static long OfValue(int path, int hash) => (hash * HashUnit) + (HashUnit / 2) + path;
}
