using System.Globalization;
using System.Text;
using XPathSql.Tests.Generators;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Shredding;

/// <summary>
/// Seeded mutations of this project's own samples. XPATHSQL_TEST_MUTATIONS says how many each test tries, and XPATHSQL_TEST_SEED
/// which.
/// </summary>
public class FuzzTests
{
    private static readonly string[] Documents =
    [
        """
            <?xml version="1.0" encoding="utf-8" standalone="no"?><!--c--><?p i?>
            <!DOCTYPE r PUBLIC "-//p" "r.dtd" [<!ENTITY % p "<!ENTITY e 'x&#60;a/>'>">%p;
            <!ELEMENT r (a|(b,c)*)+><!NOTATION n SYSTEM "n">
            <!ATTLIST a id ID #IMPLIED k (x|y) "x" xmlns:q CDATA #FIXED "urn:q"
            xml:space (preserve) #IMPLIED><!ENTITY t "&#233;&amp;">]>
            <r xmlns="urn:r"><a id="i" q:t="&t;">&e;<![CDATA[<&]]></a><a xml:space="preserve"> </a></r>
            """,
        "\n<?xml version='1.0' encoding='Shift_JIS'?><r><a b='&#55357;&#56832;&#x0E;'>& &eacute;\a</a><p:a p:b='q:c'/><a",
        "<?xml version='1.0'?><!DOCTYPE a [ ]><a>1</a>\n<?xml version='1.0' encoding='iso-2022-jp'?>"
            + "<a xmlns:p='u'><p:a/>\u001B$B$\"\u001B(B</a><a/>",
        .. Directory.GetFiles(Repository.PathOf("samples"), "*.xml").Order().Select(File.ReadAllText),
    ];

    private static readonly string[] Pieces =
    [
        .. "<>&;\"'[]%#!?/-=:| ()*,.$@\r\n\0é".Select(each => $"{each}"),
        .. (string[])
            [
                "<!--",
                "-->",
                "]]>",
                "<![INCLUDE[",
                "<![CDATA[",
                "<?xml ",
                "?>",
                "xmlns",
                "xml",
                "xmlns:",
                "&#",
                "&#13;",
                "&#xD800;",
                "<a>",
                "</a>",
                "::",
                "😀",
                "1e9",
            ],
    ];

    private readonly Random random = new(int.Parse(Settings.Text("XPATHSQL_TEST_SEED") ?? "1", CultureInfo.InvariantCulture));

    private static int Mutations => Settings.Number("XPATHSQL_TEST_MUTATIONS") ?? FullRun.Size(quick: 300, full: 3000);

    [Fact]
    public async Task Whatever_loads_exports_and_loads_again()
    {
        await using var connection = new Microsoft.Data.Sqlite.SqliteConnection("Data Source=:memory:");
        await connection.OpenAsync();
        var loaded = 0L;
        for (var round = 0; round < Mutations; round++)
        {
            var store = await XmlStore.OpenOrCreateAsync(connection);
            var bytes = Encoding.UTF8.GetBytes(Mutated(Documents));
            if (bytes.Length > 0 && random.Next(8) == 0)
                bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            var split = random.Next(4);
            LoadOptions options = new()
            {
                Recover = random.Next(3) > 0,
                Concatenated = split == 0,
                SplitAt = split == 1 ? "a" : null,
            };

            var failure = await Record.ExceptionAsync(() =>
                RoundTripAsync(store, bytes, options).WaitAsync(TimeSpan.FromMinutes(1))
            );

            if (failure is not null)
                Assert.Fail($"Mutation {round}, {options}:\n{Encoding.UTF8.GetString(bytes)}\n{failure}");
            await (round % 200 == 199 ? store.DropAsync() : Task.CompletedTask);
        }

        Assert.InRange(loaded, Mutations / 10, long.MaxValue);

        async Task RoundTripAsync(XmlStore store, byte[] bytes, LoadOptions options)
        {
            if ((await store.LoadDocumentsAsync(new[] { new NamedXml("d", bytes) }.ToAsyncEnumerable(), options)).Loaded == 0)
                return;
            foreach (var document in store.ListDocuments())
            {
                using StringWriter first = new(),
                    second = new();
                store.Export(document.Name, first);
                await store.LoadXmlAsync(first.ToString(), "again");
                store.Export("again", second);
                Assert.Equal(first.ToString(), second.ToString());
                store.RemoveAll([document.Name, "again"]);
                loaded++;
            }
        }
    }

    [Fact]
    public async Task Any_expression_is_answered_or_refused()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var (store, sample) = (await database.StoreAsync(), GeneratedStore.Sample(stores: 1, expressions: 300).Single());
        await store.LoadXmlAsync(sample.Documents[0], "d");
        var (expressions, answered) = (sample.Expressions.ToArray(), 0);
        for (var round = 0; round < Mutations; round++)
        {
            var xpath = Mutated(expressions);

            var failure = await Record.ExceptionAsync(() =>
                store.CountAsync(
                    xpath,
                    sample.Variables,
                    options: new() { Namespaces = GeneratedStore.Namespaces, Timeout = TimeSpan.FromMinutes(1) }
                )
            );

            if (failure is not (null or ExpressionException))
                Assert.Fail($"Mutation {round}:\n{xpath}\n{failure}");
            answered += failure is null ? 1 : 0;
        }

        Assert.InRange(answered, Mutations / 50, Mutations - 1);
    }

    private string Mutated(string[] samples)
    {
        var text = samples[random.Next(samples.Length)];
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            var (at, other) = (random.Next(text.Length + 1), samples[random.Next(samples.Length)]);
            var (end, from) = (Math.Min(text.Length, at + random.Next(12)), random.Next(other.Length));
            text = random.Next(12) switch
            {
                0 => text[..at],
                < 4 => text[..at] + text[end..],
                < 6 => text[..end] + text[at..],
                < 8 => text.Insert(at, other[from..Math.Min(other.Length, from + random.Next(40))]),
                _ => text.Insert(at, Pieces[random.Next(Pieces.Length)]),
            };
        }

        return text;
    }
}
