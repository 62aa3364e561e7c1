using System.Globalization;
using XPathSql.Translator.Patterns;
using XPathSql.Translator.Sql;
using XPathSql.Translator.Unicode;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Dialects;

/// <summary>
/// Runs a regular expression on PostgreSQL. It uses the server's engine where that is sure to give XPath's answer, and the
/// store's slower function <c>match</c> otherwise.
/// </summary>
internal sealed class PostgresPatterns(PostgresFunctions functions, Pattern pattern)
{
    private const int MostGroups = 9;

    /// <summary>All character sets share one sorted array, in which each has a range of this many numbers.</summary>
    private const long Stretch = 1 << 21;

    public SqlExpr Matches(SqlExpr text) =>
        PosixPattern.Write(pattern, []) is { } posix
            ? new SqlBinary("~", new SqlCollate(text, "C"), Parameter(posix))
            : Interpreted(text, new SqlNull(SqlType.Text)).IsNotNull();

    public SqlExpr Replace(SqlExpr text, SqlExpr replacement)
    {
        if (replacement is SqlString constant && Native(text, pattern.Pieces(constant.Value)) is { } native)
            return native;
        if (pattern.IsQuoted)
            replacement = Fn("replace", Fn("replace", replacement, Text(@"\"), Text(@"\\")), Text("$"), Text(@"\$"));
        return PosixPattern.Write(pattern, []) is null
            ? Interpreted(text, replacement)
            : functions.Let(text, x => If(Matches(x), Interpreted(x, replacement), x));
    }

    private static SqlScalar Array(IEnumerable<long> numbers) =>
        new(
            Select(
                new SqlCast(
                    Parameter($"{{{string.Join(',', numbers.Select(each => each.ToString(CultureInfo.InvariantCulture)))}}}"),
                    SqlType.Integers
                )
            )
        );

    private SqlCall? Native(SqlExpr text, List<object> pieces)
    {
        List<int> groups = [.. pieces.OfType<int>().Where(group => group > 0).Distinct().Order()];
        if (
            groups.Count > MostGroups
            || PosixPattern.Write(pattern, groups) is not { } posix
            || !PosixPattern.MatchesAlike(pattern, groups)
        )
            return null;
        var written = pieces.Select(piece =>
            piece switch
            {
                0 => @"\&",
                int group => $@"\{groups.IndexOf(group) + 1}",
                _ => ((string)piece).Replace(@"\", @"\\", StringComparison.Ordinal),
            }
        );
        return Fn("regexp_replace", new SqlCollate(text, "C"), Parameter(posix), Parameter(string.Concat(written)), Text("g"));
    }

    private SqlCall Interpreted(SqlExpr text, SqlExpr replacement)
    {
        var program = pattern.Program;
        var pairs = pattern is { HasBackReference: true, IgnoresCase: true }
            ? CaseMapping.Variants.SelectMany(each => each, (each, other) => (each.Key * Stretch) + other).Order().AsEnumerable()
            : [];
        return Fn(
            functions.FromFormat2("match", "this regular expression"),
            text,
            replacement,
            Array(program.Code.SelectMany(each => new long[] { (int)each.Op, each.A, each.B, each.C })),
            Array(program.Sets.SelectMany((set, index) => set.Bounds.Select(bound => (index * Stretch) + bound))),
            Array(pairs),
            pattern.Groups,
            program.Slots,
            program.Marks
        );
    }
}
