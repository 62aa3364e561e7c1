namespace XPathSql.Translator;

internal static class XmlEscapes
{
    /// <summary>The reference that stands for a character which cannot be written as itself.</summary>
    public static string Of(char character) =>
        character switch
        {
            '&' => "&amp;",
            '<' => "&lt;",
            '>' => "&gt;",
            '"' => "&quot;",
            _ => $"&#{(int)character};",
        };
}
