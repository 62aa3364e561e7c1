using System.IO.Compression;
using System.Text;
using XPathSql.Shredder;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Shredding;

/// <summary>Gives each test a folder, options that collect warnings, and short ways to shred.</summary>
public abstract class ShreddingTest : IDisposable
{
    private readonly Lazy<TempFolder> folder = new();

    protected ShreddingTest() => Options = new() { Warn = Warnings.Add };

    private protected List<string> Warnings { get; } = [];

    private protected ShredOptions Options { get; set; }

    private protected TempFolder Folder => folder.Value;

    public void Dispose()
    {
        if (folder.IsValueCreated)
            Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static DocumentInput Input(byte[] bytes) => DocumentInput.FromStream(new MemoryStream(bytes), "test.xml");

    private protected static DocumentInput Input(string xml) => Input(Encoding.UTF8.GetBytes(xml));

    private protected static string Repeat(string text, int count) => new StringBuilder().Insert(0, text, count).ToString();

    private protected static string Each(int count, Func<int, string> part) =>
        string.Concat(Enumerable.Range(0, count).Select(part));

    private protected static byte[] Gzip(string text) => Gzip(Encoding.UTF8.GetBytes(text));

    private protected static byte[] Gzip(byte[] bytes)
    {
        var result = new MemoryStream();
        using (var packer = new GZipStream(result, CompressionLevel.SmallestSize))
            packer.Write(bytes);
        return result.ToArray();
    }

    private protected DocumentInput Saved(string xml, string name = "test.xml") =>
        DocumentInput.FromFile(Folder.Write(name, xml), name);

    private protected string Zip(string name, params (string Name, string Text)[] entries)
    {
        using var archive = ZipFile.Open(Folder.PathOf(name), ZipArchiveMode.Create);
        foreach (var entry in entries)
        {
            using var writer = new StreamWriter(archive.CreateEntry(entry.Name).Open());
            writer.Write(entry.Text);
        }

        return Folder.PathOf(name);
    }

    private protected string Trace(DocumentInput input)
    {
        var sink = new RecordingSink();
        DocumentShredder.Shred(input, sink, Options, default);
        return sink.ToString();
    }

    private protected CountingSink Count(DocumentInput input)
    {
        var sink = new CountingSink();
        DocumentShredder.Shred(input, sink, Options, default);
        return sink;
    }

    /// <summary>Asserts that the input is refused with a message that has all these words.</summary>
    private protected DocumentFault Refusal(DocumentInput input, params string[] words)
    {
        var fault = Assert.Throws<DocumentFault>(() => Count(input));
        Assert.Equal(input.Name, fault.Document);
        Assert.DoesNotMatch(@"Line \d+, position", fault.Message);
        Assert.All(words, word => Assert.Contains(word, fault.Message, StringComparison.Ordinal));
        return fault;
    }

    private protected void AssertOneWarning(string words) =>
        Assert.Contains(words, Assert.Single(Warnings), StringComparison.Ordinal);
}
