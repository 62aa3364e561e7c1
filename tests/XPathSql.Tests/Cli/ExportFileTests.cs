using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Cli;

/// <summary>Files as they are handed over: packed by the usual tools, end to end, or not quite XML.</summary>
public class ExportFileTests
{
    private const string Tree = """
        set -e; mkdir -p in/sub; echo '<!DOCTYPE a SYSTEM "z.dtd"><a>&e;</a>' > in/a.xml; echo '<!ENTITY e "1">' > in/z.dtd
        echo '<a>2</a>' | gzip > in/sub/b.xml.gz; echo 'not XML' > in/sub/c.txt

        """;

    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [FullTheory]
    [InlineData("cat")]
    [InlineData("gzip")]
    [InlineData("bzip2")]
    [InlineData("xz")]
    [InlineData("zstd")]
    public async Task A_tar_file_is_known_by_its_bytes_and_one_that_is_cut_or_damaged_is_an_error(string packer)
    {
        await using var space = await Workspace.CreateAsync();
        (await space.ShellAsync($"{Tree}tar --sort=name -b 1 -cf - in | {Workspace.Require(packer)} > packed")).Expect(0);
        var bytes = await File.ReadAllBytesAsync(space.Folder.PathOf("packed"));

        Assert.Equal(
            ["packed/in/a.xml\t1", "packed/in/sub/b.xml.gz\t2"],
            await space.LinesAsync("query", "-H", "string(/a)", "packed")
        );
        Assert.Equal(
            ["-/in/sub/b.xml.gz\t2"],
            (await space.ShellAsync("cat packed | xpathsql load - --include b.xml && xpathsql query -H 'string(/a)'"))
                .Expect(0)
                .Lines
        );
        foreach (var length in new[] { bytes.Length / 2, packer == "cat" ? bytes.Length - 1024 : bytes.Length - 1 })
        {
            space.Folder.Write("cut", bytes[..length]);
            (await space.RunAsync("query", "/a", "cut")).Expect(1, "cut short");
        }

        bytes[packer == "cat" ? 513 : bytes.Length / 2] ^= 0x10;
        space.Folder.Write("damaged", bytes);
        (await space.RunAsync("query", "/a", "damaged")).Expect(1, "damaged");
    }

    [FullTheory]
    [InlineData("bzip2")]
    [InlineData("xz")]
    [InlineData("zstd")]
    public async Task All_the_streams_of_a_file_are_read_and_the_limit_on_compression_holds(string packer)
    {
        await using var space = await Workspace.CreateAsync();
        var script = $"""
            (echo '<a>1' | {Workspace.Require(packer)}; echo '2</a>' | {packer}) > two
            (echo '<a>'; head -c 3000000 /dev/zero | tr '\0' ' '; echo '</a>') | {packer} > airy
            """;
        (await space.ShellAsync(script)).Expect(0);

        Assert.Equal(["1 2"], await space.LinesAsync("query", "normalize-space()", "two"));
        (await space.RunAsync("load", "airy", "--max-compression-ratio", "10")).Expect(1, "--max-compression-ratio");
    }

    [FullFact]
    public async Task Archives_in_folders_and_archives_are_read_to_a_depth_of_four_under_one_limit()
    {
        await using var space = await Workspace.CreateAsync();
        const string script = """
            mkdir -p in/META-INF all; cd in; echo '<a/>' > a.xml; echo '<b/>' > b.xhtml
            touch mimetype; cp a.xml META-INF/container.xml
            zip -q ../all/book.epub mimetype META-INF/container.xml b.xhtml; zip -q word.docx a.xml b.xhtml
            tar -czf 2.tgz word.docx; zip -q 3.zip 2.tgz; tar -cf ../all/4.tar 3.zip; cd ..; zip -qj 5.zip all/4.tar
            for n in 1 2 3 4; do (echo '<a>'; head -c 900000 /dev/zero | tr '\0' ' '; echo '</a>') | gzip > $n.xml.gz; done
            zip -q airy.zip ?.xml.gz
            """;
        Workspace.Require("zip");
        (await space.ShellAsync(script)).Expect(0);

        Assert.Equal(
            ["all/4.tar/3.zip/2.tgz/word.docx/a.xml\ta", "all/book.epub/META-INF/container.xml\ta", "all/book.epub/b.xhtml\tb"],
            await space.LinesAsync("query", "-H", "name(*)", "all")
        );
        (await space.RunAsync("load", "5.zip")).Expect(1, "inside 4 others");
        (await space.RunAsync("load", "airy.zip", "--max-compression-ratio", "10")).Expect(1, "2 failed");
    }

    [FullTheory]
    [MemberData(nameof(Engines))]
    public async Task A_dump_with_long_and_short_records_loads_from_an_archive_with_jobs_and_can_be_resumed(Engine engine)
    {
        await using var space = await Workspace.CreateAsync(engine);
        string Record(int number) => $"<r n='{number}'>{(number % 500 == 1 ? new string('x', 2_500_000) : "a & b")}</r>\n";
        var records = Enumerable.Range(1, 1200).Select(Record).ToList();
        string[] load = ["load", "dump.tar", "--split-at", "r", "--recover", "--jobs", "3", "--skip-existing"];
        space.Folder.Write("d.xml", $"<d>\n{string.Concat(records[..700])}</d>");
        await space.ShellAsync("tar -cf dump.tar d.xml books.xml");
        await space.RunAsync(load);
        space.Folder.Write("d.xml", $"<d>\n{string.Concat(records)}</d>");
        await space.ShellAsync("tar -cf dump.tar d.xml");

        var outcome = (await space.RunAsync(load)).Expect(0, "skipped 700");

        Assert.Single(
            outcome.Errors.Split('\n'),
            line => line.EndsWith("(499 times in 499 documents)", StringComparison.Ordinal)
        );
        Assert.Equal(
            Enumerable.Range(1, 1200).Select(number => $"dump.tar/d.xml#{number}\t{number}"),
            await space.LinesAsync("query", "-H", "string(/r/@n)")
        );
        Assert.Equal(["ok"], await space.LinesAsync("check"));
    }

    [FullFact]
    public async Task Refusals_name_flags_and_a_warning_that_repeats_is_printed_once()
    {
        await using var space = await Workspace.CreateAsync();
        for (var index = 0; index < 30; index++)
            space.Folder.Write($"many/{index:D2}.xml", "<!DOCTYPE a SYSTEM 'absent.dtd'>\n<a>& &</a>");
        space.Folder.Write("names.xml", "<r><a/><b/><c/></r>");

        (await space.RunAsync("load", "many/00.xml")).Expect(1, "--recover would keep it as text");
        (await space.RunAsync("load", "names.xml", "--max-names", "8")).Expect(1, "--max-names");
        (await space.ShellAsync("cat books.xml books.xml | xpathsql load -")).Expect(1, "--concatenated");
        (
            await space.ShellAsync("cat books.xml books.xml | xpathsql load - --concatenated --name b && xpathsql export 'b#2'")
        ).Expect(0);
        var lines = (await space.RunAsync("load", "many", "--recover", "-q")).Expect(0).Errors.TrimEnd().Split('\n');

        Assert.Equal(2, lines.Length);
        Assert.Matches(@"^warning: many/00.xml: The DTD 'absent.dtd' .*--dtd.* \(in 30 documents\)$", lines[0]);
        Assert.Matches(@"^warning: many/00.xml:2:4: .* \(60 times in 30 documents\)$", lines[1]);
    }

    [FullTheory]
    [InlineData(Engine.Sqlite, "CAST(body AS blob)")]
    [InlineData(Engine.Sqlite, "body")]
    [InlineData(Engine.Postgres, "body::xml")]
    [InlineData(Engine.Postgres, "convert_to(body, 'UTF8')")]
    public async Task XML_in_a_column_loads_from_SQL(Engine engine, string column)
    {
        await using var space = await Workspace.CreateAsync(engine);
        await space.SqlAsync(
            "CREATE TABLE mail (id integer, body text); "
                + "INSERT INTO mail VALUES (1, '<m>é {node}</m>'), (2, NULL), (3, '<m>3</m>')"
        );

        (await space.RunAsync("load", "--from-sql", $"SELECT id, {column} FROM mail WHERE '{{node}}' <> '' ORDER BY id")).Expect(
            1,
            "2: Its name or its XML is NULL"
        );

        Assert.Equal(["1\té {node}", "3\t3"], await space.LinesAsync("query", "-H", "string(/m)"));
        (await space.RunAsync("load", "--from-sql", "SELECT body FROM mail")).Expect(2, "two columns");
        (await space.RunAsync("load", "--from-sql", "SELECT 1, 2 FROM nowhere")).Expect(1, "nowhere");
    }
}
