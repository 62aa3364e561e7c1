using Dapper;

namespace XPathSql.Tests.Support;

public class SupportTests
{
    [Theory]
    [InlineData(Engine.Sqlite, false)]
    [InlineData(Engine.Postgres, false)]
    [InlineData(Engine.Postgres, true)]
    public async Task A_test_database_is_shared_by_its_connections_and_by_no_other_database(Engine engine, bool ownDatabase)
    {
        await using var first = await TestDatabase.CreateAsync(engine, ownDatabase);
        await using var second = await TestDatabase.CreateAsync(engine, ownDatabase);
        await first.Connection.ExecuteAsync("CREATE TABLE t AS SELECT 1 AS n");
        await second.Connection.ExecuteAsync("CREATE TABLE t AS SELECT 2 AS n");

        Assert.Equal(1, await (await first.OpenConnectionAsync()).QuerySingleAsync<int>("SELECT n FROM t"));
    }

    [Fact]
    public void Canonical_XML_keeps_comments_defaults_and_control_characters() =>
        Assert.Equal(
            "<!--c-->\n<r a=\"&#x9;&#xA;\" d=\"x\"><e></e> &lt;&#xD;😀y</r>",
            CanonicalXml.OfText(
                "<!DOCTYPE r [<!ATTLIST r d CDATA 'x'><!ENTITY y 'y'>]> <!--c--><r a='&#9;&#10;'><e/> <![CDATA[<]]>&#13;😀&y;</r>"
            )
        );

    [Fact]
    public void Canonical_XML_of_each_shared_document_is_its_own_canonical_form() =>
        Assert.All(
            SharedFiles.Documents().Select(CanonicalXml.OfFile),
            canonical => Assert.Equal(canonical, CanonicalXml.OfText(canonical))
        );

    [Fact]
    public async Task The_XMark_workload_and_its_document_can_be_read()
    {
        Assert.Equal(9, SharedFiles.Workload().Count(query => query.QuadraticInPeers));
        Assert.Contains("<site>", await File.ReadAllTextAsync(await SharedFiles.XMarkAsync("0.01")), StringComparison.Ordinal);
    }
}
