using System.Globalization;

#if SHREDDER
namespace XPathSql.Shredder;

#else
namespace XPathSql.Translator;

#endif

/// <summary>
/// Names one of the library's options or methods in a message. At start-up the tool registers the flag or command for each, so a
/// message is built with the right name and is never rewritten afterwards.
/// </summary>
internal static class ApiName
{
    /// <summary>The entry of <see cref="AppContext"/> that holds the tool's form of each phrase.</summary>
    private const string OverridesKey = "XPathSql.ApiNames";

    /// <param name="phrase">The library's form, with <c>{0}</c> for the value.</param>
    /// <param name="value">The value, if the phrase has one.</param>
    public static string Of(string phrase, string? value = null) =>
        string.Format(
            CultureInfo.InvariantCulture,
            (AppContext.GetData(OverridesKey) as IReadOnlyDictionary<string, string>)?.GetValueOrDefault(phrase) ?? phrase,
            value
        );
}
