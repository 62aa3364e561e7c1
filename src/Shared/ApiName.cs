using System.Globalization;

#if SHREDDER
namespace XPathSql.Shredder;

#else
namespace XPathSql.Translator;

#endif

/// <summary>
/// How a message names one of the library's options or methods. The tool has flags and commands for them, and says so before it
/// does anything else. So a message is right as it is put together, and no finished text is rewritten.
/// </summary>
internal static class ApiName
{
    /// <summary>The entry of <see cref="AppContext"/> in which the tool leaves its own form of each phrase.</summary>
    private const string HostsForms = "XPathSql.ApiNames";

    /// <param name="phrase">The library's form, with <c>{0}</c> for the value.</param>
    /// <param name="value">The value, if the phrase has one.</param>
    public static string Of(string phrase, string? value = null) =>
        string.Format(
            CultureInfo.InvariantCulture,
            (AppContext.GetData(HostsForms) as IReadOnlyDictionary<string, string>)?.GetValueOrDefault(phrase) ?? phrase,
            value
        );
}
