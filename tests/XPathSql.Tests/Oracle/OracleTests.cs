using XPathSql.Tests.Support;

namespace XPathSql.Tests.Oracle;

public class OracleTests
{
    private static readonly OracleDocument Sample = OracleDocument.Parse(
        """
        <!DOCTYPE r [<!ATTLIST a id ID #IMPLIED>]><?t top?>
        <r xmlns:p="urn:p" xml:lang="en-GB"><b xml:id="one" id="plain"/>x<![CDATA[😀]]>y<a
        id="one" p:k="1"/><a xmlns="urn:d" id="two"><c xmlns=""/></a><a id="two"/><!--c--><p:a/><p:a xmlns:p="urn:q"/>z</r>
        """
    );

    [FullFact]
    public void The_oracle_passes_every_conformance_case()
    {
        var cases = SharedFiles.ConformanceCases();
        var failures = new List<string>();
        foreach (var group in cases.GroupBy(each => each.DocumentPath))
        {
            var document = OracleDocument.Load(group.Key);
            failures.AddRange(
                from each in @group
                let answer = Answer(document, each)
                where !each.Expected.Equals(answer)
                select $"{each.Id}: {each.Xpath} gives {answer}, not {each.Expect}"
            );
        }

        Assert.True(failures.Count == 0, string.Join('\n', failures));
        Assert.Equal(2255, cases.Count);
    }

    [Theory]
    [InlineData("string-length(/r/text())", "number 3")]
    [InlineData("substring(/r, 2, 1)", "string 😀")]
    [InlineData("translate('a😀b', '😀ba', '𝒳😀')", "string 𝒳😀")]
    [InlineData("0.0000000000752", "number 0.0000000000752")]
    [InlineData("-1500000000000000000000", "number -1500000000000000000000")]
    [InlineData("concat(-0, number('1e3'), number('Infinity'), number('+1'))", "string 0NaNNaNNaN")]
    [InlineData("concat(round(0.49999999999999994), round(-2.5), round(2.5), 1 div round(-0.5))", "string 0-23-Infinity")]
    [InlineData("id('one two plain')", "/r[1]/b[1] /r[1]/*[name()='a'][2]")]
    [InlineData("/r/a[2] | /r/*[last()]", "/r[1]/a[2] /r[1]/*[name()='p:a'][2]")]
    [InlineData("//c/namespace::*[name() != 'xml']", "/r[1]/*[name()='a'][2]/c[1]/namespace::p")]
    [InlineData("/r/@*/following::*[1]", "/r[1]/b[1]")]
    [InlineData("count(//c[lang('EN')][not(lang('e'))][not(lang(''))])", "number 1")]
    public void The_oracle_follows_the_specification_where_other_evaluators_do_not(string xpath, string expected) =>
        Assert.Equal(expected, string.Join(' ', OracleValue.Describe(Sample.Evaluate(xpath))));

    [Theory]
    [InlineData("//none[count(1)]")]
    [InlineData("true() or unknown()")]
    [InlineData("//none/sideways::a")]
    public void An_error_counts_even_where_it_is_never_evaluated(string xpath) =>
        Assert.Throws<OracleException>(() => Sample.Evaluate(xpath));

    [Fact]
    public void A_path_selects_its_node_and_no_other() =>
        Assert.All(Sample.Nodes, node => Assert.Same(node, Assert.Single(OracleValue.ToNodes(Sample.Evaluate(node.Path)))));

    private static object Answer(OracleDocument document, ConformanceCase each)
    {
        try
        {
            var value = document.Evaluate(
                each.Xpath,
                each.Ns,
                each.Vars.ToDictionary(pair => pair.Key, pair => (object)pair.Value)
            );
            return value is List<OracleNode> nodes ? nodes.Count : value;
        }
        catch (OracleException)
        {
            return ConformanceCase.Error;
        }
    }
}
