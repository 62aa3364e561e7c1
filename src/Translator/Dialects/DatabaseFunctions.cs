using XPathSql.Translator.Lowering;
using XPathSql.Translator.Sql;

namespace XPathSql.Translator.Dialects;

/// <summary>
/// XPath's operations on numbers and strings, as each database must spell them to get XPath's answer. Numbers passed
/// in are floating-point, with NULL for NaN, and strings are never NULL. No operand is written twice unless it is trivial.
/// </summary>
internal abstract class DatabaseFunctions
{
    public abstract SqlExpr Arithmetic(Operator op, SqlExpr left, SqlExpr right);

    public abstract SqlExpr Round(SqlExpr number);

    public abstract SqlExpr ToNumber(SqlExpr text);

    /// <summary>The number that is stored with a node, down to the sign of a zero.</summary>
    public virtual SqlExpr StoredNumber(Node node) => node[Field.Number];

    public abstract SqlExpr ToText(SqlExpr number);

    /// <summary>The position of the first occurrence, from 1; 0 when there is none.</summary>
    public abstract SqlExpr Find(SqlExpr text, SqlExpr part);

    public abstract SqlExpr StartsWith(SqlExpr text, SqlExpr part);

    public abstract SqlExpr Before(SqlExpr text, SqlExpr part);

    public abstract SqlExpr After(SqlExpr text, SqlExpr part);

    /// <summary>The characters from one position, and fewer than <paramref name="length"/> beyond it. Both are whole.</summary>
    public abstract SqlExpr Substring(SqlExpr text, SqlExpr start, SqlExpr? length);

    /// <summary>The second of each pair of spaces becomes a mark that XML forbids, and goes, with any space after it.</summary>
    public virtual SqlExpr NormalizeSpace(SqlExpr text)
    {
        var (space, mark, nothing) = (Terms.Text(" "), Character(1), Terms.Text(""));
        var marked = Terms.Fn("replace", Spaces(Trim(text)), Terms.Text("  "), Terms.Concat(space, mark));
        return Terms.Fn("replace", Terms.Fn("replace", marked, Terms.Concat(mark, space), nothing), mark, nothing);
    }

    public abstract SqlExpr Translate(SqlExpr text, SqlExpr from, SqlExpr to);

    public abstract SqlExpr FoldCase(SqlExpr text);

    public abstract SqlExpr Glob(SqlExpr text, string pattern);

    /// <summary>The rows of a string split at each white-space character. Some may be empty.</summary>
    public abstract SqlCall Split(SqlExpr text);

    /// <summary>The rows of what <see cref="Collect"/> made.</summary>
    public abstract SqlCall Expand(SqlExpr collection);

    /// <summary>The item at a position, from 1, of what <see cref="Collect"/> made; NULL where there is none.</summary>
    public abstract SqlExpr Pick(SqlExpr collection, SqlExpr position);

    /// <summary>An aggregate that keeps integers in the order read.</summary>
    public abstract SqlExpr Collect(SqlExpr integer);

    /// <summary>An aggregate that adds in the order read.</summary>
    public abstract SqlExpr Sum(SqlExpr number);

    /// <summary>An aggregate that joins in the order read, NULL for no rows.</summary>
    public abstract SqlExpr Join(SqlExpr text, SqlExpr separator);

    public abstract SqlExpr Character(int code);

    /// <summary>Text that is a 64-bit integer written plainly, as that integer, which a double might not hold.</summary>
    public abstract SqlExpr ToInteger(SqlExpr text, SqlExpr otherwise);

    public abstract SqlExpr Trim(SqlExpr text);

    /// <summary>The text with every white-space character made a space.</summary>
    protected SqlExpr Spaces(SqlExpr text) =>
        "\t\n\r".Aggregate(text, (done, space) => Terms.Fn("replace", done, Character(space), Terms.Text(" ")));
}
