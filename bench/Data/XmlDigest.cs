using System.Xml;

namespace XPathSql.Bench.Data;

/// <summary>A checksum of the names, attributes and text of a run of elements, however they are quoted or separated.</summary>
internal static class XmlDigest
{
    /// <summary>Of the outermost elements that <paramref name="selects"/> accepts. It sees each start tag outside them.</summary>
    public static double OfSource(string path, Func<XmlReader, bool> selects) => Of(XmlSource.FromFile(path), selects);

    public static double OfOutput(string path) =>
        Of(
            XmlReader.Create(File.OpenRead(path), new() { ConformanceLevel = ConformanceLevel.Fragment, CloseInput = true }),
            _ => true
        );

    private static double Of(XmlReader source, Func<XmlReader, bool> selects)
    {
        uint hash = 1;
        void Add(string text)
        {
            foreach (var character in text)
                hash = unchecked((hash * 31) + character);
        }

        using var reader = source;
        while (reader.Read())
        {
            if (reader.NodeType != XmlNodeType.Element || !selects(reader))
                continue;
            using var element = reader.ReadSubtree();
            while (element.Read())
            {
                // <a/> has no end tag, so the depth stands in for it.
                if (element.NodeType == XmlNodeType.Element)
                    Add($"<{element.Depth}{element.Name}");
                Add(element.Value);
                while (element.MoveToNextAttribute())
                    Add($"@{element.Name}={element.Value}");
            }
        }

        return hash;
    }
}
