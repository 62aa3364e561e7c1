using XPathSql.Translator.Sql;

namespace XPathSql.Translator.Backend;

/// <summary>
/// XPath's operations on numbers and strings, in the SQL that gives XPath's answer on one database. Numbers are floating-point,
/// with NULL for NaN, and strings are never NULL. Only a trivial operand is ever written twice.
/// </summary>
internal abstract class DatabaseFunctions(PlanScope scope)
{
    public abstract SchemaForms Forms { get; }

    protected PlanScope Scope => scope;

    public abstract SqlExpr Arithmetic(Operator op, SqlExpr left, SqlExpr right);

    public abstract SqlExpr Round(SqlExpr number);

    public abstract SqlExpr ToNumber(SqlExpr text);

    /// <summary>The number that is stored with a node, with the right sign if it is zero.</summary>
    public virtual SqlExpr StoredNumber(Node node) => node[Field.Number];

    public abstract SqlExpr ToText(SqlExpr number);

    /// <summary>The position of the first occurrence, from 1; 0 when there is none.</summary>
    public abstract SqlExpr Find(SqlExpr text, SqlExpr part);

    public abstract SqlExpr StartsWith(SqlExpr text, SqlExpr part);

    public abstract SqlExpr Before(SqlExpr text, SqlExpr part);

    public abstract SqlExpr After(SqlExpr text, SqlExpr part);

    /// <summary>The characters from <paramref name="start"/> on, up to a length. Both numbers are already rounded.</summary>
    public abstract SqlExpr Substring(SqlExpr text, SqlExpr start, SqlExpr? length);

    /// <summary>
    /// Collapses spaces by marking the second of each pair with a character that XML forbids, then deleting the marks.
    /// </summary>
    public virtual SqlExpr NormalizeSpace(SqlExpr text)
    {
        var (space, mark, nothing) = (Terms.Text(" "), Character(1), Terms.Text(""));
        var marked = Terms.Fn("replace", Spaces(Trim(text)), Terms.Text("  "), Terms.Concat(space, mark));
        return Terms.Fn("replace", Terms.Fn("replace", marked, Terms.Concat(mark, space), nothing), mark, nothing);
    }

    public abstract SqlExpr Translate(SqlExpr text, SqlExpr from, SqlExpr to);

    public abstract SqlExpr FoldCase(SqlExpr text);

    public abstract SqlExpr EndsWith(SqlExpr text, SqlExpr part);

    public abstract SqlExpr ChangeCase(SqlExpr text, bool toUpper);

    public abstract SqlExpr Matches(SqlExpr text, SqlExpr pattern, SqlExpr flags);

    public abstract SqlExpr Replace(SqlExpr text, SqlExpr pattern, SqlExpr flags, SqlExpr replacement);

    public abstract SqlExpr Glob(SqlExpr text, string pattern);

    /// <summary>The rows of a string split at each white-space character. Some may be empty.</summary>
    public abstract SqlCall Split(SqlExpr text);

    /// <summary>The rows of what <see cref="Collect"/> made.</summary>
    public abstract SqlCall Expand(SqlExpr collection);

    /// <summary>The rows of the text of a JSON array of strings.</summary>
    public abstract SqlCall Strings(SqlExpr json);

    /// <summary>The item at a position, from 1, of what <see cref="Collect"/> made; NULL where there is none.</summary>
    public abstract SqlExpr Pick(SqlExpr collection, SqlExpr position);

    /// <summary>An aggregate that keeps integers in the order read.</summary>
    public abstract SqlExpr Collect(SqlExpr integer);

    /// <summary>An aggregate that adds in the order read.</summary>
    public abstract SqlExpr Sum(SqlExpr number);

    /// <summary>An aggregate that concatenates in the order read. It is NULL for no rows.</summary>
    public abstract SqlExpr Join(SqlExpr text, SqlExpr separator);

    public abstract SqlExpr Character(int code);

    /// <summary>The code point of a text's first character.</summary>
    public abstract SqlExpr Code(SqlExpr text);

    public abstract SqlExpr JoinBytes(SqlExpr first, SqlExpr second);

    /// <summary>Applies <paramref name="extreme"/>, a <c>min()</c> or <c>max()</c>, to byte strings.</summary>
    public abstract SqlExpr ExtremeBytes(SqlExpr bytes, Func<SqlExpr, SqlExpr> extreme);

    /// <summary>Turns a comma-separated list of integers into a collection like that of <see cref="Collect"/>.</summary>
    public abstract SqlExpr Integers(SqlExpr text);

    /// <summary>The condition that a key is in what <see cref="Collect"/> made.</summary>
    public abstract SqlExpr IsListed(SqlExpr key, SqlExpr collection);

    /// <summary>The condition that a key is in a large subquery, which the database should hash once.</summary>
    public abstract SqlExpr IsMember(SqlExpr key, SqlQuery set);

    /// <summary>An aggregate that makes a JSON object, in which <c>->></c> finds a text by its key.</summary>
    public abstract SqlExpr CollectMap(SqlExpr key, SqlExpr text);

    public abstract SqlExpr Trim(SqlExpr text);

    /// <summary>Like <c>Let</c>, but also names a column, which may become a large expression when its stage is merged.</summary>
    public SqlExpr Once(SqlExpr value, Func<SqlExpr, SqlExpr> body) =>
        Let(value is SqlColumn ? Terms.Fn("coalesce", value, new SqlNull(SqlType.Real)) : value, body);

    public SqlExpr Let(SqlExpr value, Func<SqlExpr, SqlExpr> body) => Let(value, 0, (x, _) => body(x));

    /// <summary>Computes values once in a subquery, for a body that uses them several times.</summary>
    public SqlExpr Let(SqlExpr first, SqlExpr second, Func<SqlExpr, SqlExpr, SqlExpr> body)
    {
        static bool IsTrivial(SqlExpr value) => value is SqlConstant or SqlColumn or SqlCast { Operand: SqlColumn };
        if (IsTrivial(first) && IsTrivial(second))
            return body(first, second);
        var alias = scope.Alias("let");
        List<SqlOutput> named = [];
        SqlExpr Name(SqlExpr value, string name)
        {
            if (IsTrivial(value))
                return value;
            named.Add(new(value, name));
            return new SqlColumn(alias, name);
        }

        return new SqlScalar(
            Terms.Select(
                body(Name(first, "x"), Name(second, "y")),
                new SqlDerived(new SqlSelect(named, []) { Fenced = scope.Dialect.MergesSubqueriesWithoutFrom }, alias)
            )
        );
    }

    /// <summary>The text with every white-space character made a space.</summary>
    protected SqlExpr Spaces(SqlExpr text) =>
        "\t\n\r".Aggregate(text, (done, space) => Terms.Fn("replace", done, Character(space), Terms.Text(" ")));
}
