using System.Text;
using System.Xml;

namespace XPathSql.Tests.Support;

/// <summary>Reads XML without the product: whitespace kept, a DTD on disk applied, any other DTD taken as empty.</summary>
internal static class XmlSource
{
    static XmlSource() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static XmlReader FromText(string xml) => XmlReader.Create(new StringReader(xml), ReaderSettings());

    public static XmlReader FromFile(string path) =>
        XmlReader.Create(File.OpenRead(path), ReaderSettings(), new Uri(Path.GetFullPath(path)).AbsoluteUri);

    private static XmlReaderSettings ReaderSettings() =>
        new()
        {
            DtdProcessing = DtdProcessing.Parse,
            XmlResolver = new LocalResolver(),
            CloseInput = true,
        };

    private sealed class LocalResolver : XmlResolver
    {
        public override object GetEntity(Uri absoluteUri, string? role, Type? ofObjectToReturn) =>
            absoluteUri is { IsAbsoluteUri: true, IsFile: true, IsUnc: false } && File.Exists(absoluteUri.LocalPath)
                ? File.OpenRead(absoluteUri.LocalPath)
                : Stream.Null;
    }
}
