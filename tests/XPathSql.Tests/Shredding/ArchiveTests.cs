using System.Buffers.Binary;
using System.Formats.Tar;
using System.IO.Compression;
using System.Text;
using SharpCompress.Common;
using SharpCompress.Writers.Zip;
using XPathSql.Shredder;
using XPathSql.Shredder.Sources;
using XPathSql.Tests.Cli;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Shredding;

/// <summary>Packed files give all their documents, or an error.</summary>
public sealed class ArchiveTests : ShreddingTest
{
    private const string Files = "for n in 1 2 3; do echo \"<r>$n</r>\" > $n.xml; done";

    private static readonly string[] All = ["<r[1]>", "<r[2]>", "<r[3]>"];

    [FullTheory]
    [InlineData("gzip")]
    [InlineData("bzip2")]
    [InlineData("xz")]
    [InlineData("zstd")]
    public async Task No_member_of_a_compressed_file_is_lost_in_silence(string packer)
    {
        Options = Options with { Concatenated = true };
        var whole = await MakeAsync($"for n in 1 2 3; do {Workspace.Require(packer)} -1 < $n.xml > $n.z; done; cat ?.z > packed");
        var first = (int)new FileInfo(Folder.PathOf("1.z")).Length;
        var second = first + (int)new FileInfo(Folder.PathOf("2.z")).Length;

        Assert.Equal(All, Read(whole));
        Assert.Equal(All, Read([.. whole, .. new byte[packer == "zstd" ? 0 : 40_000]]));
        AssertDamageIsNoticed(whole, Enumerable.Range(0, whole.Length));
        foreach (var length in Enumerable.Range(2, whole.Length - 2).Except([first, second]))
            AssertFails(whole[..length], "cut short|damaged");
        foreach (var blank in (string[])(packer == "zstd" ? [] : ["\n", Repeat(" \r\n", 9000)]))
            Assert.Equal(All, Read([.. whole, .. Encoding.ASCII.GetBytes(blank)]));
        AssertFails([.. whole, .. "twenty other bytes.."u8], "damaged");
        AssertFails([.. whole, .. new byte[40_000], .. "x"u8], "damaged");

        // In xz, zeros between two streams are padding.
        if (packer != "xz")
            AssertFails([.. whole[..first], .. new byte[second - first], .. whole[second..]], "damaged");
    }

    [Fact]
    public void Damage_after_a_gzip_member_is_noticed_wherever_a_buffer_ends()
    {
        static byte[] Stored(int length)
        {
            var packed = new MemoryStream();
            using (var packer = new GZipStream(packed, CompressionLevel.NoCompression))
                packer.Write(Encoding.ASCII.GetBytes($"<r>{Repeat("x", length)}</r>"));
            return packed.ToArray();
        }

        // The first 512 bytes are read apart, and the rest 8,192 at a time.
        var members = Enumerable.Range(8600, 200).Select(Stored).Where(each => Math.Abs(each.Length - 512 - 8192) <= 4).ToList();
        Assert.NotEmpty(members);
        foreach (var member in members)
        {
            Assert.Equal(1, Count(Input([.. member, .. Gzip(" ")])).Elements);
            Refusal(Input([.. member, 0x1E, .. Gzip(" ")[1..]]), "damaged");
            Refusal(Input([.. member, 0x1F]), "cut short");
            Assert.Equal(1, Count(Input([.. member, .. "\n"u8])).Elements);
            Assert.Equal(1, Count(Input([.. member, .. "nineteen more bytes"u8])).Elements);
        }
    }

    [Theory]
    [InlineData("zstd --long=28")]
    [InlineData("zstd --long=31")]
    [InlineData("xz --delta=dist=3 --lzma2")]
    [InlineData("xz --delta=dist=256 --x86 --lzma2 --check=sha256 --block-size=9999")]
    [InlineData("xz --check=none -T2 --block-size=5000")]
    [InlineData("xz --check=crc32")]
    public async Task A_packers_options_are_read(string command)
    {
        Workspace.Require(command.Split(' ')[0]);
        var text = Each(30_000, n => $"{n}耀");
        Folder.Write("long.xml", $"<r>{text}</r>");
        Assert.Equal([$"<r[{text}]>"], Read(await MakeAsync($"cat long.xml | {command} > packed")));
    }

    [Theory]
    [InlineData("--format=v7")]
    [InlineData("--format=ustar")]
    [InlineData("--format=gnu --label=Backup")]
    [InlineData("--format=pax --label=Backup")]
    [InlineData("--format=gnu --owner=me:4000000000 --group=us:3000000000 --mtime=1960-01-01")]
    [InlineData("--format=pax --owner=me:4000000000 --group=us:3000000000 --mtime=1960-01-01")]
    [InlineData("--format=gnu --listed-incremental=list")]
    public async Task Each_form_of_tar_is_read(string options) =>
        Assert.Equal(All, Read(await MakeAsync($"mkdir d; mv ?.xml d; tar --sort=name {options} -cf packed d")));

    [Theory]
    [InlineData("--format=gnu")]
    [InlineData("--format=pax --sparse-version=0.0")]
    [InlineData("--format=pax --sparse-version=0.1")]
    [InlineData("--format=pax --sparse-version=1.0")]
    public async Task A_sparse_file_in_a_tar_is_passed_over_or_read(string options)
    {
        var packed = await MakeAsync(
            $"""
            truncate -s 10G disk; for n in $(seq 60); do echo x | dd of=disk bs=1M seek=$n conv=notrunc status=none; done
            truncate -s 1M hole; tar -cf dense.tar hole 2.xml; cp --sparse=always dense.tar inner.tar
            tar -S {options} -cf packed 1.xml disk inner.tar 3.xml
            """
        );
        Assert.Equal(All, Read(packed));
    }

    [Fact]
    public async Task No_entry_of_a_tar_is_lost_in_silence()
    {
        var whole = await MakeAsync("tar --format=gnu -b 1 -cf packed ?.xml");

        AssertDamageIsNoticed(whole, Enumerable.Range(1024, 512));
        foreach (var length in (int[])[300, 512, 600, 1024, 1100, 1536, 2048, 3072, 3100])
            AssertFails(whole[..length], "cut short");
        foreach (var (start, length) in ((int, int)[])[(1024, 512), (1024, 1024), (2048, 512), (1024 + 148, 8), (2048, 200)])
            AssertFails([.. whole[..start], .. new byte[length], .. whole[(start + length)..]], "damaged");
        AssertFails([.. whole, .. whole], "another follows");
        AssertFails([.. whole, .. "x"u8], "damaged");
    }

    [Fact]
    public void A_long_name_counts_after_a_pax_value_with_a_newline()
    {
        var name = $"{Repeat("n", 150)}.xml";
        var packed = new MemoryStream();
        using (var writer = new TarWriter(packed))
            writer.WriteEntry(
                new UstarTarEntry(TarEntryType.RegularFile, "short") { DataStream = new MemoryStream("<r/>"u8.ToArray()) }
            );
        var records = Encoding.ASCII.GetBytes($"15 comment=a\nb\n164 path={name}\n");
        var header = packed.ToArray()[..512];
        header[156] = (byte)'x';
        Encoding.ASCII.GetBytes(Convert.ToString(records.Length, 8).PadLeft(11, '0')).CopyTo(header, 124);
        "        "u8.CopyTo(header.AsSpan(148));
        Encoding.ASCII.GetBytes(Convert.ToString(header.Sum(next => next), 8)).CopyTo(header, 148);

        var path = Folder.Write("a.tar", [.. header, .. records, .. new byte[512 - records.Length], .. packed.ToArray()]);

        Assert.EndsWith($"a.tar/{name}", Assert.Single(Find(path)).Name, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_last_copy_of_a_name_in_a_tar_counts()
    {
        var packed = await MakeAsync(
            "echo '<r><old/><old/></r>' > a.xml; tar -cf packed a.xml 1.xml 1.xml 2.xml; cp 3.xml a.xml; tar -rf packed ./a.xml"
        );

        Assert.Equal(All, Read(packed));
        AssertOneWarning("'a.xml' more than once");
        Assert.Equal(All, Read(Gzip(packed)));
        Options = Options with { SplitAt = "r" };
        Assert.Equal(All, Read(packed));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_tar_in_a_pipe_says_that_an_older_copy_was_read_unless_that_is_replaced(bool replaces)
    {
        var packed = await MakeAsync("tar -cf packed 1.xml; cp 2.xml 1.xml; tar -rf packed 1.xml");
        InputSource pipe = new("-", () => new(new MemoryStream(packed), ownsStream: true), null) { IsRepeatable = false };

        var last = new TarSource(pipe, Options with { Replaces = replaces }, default)
            .Entries(pipe.Open(), _ => true, new(Options.Limits, () => packed.Length))
            .Last()
            .ToDocument();

        Assert.Equal(replaces ? "-/1.xml" : "-", last.Name);
        Assert.Contains(replaces ? "<r[2]>" : "holds '1.xml' again", Outcome(last), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("zip -q packed.zip ?.xml; mv packed.zip packed")]
    [InlineData("zip -q -fz packed.zip ?.xml; mv packed.zip packed")]
    [InlineData("zip -q - ?.xml | cat > packed")]
    public async Task No_entry_of_a_zip_is_lost_in_silence(string command)
    {
        Workspace.Require("zip");
        var whole = await MakeAsync(command);

        Assert.Equal(All, Read(whole));
        AssertDamageIsNoticed(whole, Enumerable.Range(0, whole.Length));
        for (var length = 2; length < whole.Length; length += 7)
            AssertFails(whole[..length], "cut short");
        AssertFails([.. whole, .. whole], "joined to another");
        AssertFails([.. whole, .. whole[..100]], "joined to another");
    }

    [Fact]
    public void An_entry_that_a_zips_directory_lacks_gets_a_warning_if_it_would_have_been_loaded()
    {
        var whole = File.ReadAllBytes(
            Zip("a.zip", ("1.xml", "<r>1</r>"), ("a.txt", ""), ("1.xml", "<old/>"), ("2.xml", "<r>2</r>"))
        );
        var (last, end) = (whole.AsSpan().IndexOf("PK\u0001\u0002"u8) + 46 + "1.xml".Length, whole[^22..]);
        end[8] = end[10] = 1;
        BinaryPrimitives.WriteInt32LittleEndian(end.AsSpan(12), 46 + "1.xml".Length);

        var outcomes = Read([.. whole[..last], .. end]);

        Assert.Equal([All[0]], outcomes);
        AssertOneWarning("lacks the entry '2.xml'");
    }

    [Theory]
    [InlineData(CompressionType.BZip2)]
    [InlineData(CompressionType.LZMA)]
    [InlineData(CompressionType.PPMd)]
    [InlineData(CompressionType.ZStandard)]
    public void Each_method_of_a_zip_entry_is_read(CompressionType method)
    {
        var (text, packed) = (Each(20_000, n => $"{n} "), new MemoryStream());
        using (var writer = new ZipWriter(packed, new(method)))
            writer.Write("a.xml", new MemoryStream(Encoding.UTF8.GetBytes($"<r>{text}</r>")), modificationTime: null);
        var whole = packed.ToArray();

        Assert.Equal([$"<r[{text}]>"], Read(whole));
        whole[whole.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 10] = 96;
        AssertFails(whole, "method 96");
    }

    private async Task<byte[]> MakeAsync(string script)
    {
        await ExternalProgram.RunAsync(Workspace.Require("bash"), "-ec", $"cd '{Folder.Path}'; {Files}\n{script}");
        return await File.ReadAllBytesAsync(Folder.PathOf("packed"));
    }

    private IEnumerable<DocumentInput> Find(string path) => new InputFinder([], _ => Options, default).Find([path]);

    /// <summary>Each document's nodes, or its error.</summary>
    private string[] Read(byte[] file) => [.. Find(Folder.Write("read", file)).Select(Outcome)];

    private string Outcome(DocumentInput input)
    {
        try
        {
            return Trace(input);
        }
        catch (DocumentFault fault)
        {
            return $"error: {fault.Message}";
        }
    }

    private void AssertFails(byte[] file, string cause) => Assert.Matches($"error: .*({cause})", string.Join('\n', Read(file)));

    private void AssertDamageIsNoticed(byte[] whole, IEnumerable<int> places)
    {
        foreach (var at in places)
        {
            foreach (var value in (byte[])[0, (byte)(whole[at] ^ 1)])
            {
                var outcomes = Read([.. whole[..at], value, .. whole[(at + 1)..]]);
                Assert.True(
                    outcomes.SequenceEqual(All) || outcomes.Any(each => each.StartsWith("error", StringComparison.Ordinal)),
                    $"With {value} at {at}: {string.Join(' ', outcomes)}"
                );
            }
        }
    }
}
