using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Backend;

/// <summary>A trimmed text that may be an <c>xs:date</c> or <c>xs:dateTime</c>, with the suffix that would be its zone.</summary>
internal sealed record DateText(SqlExpr Text, SqlExpr Zone, bool HasTime)
{
    public SqlExpr Day => Fn("substr", Text, 1, 10);

    /// <summary>The fraction of a second with its point, or the empty string. On PostgreSQL the text must be valid.</summary>
    public SqlExpr Fraction => Fn("substr", Text, 20, Fn("length", Text) - Fn("length", Zone) - 19);
}
