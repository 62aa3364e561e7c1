using XPathSql.Translator.Backend;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Dialects;

/// <summary>
/// SQLite has IEEE arithmetic, except for division by zero. Some of its functions are slower than the library's, or can differ
/// from XPath in the last digit. A standalone statement uses those, and any other uses the library's.
/// </summary>
internal sealed class SqliteFunctions(PlanScope scope) : DatabaseFunctions(scope)
{
    /// <summary>No string is longer, and older versions of <c>substr</c> take only 32 bits.</summary>
    private const int Longest = 1_000_000_000;
    private const int MostReplacements = 64;

    private bool Standalone => Scope.Target.Standalone;

    public override SchemaForms Forms => new SqliteForms(this, Standalone);

    public override SqlExpr Arithmetic(Operator op, SqlExpr left, SqlExpr right) =>
        op switch
        {
            Operator.Modulo => Fn("mod", left, right),

            // x / 0 is NULL, but pow(0, -1) is the infinity with that zero's sign.
            Operator.Divide when right is not SqlReal { Value: not 0 } => Let(
                left,
                right,
                (x, y) => If(y.Is(0), x * Fn("pow", y, -1), new SqlBinary("/", x, y))
            ),
            _ => Binary(op, left, right),
        };

    public override SqlExpr Round(SqlExpr number) =>
        Let(number, x => If(x - Fn("floor", x) >= new SqlReal(0.5, false), Fn("ceil", x), Fn("floor", x)));

    public override SqlExpr ToNumber(SqlExpr text)
    {
        if (!Standalone)
            return Fn("xpath_number", text);
        static SqlExpr Like(SqlExpr value, string pattern) => new SqlBinary("GLOB", value, Text(pattern));
        return Let(
            Trim(text),
            x =>
                If(
                    All(Like(x, "[0-9.-]*"), Like(x, "*[0-9]*"), Negate(Like(x, "?*[^0-9.]*")), Negate(Like(x, "*.*.*"))),
                    new SqlCast(x, SqlType.Real)
                )
        );
    }

    // A store that was restored from the shell's .dump has 0 where it had -0.
    public override SqlExpr StoredNumber(Node node) =>
        If(All(node[Field.Number].Is(0), Find(node[Field.Value], Text("-")) > 0), new SqlReal(-0.0, false), node[Field.Number]);

    public override SqlExpr ToText(SqlExpr number) =>
        Custom("string() of a number that may not be whole", "xpath_string", number);

    public override SqlExpr Find(SqlExpr text, SqlExpr part) => Fn("instr", text, part);

    public override SqlExpr StartsWith(SqlExpr text, SqlExpr part) =>
        part is SqlString prefix ? Fn("substr", text, 1, XPathString.Length(prefix.Value)).Is(part) : Find(text, part).Is(1);

    public override SqlExpr Before(SqlExpr text, SqlExpr part) => Let(text, x => Fn("substr", x, 1, Find(x, part) - 1));

    public override SqlExpr After(SqlExpr text, SqlExpr part) =>
        Let(text, part, (x, y) => Fn("substr", x, Fn("nullif", Find(x, y), 0) + Fn("length", y)).OrEmpty());

    public override SqlExpr Substring(SqlExpr text, SqlExpr start, SqlExpr? length)
    {
        static SqlExpr Clamp(SqlExpr position) => Fn("min", Fn("max", position, 1), Longest);
        return length is null
            ? Fn("substr", text, Clamp(start)).OrEmpty()
            : Let(start, x => Fn("substr", text, Clamp(x), Fn("max", Clamp(x + length) - Clamp(x), 0)).OrEmpty());
    }

    public override SqlExpr NormalizeSpace(SqlExpr text) =>
        Standalone ? base.NormalizeSpace(text) : Fn("xpath_normalize_space", text);

    public override SqlExpr Translate(SqlExpr text, SqlExpr from, SqlExpr to)
    {
        if (from is SqlString source && to is SqlString target)
        {
            // One replace() for each character works, unless a later one would change what an earlier one wrote.
            var steps = XPathString.Replacements(source.Value, target.Value).Where(step => step.From != step.To).ToList();
            if (
                steps.Count <= (Standalone ? MostReplacements : 2)
                && !steps.Where((step, index) => steps.Skip(index + 1).Any(later => later.From == step.To)).Any()
            )
                return steps.Aggregate(text, (done, step) => Fn("replace", done, Parameter(step.From), Parameter(step.To)));
        }

        return Custom("translate() with computed, overlapping or very long alphabets", "xpath_translate", text, from, to);
    }

    public override SqlExpr FoldCase(SqlExpr text) => Fn("lower", text);

    public override SqlExpr EndsWith(SqlExpr text, SqlExpr part) =>
        part is SqlString { Value: [_, ..] suffix }
            ? Fn("substr", text, -XPathString.Length(suffix)).Is(part)
            : Let(part, y => Fn("substr", text, 0 - Fn("length", y), Fn("length", y)).Is(y));

    public override SqlExpr ChangeCase(SqlExpr text, bool toUpper) =>
        toUpper ? Custom("upper-case()", "xpath_upper_case", text) : Custom("lower-case()", "xpath_lower_case", text);

    public override SqlExpr Matches(SqlExpr text, SqlExpr pattern, SqlExpr flags) =>
        Custom("matches()", "xpath_matches", text, pattern, flags);

    public override SqlExpr Replace(SqlExpr text, SqlExpr pattern, SqlExpr flags, SqlExpr replacement) =>
        Custom("replace()", "xpath_replace", text, pattern, flags, replacement);

    public override SqlExpr Glob(SqlExpr text, string pattern) =>
        new SqlBinary("GLOB", text, Parameter(pattern.Replace("[", "[[]", StringComparison.Ordinal)));

    public override SqlCall Split(SqlExpr text) =>
        Expand(Concat(Text("["), Fn("replace", Fn("json_quote", Spaces(text)), Text(" "), Text("\",\"")), Text("]")));

    public override SqlCall Expand(SqlExpr collection) => Fn("json_each", collection);

    public override SqlCall Strings(SqlExpr json) => Expand(json);

    public override SqlExpr Pick(SqlExpr collection, SqlExpr position) =>
        Let(
            position,
            x =>
                If(
                    All(new SqlBetween(x, 1, Longest), x.Is(Fn("floor", x))),
                    new SqlBinary("->>", collection, new SqlCast(x, SqlType.Integer) - 1)
                )
        );

    public override SqlExpr Collect(SqlExpr integer) => Fn("json_group_array", integer);

    // total() skips NULL, and from SQLite 3.43 corrects its rounding, so it can differ from adding in turn.
    public override SqlExpr Sum(SqlExpr number) =>
        Standalone ? If(Fn("count", number).Is(CountRows), Fn("total", number)) : Fn("xpath_sum", number);

    public override SqlExpr Join(SqlExpr text, SqlExpr separator) => Fn("group_concat", text, separator);

    public override SqlExpr Character(int code) => Fn("char", code);

    public override SqlExpr Code(SqlExpr text) => Fn("unicode", text);

    // This goes through text, which leaves the bytes alone only in a UTF-8 database.
    public override SqlExpr JoinBytes(SqlExpr first, SqlExpr second) => new SqlCast(Concat(first, second), SqlType.Bytes);

    public override SqlExpr ExtremeBytes(SqlExpr bytes, Func<SqlExpr, SqlExpr> extreme) => extreme(bytes);

    public override SqlExpr Integers(SqlExpr text) => Concat(Text("["), text, Text("]"));

    public override SqlExpr IsListed(SqlExpr key, SqlExpr collection)
    {
        SqlRowFunction list = new(Expand(collection), Scope.Alias("listed"));
        return new SqlInQuery(key, Select(list["value"], list));
    }

    // Outside CASE, SQLite would search the whole set after each miss, to tell false from NULL.
    public override SqlExpr IsMember(SqlExpr key, SqlQuery set) => If(new SqlInQuery(key, set), True, False);

    public override SqlExpr CollectMap(SqlExpr key, SqlExpr text) => Fn("json_group_object", key, text);

    public override SqlExpr Trim(SqlExpr text) => Fn("trim", text, Fn("char", 32, 9, 10, 13));

    private SqlCall Custom(string operation, string function, params IReadOnlyList<SqlExpr> arguments)
    {
        if (!Scope.CustomOperations.Contains(operation))
            Scope.CustomOperations.Add(operation);
        return Fn(function, arguments);
    }
}
