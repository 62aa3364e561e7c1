namespace XPathSql.Translator.Paths;

/// <summary>Features that some node on a path has, or once had. A mark is never removed.</summary>
[Flags]
internal enum PathMarks
{
    None = 0,

    /// <summary>A child other than text.</summary>
    Mixed = 1,

    /// <summary>White space in its stored value.</summary>
    Spaced = 2,

    /// <summary>Mixed content that does not begin with white space.</summary>
    Tight = 4,

    /// <summary>A string-value of more than <see cref="SummaryPath.LongestInOnePiece"/> UTF-16 units.</summary>
    Large = 8,
}
