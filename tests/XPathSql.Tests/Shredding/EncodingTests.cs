using System.Text;

namespace XPathSql.Tests.Shredding;

public sealed class EncodingTests : ShreddingTest
{
    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16le")]
    [InlineData("utf-16be")]
    [InlineData("utf-32le")]
    [InlineData("utf-32be")]
    public void Unicode_is_recognised_with_or_without_a_mark_or_a_declaration(string name)
    {
        var text = Repeat("é😀x", 20_000);
        var declaration = $"<?xml version='1.0' encoding='{name.TrimEnd('l', 'b', 'e')}'?>\r\n";
        foreach (var start in new[] { "", "\uFEFF", declaration, "\uFEFF" + declaration })
            Assert.Equal($"<r[{text}]>", Trace(Input(Encoding.GetEncoding(name).GetBytes($"{start}<r>{text}</r>"))));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("windows-1252", "80 35", "€5")]
    [InlineData("Cp1252", "93 E9 94", "“é”")]
    [InlineData("ISO-8859-1", "E9 A4", "é¤")]
    [InlineData("ISO8859_15", "E9 A4", "é€")]
    [InlineData("latin-1", "FC", "ü")]
    [InlineData("ISO-8859-2", "B3", "ł")]
    [InlineData("windows-1251", "E4 E0", "да")]
    [InlineData("KOI8-R", "C4 C1", "да")]
    [InlineData("Shift_JIS", "93 FA 96 7B", "日本")]
    [InlineData("EUC-KR", "C7 D1 B1 DB", "한글")]
    [InlineData("EUC-KR", "B4 D3 81 41 8C 63", "닒갂똠")]
    [InlineData("GB2312", "D6 D0 CE C4", "中文")]
    [InlineData("ISO-8859-7", "A1 E1 A2 A4", "‘α’€")]
    [InlineData("EUC-JP", "8F B0 A1 A4 A2 8E B1", "丂あｱ")]
    [InlineData("Shift_JIS", "EE E0", "髙")]
    [InlineData("Big5-HKSCS", "9D EF 9D CF 88 62", "嘅嘢Ê̄")]
    [InlineData("GBK", "D7 B4 CC AC", "状态")]
    [InlineData("gb18030", "94 39 FC 36 80", "😀€")]
    [InlineData("ISO-2022-JP", "1B 24 42 24 22 1B 28 4A 5C 1B 28 42 5C", "あ¥\\")]
    [InlineData("windows-1250", "54 CC 8E 4B 4F", "TĚŽKO")]
    [InlineData("UTF8", "C3 A9", "é")]
    public void A_code_page_is_taken_from_the_declaration_or_the_option(string name, string hex, string text)
    {
        Assert.Equal($"<r[{text}]>", Trace(Input(Document(name, hex))));
        Options = Options with { EncodingName = name };
        Assert.Equal($"<r[{text}]>", Trace(Input(Document(null, hex))));
        Assert.Equal($"<r[{text}]>", Trace(Input(Document("us-ascii", hex))));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData(null, "61 E9 62", "declares no other encoding")]
    [InlineData("UTF-8", "61 E9 62", "declared encoding, UTF-8")]
    [InlineData("UTF-8", "61 ED A0 80", "declared encoding, UTF-8")]
    [InlineData("us-ascii", "61 E9", "declared encoding, us-ascii")]
    [InlineData("Shift_JIS", "61 93 20", "declared encoding, Shift_JIS")]
    [InlineData("ISO-8859-3", "61 A5", "declared encoding, ISO-8859-3")]
    [InlineData("ISO-8859-1", "61 C3 A9", "look like UTF-8")]
    [InlineData("windows-1252", "61 E2 82 AC", "look like UTF-8")]
    public void Bytes_that_would_be_garbled_are_refused_at_their_place(string? declared, string hex, string cause)
    {
        var fault = Refusal(Input(Document(declared, hex)), cause, "LoadOptions.EncodingName");
        Assert.Equal((2, 5), (fault.Line, fault.Column));
    }

    [Fact]
    public void A_sequence_that_a_buffer_cuts_in_two_is_read_whole() =>
        Assert.Equal($"<r[{Repeat("丂あa", 40_000)}]>", Trace(Input(Document("EUC-JP", Repeat("8F B0 A1 A4 A2 61 ", 40_000)))));

    [Fact]
    public void Bytes_far_into_a_file_are_checked_too()
    {
        var start = Repeat("<a/>\n", 30_000);
        Assert.Equal(30_001, Refusal(Input(Encoding.Latin1.GetBytes($"<r>{start}é</r>")), "LoadOptions.EncodingName").Line);
        Assert.Equal(30_001, Refusal(Input($"<?xml version='1.0' encoding='latin1'?><r>{start}é{start}</r>"), "UTF-8").Line);
    }

    [Theory]
    [InlineData("utf-8", "é")]
    [InlineData("iso-8859-1", "Ã©")]
    public void The_option_settles_an_ambiguous_file(string name, string text)
    {
        Options = Options with { EncodingName = name };
        Assert.Equal($"<r[{text}]>", Trace(Input(Document("ISO-8859-1", "C3 A9"))));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void A_code_page_forced_on_UTF8_is_obeyed_with_a_warning()
    {
        Options = Options with { EncodingName = "windows-1252" };
        Assert.Equal("<r[Ã©]>", Trace(Input("<r>é</r>")));
        AssertOneWarning("look like UTF-8");
        Assert.Equal("<r[é]>", Trace(Input("\uFEFF<r>é</r>")));
    }

    [Fact]
    public void Latin1_that_is_only_partly_valid_UTF8_is_Latin1() =>
        Assert.Equal("<r[Ã©é]>", Trace(Input(Document("ISO-8859-1", "C3 A9 E9"))));

    [Fact]
    public void Latin1_is_not_read_as_its_Windows_cousin()
    {
        Assert.Equal("<r[\u0080]>", Trace(Input(Document("ISO-8859-1", "80"))));
        AssertOneWarning("LoadOptions.EncodingName = windows-1252");
    }

    [Fact]
    public void A_byte_order_mark_outranks_the_declaration_with_a_warning()
    {
        Assert.Equal("<r[é]>", Trace(Input(Encoding.Unicode.GetBytes("\uFEFF<?xml version='1.0' encoding='UTF-8'?><r>é</r>"))));
        AssertOneWarning("utf-16");
    }

    [Fact]
    public void An_impossible_or_unknown_encoding_is_refused()
    {
        Refusal(Input(Document("UTF-16", "61")), "UTF-16", "LoadOptions.EncodingName = utf-8");
        Refusal(Input(Document("klingon", "61")), "klingon", "LoadOptions.EncodingName");
        Refusal(Input([.. Encoding.Unicode.GetBytes("<r>"), 0x00, 0xD8, .. Encoding.Unicode.GetBytes("</r>")]), "utf-16");
        Options = Options with { EncodingName = "klingon" };
        Refusal(Input("<r/>"), "klingon", "LoadOptions.EncodingName");
    }

    private static byte[] Document(string? declared, string hex) =>
        [
            .. Encoding.ASCII.GetBytes(declared is null ? "\n<r>" : $"<?xml version='1.0' encoding='{declared}'?>\n<r>"),
            .. Convert.FromHexString(hex.Replace(" ", "", StringComparison.Ordinal)),
            .. "</r>"u8,
        ];
}
