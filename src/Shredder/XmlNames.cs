using System.Xml;

namespace XPathSql.Shredder;

/// <summary>The names and character classes that XML fixes.</summary>
internal static class XmlNames
{
    public const string XmlUri = "http://www.w3.org/XML/1998/namespace";
    public const string XmlnsUri = "http://www.w3.org/2000/xmlns/";
    public const string SchemaInstanceUri = "http://www.w3.org/2001/XMLSchema-instance";
    public const string Whitespace = " \t\r\n";

    public static bool IsWhitespace(int character) => character is ' ' or '\t' or '\r' or '\n';

    public static bool IsNameCharacter(char character) => character == ':' || XmlConvert.IsNCNameChar(character);

    public static bool IsLocalName(ReadOnlySpan<char> text)
    {
        foreach (var character in text)
        {
            if (!XmlConvert.IsNCNameChar(character))
                return false;
        }

        return !text.IsEmpty && XmlConvert.IsStartNCNameChar(text[0]);
    }
}
