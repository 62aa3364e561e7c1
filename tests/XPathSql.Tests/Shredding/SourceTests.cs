using System.IO.Compression;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using XPathSql.Shredder;

namespace XPathSql.Tests.Shredding;

public sealed class SourceTests : ShreddingTest
{
    [Fact]
    public void A_folder_gives_its_matching_files_in_ordinal_order()
    {
        string[] names = ["b.xml", "a/z.xml", "a.xml", "B 1.XML", "é/ü.xml", "c.Xml.GZ", "d.svg", "a/e.svg", "._b.xml"];
        foreach (var name in names)
            Folder.Write(name, "<r/>");
        Assert.Equal(["B 1.XML", "a.xml", "a/z.xml", "b.xml", "c.Xml.GZ", "é/ü.xml"], Names(Folder.Path + "/"));
        Assert.Equal(["a/e.svg", "b.xml", "d.svg"], Names(Folder.Path, "**/*.SVG", "b.???"));
        Assert.Equal(["a/e.svg", "a/z.xml"], Names(Folder.Path, "a/*"));
        Assert.Equal(["d.svg"], Names(Folder.PathOf("d.svg")));
    }

    [Fact]
    public void Links_to_folders_are_followed_once_and_never_in_a_loop()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making links needs a privilege.");
        Folder.Write("in/sub/a.xml", "<r/>");
        Folder.Write("out/b.xml", "<r/>");
        (string, string)[] links = [("in/sub/up", ".."), ("in/top", ".."), ("in/x", "../out"), ("out/self", "."), ("in/y", "y")];
        foreach (var (link, target) in links)
            Directory.CreateSymbolicLink(Folder.PathOf(link), target);
        Assert.Equal(["in/sub/a.xml", "in/x/b.xml"], Names(Folder.PathOf("in")));
    }

    [Fact]
    public void A_bad_path_fails_in_its_turn()
    {
        Folder.Write("other/a.json", "{}");
        string[] paths =
        [
            Folder.PathOf("absent.xml"),
            Folder.PathOf("absent.zip"),
            Folder.PathOf("other"),
            Zip("none.zip", ("a.txt", "")),
            Folder.Write("broken.zip", "not an archive"),
            Folder.Write("a.7z", [(byte)'7', (byte)'z', 0xBC, 0xAF, 0x27, 0x1C]),
            "",
            Folder.Write("good.xml", "<r/>"),
        ];
        var inputs = new InputFinder([], _ => Options, default).Find(paths).ToArray();
        string[] causes =
        [
            "no such file",
            "no such file",
            "LoadOptions.Include",
            "LoadOptions.Include",
            "not a zip",
            "7z",
            "empty",
        ];
        Assert.All(causes, (cause, index) => Refusal(inputs[index], cause));
        Assert.Equal("<r>", Trace(inputs[^1]));
    }

    [Fact]
    public void A_file_is_opened_only_when_it_is_shredded()
    {
        var input = DocumentInput.FromFile(Folder.PathOf("late.xml"), "late");
        Folder.Write("late.xml", "<r/>");
        Assert.Equal("<r>", Trace(input));
    }

    [Fact]
    public void Gzip_is_known_by_its_bytes_and_progress_counts_them_packed()
    {
        var xml = $"<r>{Each(200_000, n => $"<a>{n}</a>")}</r>";
        var packed = Gzip(xml);
        var input = DocumentInput.FromFile(Folder.Write("a.bin", packed), "a");
        Assert.Equal(xml.Length, DocumentShredder.Shred(input, new CountingSink(), Options, default));
        Assert.Equal((packed.Length, packed.Length), (input.Length, input.BytesRead));
        Assert.Equal("<r>", Trace(Saved("<r/>", "unpacked.xml.gz")));
        Assert.Equal("<r[ab]>", Trace(Input([.. Gzip("<r>a"), .. Gzip("b</r>")])));
        Assert.Equal("<r>", Trace(Input([.. Gzip("<r/>"), .. new byte[512]])));
    }

    [Fact]
    public void Gzip_cut_at_any_byte_or_damaged_is_refused_even_if_the_XML_is_whole()
    {
        var packed = Gzip($"<r/>{Each(30, n => $"<!--{n}-->")}");
        for (var length = 2; length < packed.Length; length++)
            Refusal(Input(packed[..length]), "cut short");
        packed[^6] ^= 1;
        Refusal(Input(packed), "damaged");
    }

    [Fact]
    public void Entries_of_an_archive_can_be_shredded_later_and_in_parallel()
    {
        static string Text(int entry) => Each(10_000, n => $"{entry * n} ");
        var entries = Enumerable.Range(10, 20).Select(n => ($"d\\{n}.XML", $"<r>{Text(n)}</r>")).Reverse();
        var path = Zip("Set.ZIP", [.. entries, ("notes.txt", ""), ("__MACOSX/d/._10.XML", ""), ("folder.xml/", "")]);
        var inputs = new InputFinder([], _ => Options, default).Find([path]).ToArray();
        Assert.Equal(Enumerable.Range(10, 20).Select(n => $"Set.ZIP/d/{n}.XML"), Names(path));
        Parallel.For(0, inputs.Length, n => Assert.Equal($"<r[{Text(n + 10)}]>", Trace(inputs[n])));
        Assert.All(inputs, input => Assert.Equal(input.Length, input.BytesRead));
        using var exclusive = File.Open(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None);
    }

    [Fact]
    public void An_old_archive_has_its_names_decoded_and_its_checksums_verified()
    {
        var bytes = new MemoryStream();
        var dos = CodePagesEncodingProvider.Instance.GetEncoding(437);
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true, dos))
        using (var entry = archive.CreateEntry("é.xml", CompressionLevel.NoCompression).Open())
            entry.Write("<r>right</r>"u8);
        var damaged = bytes.ToArray();
        "wrong"u8.CopyTo(damaged.AsSpan(damaged.AsSpan().IndexOf("right"u8)));
        var path = Folder.Write("a.zip", damaged);
        Assert.Equal(["a.zip/é.xml"], Names(path));
        Refusal(new InputFinder([], _ => Options, default).Find([path]).Single(), "checksum");
    }

    [Fact]
    public void The_callers_stream_and_readers_stay_open()
    {
        using var stream = new MemoryStream(Gzip("<r/>"));
        using var text = new StringReader("\uFEFF<?xml version='1.0' encoding='utf-16'?><r>é</r>");
        using var xml = XmlReader.Create(new StringReader("<?xml version='1.0'?>\n<!--c--><r a='&#9;'>&#13;<![CDATA[<]]></r>"));
        Assert.Equal("<r>", Trace(DocumentInput.FromStream(stream, "s")));
        Assert.Equal("<r[é]>", Trace(DocumentInput.FromTextReader(text, "t")));
        Assert.Equal("(!c)<r @a=\t[\r<]>", Trace(DocumentInput.FromXmlReader(xml, "x")));
        Assert.Equal((true, -1, ReadState.EndOfFile), (stream.CanRead, text.Read(), xml.ReadState));
    }

    [Fact]
    public void A_reader_on_an_element_gives_that_element_with_the_bindings_in_scope()
    {
        using var reader = XmlReader.Create(new StringReader("<r xmlns='d' xmlns:p='u'><a t='p:x'><a/></a><a xmlns:p='v'/></r>"));
        var traces = new List<string>();
        while (reader.ReadToFollowing("a"))
            traces.Add(Trace(DocumentInput.FromXmlReader(reader, "part")));
        Assert.Equal(["<{d}a ns:=d ns:p=u @t=p:x<{d}a>>", "<{d}a ns:p=v ns:=d>"], traces);
    }

    [Fact]
    public void A_reader_over_a_tree_gets_its_declarations_and_IDs()
    {
        var built = new XElement("{u}r", new XElement("a"));
        Assert.Equal("<{u}r ns:=u<a ns:=>>", Trace(DocumentInput.FromXmlReader(built.CreateReader(), "x")));
        var parsed = new XmlDocument();
        parsed.LoadXml("<!DOCTYPE r [<!ENTITY e 'E'><!ATTLIST r k ID #IMPLIED>]><r k='a'>x&e;</r>");
        Assert.Equal("<r #k=a[xE]>", Trace(DocumentInput.FromXmlReader(new XmlNodeReader(parsed), "x")));
    }

    [Fact]
    public void A_reader_that_gives_no_document_is_refused()
    {
        static DocumentInput From(string xml, XmlReaderSettings settings) =>
            DocumentInput.FromXmlReader(XmlReader.Create(new StringReader(xml), settings), "x");
        Assert.Equal(3, Refusal(From("\n\n<a></b>", new()), "does not match").Line);
        Refusal(From("<a/><b/>", new() { ConformanceLevel = ConformanceLevel.Fragment }), "one well-formed document");
        Refusal(From("<a>&#0;</a>", new() { CheckCharacters = false }), "invalid character");
    }

    private IEnumerable<string> Names(string path, params string[] include) =>
        new InputFinder(include, _ => Options, default).Find([path]).Select(input => input.Name[(Folder.Path.Length + 1)..]);
}
