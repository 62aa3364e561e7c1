using System.Text.Json;
using XPathSql.Tests.Generators;
using XPathSql.Tests.Oracle;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Querying;

public class PrintedSqlTests
{
    /// <summary>The system's shell may be as old as 3.40, and has none of the library's functions.</summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_sqlite3_shell_answers_printed_statements_as_the_oracle_does(bool specialized)
    {
        var shell = ExternalProgram.Find("sqlite3");
        Assert.SkipWhen(shell is null && !Settings.IsTrue("CI"), "The sqlite3 shell is not installed.");
        var (compared, tooDeep) = (0, 0);
        foreach (
            var sample in GeneratedStore.Sample(
                stores: Answers.WholeMatrix ? 200 : FullRun.Size(quick: 2, full: 12),
                expressions: 25,
                seed: specialized ? 11u : 12u
            )
        )
        {
            await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
            using var folder = new TempFolder();
            var store = await database.StoreAsync();
            foreach (var (index, xml) in sample.Documents.Index())
                await store.LoadTextAsync($"{index}", xml);
            foreach (var xpath in sample.Expressions.Where(each => sample.Expected(each)[0] is not double))
            {
                var sql = await store.TranslateAsync(
                    xpath,
                    sample.Variables,
                    options: new() { Namespaces = GeneratedStore.Namespaces },
                    translation: new() { InlineValues = true, Specialized = specialized }
                );
                if (sql.CustomOperations.Count > 0)
                    continue;
                var expected = sample
                    .Expected(xpath)
                    .SelectMany(value =>
                        value switch
                        {
                            List<OracleNode> nodes => nodes.Select(node => node.StringValue),
                            bool truth => [truth ? "1" : "0"],
                            _ => [(string)value],
                        }
                    );
                try
                {
                    var output = await ExternalProgram.RunAsync(
                        shell!,
                        "-json",
                        database.Target,
                        $".read {folder.Write("q.sql", sql.Text + ";")}"
                    );
                    var actual =
                        output.Trim().Length == 0
                            ? []
                            : JsonElement.Parse(output).EnumerateArray().Select(row => row.GetProperty("value").ToString());
                    Assert.True(expected.SequenceEqual(actual), $"{sample.With(sample.Documents, xpath)}\n{output}");
                    compared++;
                }
                catch (Exception error) when (error.Message.Contains("parser stack overflow", StringComparison.Ordinal))
                {
                    tooDeep++;
                }
                catch (InvalidOperationException error)
                {
                    Assert.Fail($"{sample.With(sample.Documents, xpath)}\n{error.Message}\n{sql.Text}");
                }
            }
        }

        // Before 3.46 SQLite's parser has a fixed stack, which a few generated expressions overflow.
        Assert.True(
            compared > FullRun.Size(quick: 25, full: 150) && tooDeep < compared / 20,
            $"{compared} compared, {tooDeep} too deep"
        );
    }

    [Theory]
    [InlineData("//a[contains(., 'x') and starts-with(@b, c)][last()]/following::d[2]")]
    [InlineData("sum(//a[. > 1]) div count(//a) + round(/a) mod 2")]
    [InlineData("concat(substring(a, b, c), substring-before(a, b), substring-after(a, b), normalize-space(), count(a))")]
    [InlineData("translate(a, 'ABC', 'abc') = id(b)[lang('en')]")]
    public void Common_operations_need_no_custom_function(string xpath)
    {
        var sql = XmlStore.TranslateFor(SqlDialect.Sqlite, xpath);
        Assert.Empty(sql.CustomOperations);
        Assert.DoesNotContain("xpath_", sql.Text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("string(a div 3)", "string()")]
    [InlineData("translate(a, 'ab', 'ba')", "translate()")]
    public void An_operation_that_needs_one_is_named(string xpath, string operation)
    {
        Assert.StartsWith(
            operation,
            Assert.Single(XmlStore.TranslateFor(SqlDialect.Sqlite, xpath).CustomOperations),
            StringComparison.Ordinal
        );
        Assert.Empty(XmlStore.TranslateFor(SqlDialect.Postgres, xpath).CustomOperations);
    }
}
