using XPathSql.Translator.Backend;
using XPathSql.Translator.Patterns;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Dialects;

/// <summary>
/// PostgreSQL raises errors where IEEE 754 gives infinity, zero or NaN, so those operations call the functions that
/// every store is created with (sql/postgres/functions.sql).
/// </summary>
internal sealed class PostgresFunctions(PlanScope scope) : DatabaseFunctions(scope)
{
    public override SchemaForms Forms => new PostgresForms(this);

    public override SqlExpr Arithmetic(Operator op, SqlExpr left, SqlExpr right) =>
        StoreFunction(op == Operator.Modulo ? "mod" : $"{op}".ToLowerInvariant(), left, right);

    public override SqlExpr Round(SqlExpr number) => StoreFunction("round", number);

    public override SqlExpr ToNumber(SqlExpr text) => StoreFunction("number", text);

    public override SqlExpr ToText(SqlExpr number) => StoreFunction("string", number);

    public override SqlExpr Find(SqlExpr text, SqlExpr part) => Fn("strpos", text, part);

    public override SqlExpr StartsWith(SqlExpr text, SqlExpr part) => Fn("starts_with", text, part);

    public override SqlExpr Before(SqlExpr text, SqlExpr part) => StoreFunction("before", text, part);

    public override SqlExpr After(SqlExpr text, SqlExpr part) => StoreFunction("after", text, part);

    public override SqlExpr Substring(SqlExpr text, SqlExpr start, SqlExpr? length) =>
        length is null ? StoreFunction("from", text, start) : StoreFunction("substring", text, start, length);

    public override SqlExpr Translate(SqlExpr text, SqlExpr from, SqlExpr to) =>
        from is SqlString source && to is SqlString target && XPathString.Replacements(source.Value, target.Value) is [var only]
            ? Fn("replace", text, Parameter(only.From), Parameter(only.To))
            : Fn("translate", text, from, to);

    public override SqlExpr FoldCase(SqlExpr text) => Fn("lower", new SqlCollate(text, "C"));

    public override SqlExpr EndsWith(SqlExpr text, SqlExpr part) => Let(part, y => Fn("right", text, Fn("length", y)).Is(y));

    public override SqlExpr ChangeCase(SqlExpr text, bool toUpper) =>
        Fn(toUpper ? FromFormat2("upper", "upper-case()") : FromFormat2("lower", "lower-case()"), text);

    public override SqlExpr Matches(SqlExpr text, SqlExpr pattern, SqlExpr flags) => Compiled(pattern, flags).Matches(text);

    public override SqlExpr Replace(SqlExpr text, SqlExpr pattern, SqlExpr flags, SqlExpr replacement) =>
        Compiled(pattern, flags).Replace(text, replacement);

    public override SqlExpr Glob(SqlExpr text, string pattern) =>
        new SqlBinary(
            "LIKE",
            text,
            Parameter(
                string.Concat(
                    pattern.Select(each =>
                        each switch
                        {
                            '*' => "%",
                            '?' => "_",
                            '%' or '_' or '\\' => $"\\{each}",
                            _ => $"{each}",
                        }
                    )
                )
            )
        );

    public override SqlCall Split(SqlExpr text) => Expand(Fn("string_to_array", Spaces(text), Text(" ")));

    public override SqlCall Expand(SqlExpr collection) => Fn("unnest", collection);

    public override SqlCall Strings(SqlExpr json) => Fn("jsonb_array_elements_text", new SqlCast(json, SqlType.Json));

    public override SqlExpr Pick(SqlExpr collection, SqlExpr position) =>
        new SqlSubscript(collection, StoreFunction("position", position));

    public override SqlExpr Collect(SqlExpr integer) => Fn("array_agg", integer);

    public override SqlExpr Sum(SqlExpr number) => StoreFunction("sum", number);

    public override SqlExpr Join(SqlExpr text, SqlExpr separator) => Fn("string_agg", text, separator);

    public override SqlExpr Character(int code) => Fn("chr", code);

    public override SqlExpr Code(SqlExpr text) => Fn("ascii", text);

    public override SqlExpr JoinBytes(SqlExpr first, SqlExpr second) => Concat(first, second);

    // Before version 18 these aggregates do not take bytea.
    public override SqlExpr ExtremeBytes(SqlExpr bytes, Func<SqlExpr, SqlExpr> extreme) =>
        Fn("decode", extreme(new SqlCollate(Fn("encode", bytes, Text("hex")), "C")), Text("hex"));

    public override SqlExpr Integers(SqlExpr text) => new SqlCast(Fn("string_to_array", text, Text(",")), SqlType.Integers);

    public override SqlExpr IsListed(SqlExpr key, SqlExpr collection) => key.Is(Fn("ANY", collection));

    public override SqlExpr IsMember(SqlExpr key, SqlQuery set) => new SqlIs(new SqlInQuery(key, set), "TRUE");

    public override SqlExpr CollectMap(SqlExpr key, SqlExpr text) => Fn("jsonb_object_agg", key, text);

    public override SqlExpr Trim(SqlExpr text) =>
        Fn("btrim", text, Concat(Text(" "), Character(9), Character(10), Character(13)));

    /// <summary>The name of a function that format 2 added. The error for an older store names the XPath feature.</summary>
    public string FromFormat2(string function, string feature) =>
        Scope.Target.Format >= 2 || Scope.Target.IsForAnyStore
            ? Scope.Name(function)
            : throw new ExpressionFault(
                $"on PostgreSQL {feature} needs a store of format 2",
                default,
                $"run {ApiName.Of("XmlStore.UpgradeAsync")}"
            );

    private PostgresPatterns Compiled(SqlExpr pattern, SqlExpr flags) =>
        new(this, Pattern.Of(((SqlString)pattern).Value, ((SqlString)flags).Value));

    private SqlCall StoreFunction(string function, params IReadOnlyList<SqlExpr> arguments) =>
        Fn(Scope.Name(function), arguments);
}
