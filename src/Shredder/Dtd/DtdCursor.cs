using XPathSql.Shredder.Sources;

namespace XPathSql.Shredder.Dtd;

/// <summary>A reading position in the DOCTYPE, a DTD file, or the text of a parameter entity.</summary>
internal sealed record DtdCursor(string Text, FileLocation? Folder)
{
    public string? File { get; init; }

    /// <summary>Where an internal entity was referred to. Faults in its text are reported there.</summary>
    public DtdPlace? Reference { get; init; }

    /// <summary>How many parameter entities this text is inside.</summary>
    public int Nesting { get; init; }

    public int Offset { get; set; }

    public ReadOnlySpan<char> Rest => Text.AsSpan(Offset);

    public DtdPlace Place => Reference ?? new(File, Text, Offset);

    public static string NormalizeLineEnds(string text) =>
        text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');

    /// <summary>Returns whether any text remains.</summary>
    public bool SkipWhitespace()
    {
        Offset = Text.Length - Rest.TrimStart(XmlNames.Whitespace).Length;
        return Offset < Text.Length;
    }

    public bool Take(string expected)
    {
        var found = Rest.StartsWith(expected);
        Offset += found ? expected.Length : 0;
        return found;
    }

    public void Expect(string expected)
    {
        if (!Take(expected))
            throw Expected($"'{expected}'");
    }

    /// <summary>Returns the text before the terminator, and moves past both.</summary>
    public ReadOnlySpan<char> TakeUntil(string terminator)
    {
        var taken = Rest.IndexOf(terminator) is >= 0 and var length ? Rest[..length] : throw Expected($"a closing {terminator}");
        Offset += taken.Length + terminator.Length;
        return taken;
    }

    public string TakeName()
    {
        var start = Offset;
        Offset += XmlNames.CountNameCharacters(Rest);
        if (FifthEditionNames.CharacterAtStart(Rest, isFirst: Offset == start) is { } code)
            throw Place.Refusal(FifthEditionNames.Refusal(code));
        return Offset > start ? Text[start..Offset] : throw Expected("a name");
    }

    public string? TakeLiteral() =>
        Take("\"") ? TakeUntil("\"").ToString()
        : Take("'") ? TakeUntil("'").ToString()
        : null;

    public InputException Expected(string what) =>
        FifthEditionNames.CharacterAtStart(Rest, isFirst: true) is { } code
            ? Place.Refusal(FifthEditionNames.Refusal(code))
            : Place.Fault($"The DTD is malformed: {what} was expected. Correct it.");
}
