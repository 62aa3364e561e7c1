using XPathSql.Translator.Backend;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Dialects;

/// <summary>A cast raises an error on invalid text, so a pattern guards each cast.</summary>
internal sealed class PostgresForms(DatabaseFunctions functions) : SchemaForms
{
    private const string Mantissa = "[+-]?([0-9]+[.]?[0-9]*|[.][0-9]+)";
    private const string Zone = "(Z|[+-](0[0-9]|1[0-4]):[0-5][0-9])";
    private const string AnyZone = "(Z|UTC|[+-](0[0-9]|1[0-4])(:?[0-5][0-9])?)";
    private const string Time = "(([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9]([.][0-9]+)?)?|24:00(:00)?)";
    private const string Day =
        "(?!0000)([0-9]{4}-((0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31)"
        + "|([0-9]{2}(0[48]|[2468][048]|[13579][26])|([02468][048]|[13579][26])00)-02-29)";

    public override SqlExpr Number(SqlExpr text)
    {
        // Past the ends of a double's range the cast would fail, where IEEE 754 gives an infinity or zero.
        var extreme = functions.Let(
            Decimal(text),
            exact => new SqlCase(
                null,
                [
                    (exact.IsNull(), Infinite(text, functions.ToNumber(text))),
                    (
                        Fn("abs", exact) >= Exactly("1.797693134862315808e308"),
                        Fn("sign", exact) * new SqlReal(double.PositiveInfinity, false)
                    ),
                    (Fn("abs", exact) < Exactly("2.4703282292062328e-324"), 0),
                ],
                new SqlCast(exact, SqlType.Real)
            )
        );
        return If(
            All(Fn("length", text) < 200, Matches(text, Mantissa + "([eE][+-]?[0-9]{1,2})?")),
            new SqlCast(text, SqlType.Real),
            extreme
        );
    }

    public override SqlExpr Integer(SqlExpr text) =>
        If(
            Matches(text, "[+-]?0*[0-9]{1,19}"),
            If(
                new SqlBetween(new SqlCast(text, SqlType.Decimal), long.MinValue, long.MaxValue),
                new SqlCast(text, SqlType.Integer)
            )
        );

    public override SqlExpr Decimal(SqlExpr text) =>
        If(
            All(Fn("length", text) <= LongestDecimal, Matches(text, Mantissa + "([eE][+-]?[0-9]{1,3})?")),
            new SqlCast(text, SqlType.Decimal)
        );

    public override SqlExpr Date(SqlExpr text) =>
        If(Matches(text, $"{Day}{Zone}?"), new SqlCast(Fn("left", text, 10), SqlType.Date));

    public override SqlExpr Timestamp(SqlExpr text)
    {
        var cut = Fn("regexp_replace", WithTime(text), Text("([.][0-9]{6})[0-9]+"), Text(@"\1"));
        var zoned = Concat(cut, If(Matches(Fn("substr", text, 11), $".*{AnyZone}"), Text(""), Text("Z")));
        return If(
            Matches(text, $"{Day}([T ]{Time})?( ?{AnyZone})?"),
            functions.Let(
                new SqlCast(zoned, SqlType.Timestamp),
                instant => If(new SqlBetween(instant, Text("0001-01-01Z"), Text("9999-12-31 23:59:59.999999Z")), instant)
            )
        );
    }

    public override SqlExpr IsSchemaDate(DateText date) =>
        Matches(
            date.Text,
            Day
                + (date.HasTime ? "T(([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]([.][0-9]+)?|24:00:00([.]0+)?)" : "")
                + "(Z|[+-]((0[0-9]|1[0-3]):[0-5][0-9]|14:00))?"
        );

    public override SqlExpr Epoch(SqlExpr day) => Fn("date_part", Text("epoch"), new SqlCast(day, SqlType.Date));

    public override SqlExpr NextDay(SqlExpr day) => Written(new SqlCast(day, SqlType.Date) + 1, SqlType.Date);

    public override SqlExpr List(SqlExpr text) =>
        Fn("coalesce", new SqlCast(Fn("array_to_json", Fn("array_agg", text)), SqlType.Text), Text("[]"));

    public override SqlExpr Json(SqlExpr text) =>
        Fn("coalesce", new SqlCast(Fn("to_json", new SqlCast(text, SqlType.Text)), SqlType.Text), Text("null"));

    public override SqlExpr Microseconds(SqlExpr timestamp) =>
        (Fn("floor", Fn("date_part", Text("epoch"), Fn("date_trunc", Text("second"), timestamp))) * 1_000_000)
        + Fn("mod", new SqlCast(Fn("date_part", Text("microseconds"), timestamp), SqlType.Integer), 1_000_000);

    public override SqlExpr Written(SqlExpr value, SqlType type) =>
        type switch
        {
            SqlType.Date => Fn("btrim", new SqlCast(Fn("to_json", value), SqlType.Text), Text("\"")),
            SqlType.Timestamp => Fn("to_char", Fn("timezone", Text("UTC"), value), Text("YYYY-MM-DD HH24:MI:SS.US")),
            _ => new SqlCast(value, SqlType.Text),
        };

    public override SqlExpr SortKey(SqlExpr value, SqlType type) => type == SqlType.Text ? new SqlCollate(value, "C") : value;

    private static SqlCast Exactly(string digits) => new(Text(digits), SqlType.Decimal);

    private static SqlBinary Matches(SqlExpr text, string pattern) => new("~", new SqlCollate(text, "C"), Text($"^{pattern}$"));
}
