using System.Text.RegularExpressions;
using System.Xml;

namespace XPathSql.Tests.Oracle;

/// <summary>
/// Finds the attributes that a DTD declares as IDs, in declarations that are written out (not made of parameter entities).
/// XmlDocument.GetElementById will not do: it misses some.
/// </summary>
internal static partial class OracleDtd
{
    public static HashSet<(string Element, string Attribute)> IdAttributes(XmlDocumentType? type, string folder)
    {
        var external = Path.Combine(folder, type?.SystemId ?? "");
        var declarations = type?.InternalSubset + (File.Exists(external) ? File.ReadAllText(external) : "");
        return
        [
            .. from list in AttributeList().Matches(declarations)
            from attribute in IdDefinition().Matches(list.Groups[2].Value)
            select (list.Groups[1].Value, attribute.Groups[1].Value),
        ];
    }

    [GeneratedRegex(@"<!--[\s\S]*?-->|<!ATTLIST\s+([^\s>]+)([^>]*)>")]
    private static partial Regex AttributeList();

    [GeneratedRegex(@"(\S+)\s+ID\s+#")]
    private static partial Regex IdDefinition();
}
