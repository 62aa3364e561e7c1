using CsCheck;

namespace XPathSql.Tests.Generators;

/// <summary>
/// The few names and values that documents and expressions share, so that expressions hit. A <paramref name="plain"/> vocabulary
/// leaves out what XPathDocument gets wrong.
/// </summary>
internal sealed class Vocabulary(bool plain)
{
    public const string FirstUri = "urn:one";
    public const string SecondUri = "urn:two";

    // Two values that agree beyond the 40 characters that the value index holds, and one that just fits.
    private const string Forty = "abcdefghij klmnopqrst abcdefghij klmnopq";

    private static readonly string[] EdgeNumbers =
    [
        "0.1",
        "0.2",
        "0.49999999999999994",
        "0.0000000000752",
        "4503599627370497.5",
        "9007199254740993",
        "2147483648",
        "9223372036854775808",
        "123456789012345678901234567890",
        "1" + new string('0', 308),
        "1" + new string('0', 309),
        "0." + new string('0', 323) + "5",
        "0." + new string('0', 400) + "1",
    ];

    /// <summary>Expressions bind prefixes of their own as well as one that documents use, not always for the same URI.</summary>
    public static IReadOnlyDictionary<string, string> Namespaces { get; } =
        new Dictionary<string, string>
        {
            ["m"] = FirstUri,
            ["n"] = SecondUri,
            ["p"] = FirstUri,
        };

    public static Gen<string> ElementName { get; } = Gen.Frequency((5, "a"), (4, "b"), (2, "c"));

    public static Gen<string> Target { get; } = Gen.OneOf("t", "a");

    public static Gen<string> Id { get; } = Gen.OneOf("i1", "i2", "i3", "x");

    public static Gen<string> Language { get; } = Gen.OneOf("en", "en-GB", "EN-us", "de", "eng");

    public bool Plain => plain;

    /// <summary>A number as an expression can write it.</summary>
    public Gen<string> Numeral { get; } =
        Gen.Frequency(
            (10, Gen.OneOf("1", "2", "3", "0")),
            (3, Gen.OneOf("10", "1.5", "2.5", ".5", "2.", "01", "1.0")),
            (plain ? 0 : 2, Gen.OneOf(EdgeNumbers))
        );

    public Gen<string> NumericText =>
        field ??= Gen.Frequency(
            (10, Numeral),
            (2, Numeral.Select(numeral => "-" + numeral)),
            (1, Gen.OneOf(" 1", "2 ", "\n 3\t", "-0", "-0.0", "-2.5", "-0.5"))
        );

    public Gen<string> Text =>
        field ??= Gen.Frequency(
            (10, NumericText),
            (6, Gen.OneOf("x", "y", "xy", "X", "x y", "a", "b")),
            (2, Gen.OneOf("", " ", "\n  ", " x  y\t", "\r", "\u00A0x")),
            (2, Gen.OneOf("i1", "i2", "i3 i1", " i2\ti2 none")),
            (1, Gen.OneOf("1e3", "+1", "1 2", "12abc", "-", ".", "- 1", "0x10", "NaN", "true", "false", "٣")),
            (1, Gen.OneOf("%", "_", "\\", "it's", "\"", "<&>", "é", "e\u0301", "x';--")),
            (1, Gen.OneOf(Forty, Forty + "x", Forty + "y")),
            (plain ? 0 : 2, Gen.OneOf("😀", "x😀y", "𝒳😀", "\uFFFD", "Infinity", "-Infinity"))
        );
}
