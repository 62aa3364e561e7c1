using System.Text;
using XPathSql.Shredder;
using XPathSql.Shredder.Splitting;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Shredding;

public class SplittingTests : ShreddingTest
{
    [Fact]
    public void Documents_end_to_end_have_their_own_prologs_and_one_that_is_broken_fails_alone()
    {
        const string xml = """
            <?xml version="1.0"?><!DOCTYPE g [<!ENTITY e "1">]><g>&e;<g/></g><!--after-->
            <?xml version="1.0"?><g><unfinished>
            <?xml version="1.0"?><!DOCTYPE g [<!ENTITY e "<g>2</g>">]><g><![CDATA[<?xml ?>]]>&e;</g>
            12:00 <h/><!DOCTYPE i><i></i>
            """;
        Refusal(Input(xml), "LoadOptions.Concatenated");
        Options = Options with { Concatenated = true };

        Assert.Equal(
            ["#1 <g[1]<g>>(!after)", "#2 fails at 3:1", "#3 <g[<?xml ?>]<g[2]>>", "#4 <h>", "#5 <i>"],
            Parts(Input(xml))
        );
        AssertOneWarning("Outside the documents, and not stored: 5 characters of text.");
    }

    [Fact]
    public void A_later_document_in_another_encoding_is_not_garbled()
    {
        Options = Options with { Concatenated = true };
        const string latin = "<?xml version='1.0' encoding='iso-8859-1'?><a>é</a>";

        Assert.Equal(
            ["#1 <a[é]>", "#2 <a[é]>", "#3 fails at 1:103"],
            Parts(Input([.. Encoding.Latin1.GetBytes(latin + latin), .. "<?xml version='1.0' encoding='utf-8'?><a>é</a>"u8]))
        );
        Assert.Equal(
            ["#1 <a[é]>", "#2 fails at 1:52"],
            Parts(Input([.. Encoding.Latin1.GetBytes(latin), .. "<?xml version='1.0'?><a>é</a>"u8]))
        );
    }

    [Fact]
    public void Records_have_the_files_namespaces_and_DTD_and_what_is_outside_is_told()
    {
        const string xml = """
            <!DOCTYPE dump [<!ENTITY e "é"><!ATTLIST page kind CDATA "plain">]>
            <dump xmlns="urn:d" xmlns:p='urn:1' version="2"><info>Wiki</info><!-- <page> -->
            <page>&e;<page/></page><group xmlns:p="urn:2"><p:page xmlns=""/></group>
            <page><b></page>
            <page xmlns:p="urn:3"/></dump>
            """;
        Options = Options with { SplitAt = "page" };

        Assert.Equal(
            [
                "#1 <{urn:d}page ns:=urn:d ns:p=urn:1 @kind=plain[é]<{urn:d}page @kind=plain>>",
                "#2 <{urn:2}p:page ns:= ns:p=urn:2>",
                "#3 fails at 4",
                "#4 <{urn:d}page ns:p=urn:3 ns:=urn:d @kind=plain>",
            ],
            Parts(Input(xml)).Select(part => part.StartsWith("#3", StringComparison.Ordinal) ? part.Split(':')[0] : part)
        );
        AssertOneWarning(
            "not stored: 3 elements (dump, info, group), 1 attribute, 4 characters of text, 1 comment or instruction."
        );
    }

    [Theory]
    [InlineData("<d><r/><r/>", false, "#1 <r>|#2 <r>| fails at 1:12")]
    [InlineData("<d><r/><r/>", true, "#1 <r>|#2 <r>")]
    [InlineData("<d><r/><r>a & b", true, "#1 <r>|#2 <r[a & b]>")]
    [InlineData("<d><r/></x><r/></d>", false, "#1 <r>|#2 <r>| fails at 1:8")]
    [InlineData("<d><r/><?php <r/></d>", true, "#1 <r>| fails at 1:8")]
    [InlineData("<d><r/><!-- <r/></d>", true, "#1 <r>| fails at 1:8")]
    [InlineData("<d><r/><r><?x:y /></r><r/></d>", true, "#1 <r>|#2 fails at 1:11")]
    [InlineData("<d><r><![CDATA[</r><r/></d>", true, "#1 fails at 1:7")]
    [InlineData("<d><r><![CDATA[<p>a</p>", true, "#1 <r[<p>a</p>]>")]
    [InlineData("<d><r>1 <2 and more", true, "#1 fails at 1:9")]
    [InlineData("<!DOCTYPE d [<!ENTITY e '<r/>'>]><d>&e;<r/></d>", false, "#1 <r>| fails at 1:37")]
    [InlineData("<!DOCTYPE d [<!ATTLIST d xmlns CDATA #FIXED 'urn:d'>]><d><r/></d>", false, "#1 <{urn:d}r ns:=urn:d>")]
    [InlineData("<!DOCTYPE d [<!ATTLIST r xmlns CDATA 'urn:r'>]><d xmlns='urn:d'><r/></d>", false, "#1 <{urn:r}r ns:=urn:r>")]
    [InlineData("<d><other/></d>", false, " fails at 1:1")]
    [InlineData("<!DOCTYPE d [<!BAD>]><d><r/><r/></d>", false, " fails at 1:14")]
    public void A_fault_of_the_file_is_reported_once_and_spares_its_records(string xml, bool recover, string expected)
    {
        Options = Options with { SplitAt = "r", Recover = recover };

        Assert.Equal(expected.Split('|'), Parts(Input(xml)));
    }

    [Fact]
    public void A_record_inherits_xml_space()
    {
        Options = Options with { SplitAt = "r", StripWhitespace = true };

        Assert.Equal(
            ["#1 <r[ ]>", "#2 <r>"],
            Parts(Input("<d xml:space='preserve'><r> </r><g xml:space='default'><r> </r></g></d>"))
        );
    }

    [Theory]
    [InlineData(100)]
    [InlineData(2000)]
    [InlineData(9000)]
    public void A_packed_file_that_is_cut_gives_the_records_before_the_cut(int records)
    {
        Options = Options with { SplitAt = "r" };
        var whole = Gzip($"<d>\n{Each(records, number => $"<r>{number}</r>\n")}");

        var parts = Parts(Input([.. whole, .. Gzip("<r/></d>")[..10]]));

        Assert.Equal($"#{records} <r[{records - 1}]>", parts[^2]);
        Assert.StartsWith($" fails at {records + 1}:", parts[^1]);
    }

    [FullFact]
    public void A_long_record_is_read_as_it_is_parsed_and_passed_over_if_it_is_not()
    {
        Options = Options with { SplitAt = "r" };
        var record = $"<r>{Repeat("<a>é</a>", 400_000)}</r>";

        var parts = FileSplitter.Split(Input($"<d>{record}{record}<r/>{record}</d>"), Options, default);

        Assert.Equal(
            [(true, 2_400_003), (true, 0), (false, 3), (true, 2_400_003)],
            parts.Select((part, index) => (part.HoldsSource, index == 1 ? 0 : Trace(part).Length)).ToList()
        );
    }

    private List<string> Parts(DocumentInput file) =>
        [
            .. FileSplitter
                .Split(file, Options, default)
                .Select(part =>
                {
                    try
                    {
                        return $"{part.Name[file.Name.Length..]} {Trace(part)}";
                    }
                    catch (DocumentFault fault)
                    {
                        return $"{part.Name[file.Name.Length..]} fails at {fault.Line}:{fault.Column}";
                    }
                }),
        ];
}
