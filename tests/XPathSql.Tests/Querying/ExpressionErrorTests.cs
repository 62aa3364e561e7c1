using CsCheck;
using XPathSql.Tests.Generators;
using XPathSql.Tests.Oracle;

namespace XPathSql.Tests.Querying;

public class ExpressionErrorTests
{
    [Theory]
    [InlineData("//a[@b=1", "expected ']' at column 9")]
    [InlineData("", "expected an expression at column 1")]
    [InlineData("/a/", "expected a name or a node test at column 4")]
    [InlineData("a b", "expected an operator or the end at column 3")]
    [InlineData("'😀' #", "unexpected character '#' at column 5")]
    [InlineData("a[\n  'x]", "expected a closing ' for the string that starts at line 2, column 3")]
    [InlineData("a[.=“x”]", "unexpected character '“' at column 5; use straight quotes, ' or \"")]
    [InlineData("decendant::a", "unknown axis 'decendant' at column 1; did you mean descendant?")]
    [InlineData("cuont(a)", "unknown function cuont() at column 1; did you mean count()?")]
    [InlineData("count(1)", "count() needs a node-set but is given a number at column 7")]
    [InlineData("a | 'b'", "'|' needs a node-set but is given a string at column 5")]
    [InlineData("1 + substring(a)", "substring() takes 2 or 3 arguments but is given 1 at column 5")]
    [InlineData("//p:a", "the prefix 'p' is not bound at column 3; bind it with QueryOptions.Namespaces[p]")]
    [InlineData("a[$v]", "the variable $v is not bound at column 3; bind it with variables[v]")]
    [InlineData("'a\0'", "U+0000 is not an XML character at column 3")]
    public void An_error_says_what_was_expected_and_where(string xpath, string message) =>
        Assert.Equal(message, Assert.Throws<ExpressionException>(() => XmlStore.TranslateFor(SqlDialect.Sqlite, xpath)).Message);

    [Theory]
    [InlineData("for $x in //a return $x", "'for'")]
    [InlineData("//a[some $x in b satisfies $x]", "'some'")]
    [InlineData("if (a) then b else c", "'if'")]
    [InlineData("a[@b eq 1]", "'eq'")]
    [InlineData("a except b", "'except'")]
    [InlineData("a[position() = 1 to 3]", "'to'")]
    [InlineData("matches(a, 'x')", "matches()")]
    [InlineData("a[ends-with(., 'x')]", "ends-with()")]
    [InlineData("a/string()", "function call as a step")]
    [InlineData("a/(b | c)", "bracketed expression as a step")]
    [InlineData("a[. = ('x', 'y')]", "sequence")]
    [InlineData("//element()", "element()")]
    [InlineData("1e3", "exponent")]
    [InlineData("a (: why :)", "comment")]
    [InlineData("//*:a", "*:name")]
    public void A_construct_of_XPath_2_is_named_as_such(string xpath, string named)
    {
        var error = Assert.Throws<ExpressionException>(() =>
            XmlStore.TranslateFor(SqlDialect.Sqlite, xpath, options: new() { Strict = true })
        );
        Assert.Contains("XPath 2.0", error.Reason, StringComparison.Ordinal);
        Assert.Contains(named, error.Reason, StringComparison.Ordinal);
    }

    /// <summary>
    /// Valid expressions with pieces cut out, repeated or put in: the oracle's parser says which are still valid.
    /// </summary>
    [Fact]
    public void Any_text_is_translated_or_gets_an_error_with_a_position()
    {
        string[] pieces =
        [
            "/",
            "//",
            "[",
            "]",
            "(",
            ")",
            "'",
            "\"",
            "::",
            ":",
            "*",
            "@",
            ".",
            "..",
            "$",
            "|",
            "-",
            ",",
            " or ",
            "1",
            "a",
            "é",
            "\0",
            "\ud800",
            "!",
            "{",
        ];
        var random = new PCG(1, 7);
        var document = OracleDocument.Parse("<a/>");
        var (accepted, refused) = (0, 0);
        foreach (var sample in GeneratedStore.Sample(stores: 40, expressions: 25, seed: 7))
        {
            foreach (var text in sample.Expressions.SelectMany(valid => Enumerable.Range(0, 8).Select(_ => Mutate(valid))))
            {
                try
                {
                    var store = new XmlStoreOptions
                    {
                        Schema = XmlStore.SchemaNames[(int)random.Next((uint)XmlStore.SchemaNames.Count)],
                    };
                    var options = new QueryOptions { Strict = true, Namespaces = GeneratedStore.Namespaces };
                    Assert.NotEmpty(
                        XmlStore.TranslateFor((SqlDialect)random.Next(2), text, sample.Variables, store, options).Text
                    );
                    document.Evaluate(text, GeneratedStore.Namespaces, sample.Variables);
                    accepted++;
                }
                catch (ExpressionException error)
                {
                    Assert.InRange(error.Offset, 0, text.Length);
                    refused++;
                }
            }
        }

        Assert.True(accepted > 500 && refused > 500, $"{accepted} accepted, {refused} refused");

        string Mutate(string text)
        {
            var at = (int)random.Next((uint)text.Length);
            var length = Math.Min((int)random.Next(4), text.Length - at);
            return random.Next(3) switch
            {
                0 => text.Remove(at, length),
                1 => text.Insert(at, text.Substring(at, length)),
                _ => text.Insert(at, pieces[random.Next((uint)pieces.Length)]),
            };
        }
    }
}
