using XPathSql.Translator;

namespace XPathSql.Tests;

public class XPathNumberTests
{
    [Theory]
    [InlineData(" 12\n", 12)]
    [InlineData("-.5", -0.5)]
    [InlineData("5.", 5)]
    [InlineData("8.1E-2", double.NaN)]
    [InlineData("+1", double.NaN)]
    [InlineData(".", double.NaN)]
    [InlineData("-", double.NaN)]
    [InlineData("1.2.3", double.NaN)]
    [InlineData("Infinity", double.NaN)]
    public void Parse_follows_the_XPath_grammar(string text, double number) => Assert.Equal(number, XPathNumber.Parse(text));

    [Theory]
    [InlineData(7.52e-11, "0.0000000000752")]
    [InlineData(-1.5e21, "-1500000000000000000000")]
    [InlineData(1234567890123456.5, "1234567890123456.5")]
    [InlineData(-0.0, "0")]
    [InlineData(double.NegativeInfinity, "-Infinity")]
    public void Format_writes_no_exponent(double number, string text) => Assert.Equal(text, XPathNumber.Format(number));
}
