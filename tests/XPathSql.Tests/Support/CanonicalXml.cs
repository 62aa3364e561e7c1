using System.Security.Cryptography.Xml;
using System.Xml;

namespace XPathSql.Tests.Support;

/// <summary>Canonical XML 1.0 with comments: equal for two documents that differ only in how they are written.</summary>
internal static class CanonicalXml
{
    public static string OfText(string xml) => Of(XmlSource.FromText(xml));

    public static string OfFile(string path) => Of(XmlSource.FromFile(path));

    private static string Of(XmlReader reader)
    {
        var document = new XmlDocument { PreserveWhitespace = true };
        using (reader)
            document.Load(reader);

        // The transform would read the DTD again, and its defaults are already applied.
        if (document.DocumentType is { } type)
            document.RemoveChild(type);
        var transform = new XmlDsigC14NWithCommentsTransform();
        transform.LoadInput(document);
        using var output = new StreamReader((Stream)transform.GetOutput(typeof(Stream)));
        return output.ReadToEnd();
    }
}
