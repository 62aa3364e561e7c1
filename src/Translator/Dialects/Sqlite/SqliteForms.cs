using XPathSql.Translator.Backend;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Dialects;

/// <summary>
/// A cast accepts any prefix of invalid text, so patterns guard each cast. Decimals, dates and timestamps stay text, and dates
/// and timestamps take the form that SQLite's own functions write.
/// </summary>
internal sealed class SqliteForms(DatabaseFunctions functions, bool standalone) : SchemaForms
{
    public override SqlExpr Number(SqlExpr text)
    {
        var number = If(IsNumber(text), new SqlCast(text, SqlType.Real), Infinite(text, null));
        return standalone ? number : Fn("coalesce", functions.ToNumber(text), number);
    }

    public override SqlExpr Integer(SqlExpr text)
    {
        SqlCast whole = new(text, SqlType.Integer);
        var isExact = Fn("ltrim", whole, Text("-0")).Is(Fn("ltrim", text, Text("+-0")));
        return If(All(Like(text, "*[0-9]"), Unlike(text, "?*[^0-9]*"), isExact), whole);
    }

    public override SqlExpr Decimal(SqlExpr text)
    {
        static SqlExpr Zeros(SqlExpr count) => Fn("substr", Fn("printf", Text("%0*d"), Fn("max", count, 0) + 1, 0), 2);

        var mark = Fn("instr", Concat(Fn("upper", text), Text("E")), Text("E"));
        var written = functions.Let(
            Fn("ltrim", Fn("substr", text, 1, mark - 1), Text("+-")),
            new SqlCast(Fn("substr", text, mark + 1), SqlType.Integer),
            (mantissa, exponent) =>
                functions.Let(
                    Fn("replace", mantissa, Text("."), Text("")),
                    Fn("instr", Concat(mantissa, Text(".")), Text(".")) - 1 + exponent,
                    (digits, point) =>
                        Concat(
                            If(All(Like(text, "-*"), Like(digits, "*[1-9]*")), Text("-"), Text("")),
                            Fn(
                                "coalesce",
                                Fn(
                                    "nullif",
                                    Fn("ltrim", Fn("substr", Concat(digits, Zeros(point)), 1, Fn("max", point, 0)), Text("0")),
                                    Text("")
                                ),
                                Text("0")
                            ),
                            If(
                                point < Fn("length", digits),
                                Concat(Text("."), Zeros(0 - point), Fn("substr", digits, Fn("max", point, 0) + 1)),
                                Text("")
                            )
                        )
                )
        );
        return If(All(Fn("length", text) <= LongestDecimal, IsNumber(text)), written);
    }

    public override SqlExpr Date(SqlExpr text) =>
        If(All(HasDay(text), IsZone(Fn("substr", text, 11))), Fn("substr", text, 1, 10));

    public override SqlExpr Timestamp(SqlExpr text) =>
        functions.Let(
            WithTime(text),
            whole =>
            {
                var (time, rest) = (Fn("substr", whole, 11, 9), Fn("substr", whole, 20));
                var zone = Fn("ltrim", rest, Text(".0123456789"));
                return functions.Let(
                    AsSchemaZone(Fn("substr", zone, 1 + Like(zone, " *"))),
                    Fn("substr", rest, 1, Fn("length", rest) - Fn("length", zone)),
                    (offset, fraction) =>
                    {
                        var instant = Fn("datetime", Concat(Fn("substr", whole, 1, 19), offset), Text("+0 seconds"));
                        return If(
                            All(
                                HasDay(whole),
                                Any(
                                    All(Like(time, "[T ][0-2][0-9]:[0-5][0-9]:[0-5][0-9]"), Unlike(time, "?2[4-9]*")),
                                    Like(Concat(time, fraction), "[T ]24:00:00")
                                ),
                                Any(fraction.Is(Text("")), All(Like(fraction, ".[0-9]*"), Unlike(fraction, ".*.*"))),
                                IsZone(offset),
                                instant >= Text("0001")
                            ),
                            Concat(instant, Fn("rtrim", Fn("rtrim", Fn("substr", fraction, 1, 7), Text("0")), Text(".")))
                        );
                    }
                );
            }
        );

    public override SqlExpr IsSchemaDate(DateText date)
    {
        var (time, fraction) = (Fn("substr", date.Text, 11, 9), date.Fraction);
        var hasTime = All(
            Like(time, "T[0-2][0-9]:[0-5][0-9]:[0-5][0-9]"),
            Any(time < Text("T24"), All(time.Is(Text("T24:00:00")), Unlike(fraction, "*[1-9]*"))),
            Any(fraction.Is(Text("")), All(Like(fraction, ".[0-9]*"), Unlike(fraction, ".*.*")))
        );
        return All(
            HasDay(date.Text),
            date.HasTime ? hasTime : True,
            IsZone(date.Zone),
            Fn("substr", date.Zone, 2) <= Text("14:00")
        );
    }

    public override SqlExpr Epoch(SqlExpr day) => Fn("unixepoch", day);

    public override SqlExpr NextDay(SqlExpr day) => Fn("date", day, Text("+1 day"));

    public override SqlExpr List(SqlExpr text) => Fn("json_group_array", text);

    public override SqlExpr Json(SqlExpr text) => Fn("json_quote", text);

    public override SqlExpr Microseconds(SqlExpr timestamp) =>
        (new SqlCast(Fn("unixepoch", Fn("substr", timestamp, 1, 19)), SqlType.Real) * 1_000_000)
        + new SqlCast(Fn("substr", Concat(Fn("substr", timestamp, 21), Text("000000")), 1, 6), SqlType.Integer);

    public override SqlExpr Written(SqlExpr value, SqlType type) => value;

    public override SqlExpr SortKey(SqlExpr value, SqlType type) =>
        type == SqlType.Decimal ? new SqlCast(value, SqlType.Real) : value;

    private static SqlExpr Like(SqlExpr text, string pattern) => new SqlBinary("GLOB", text, Text(pattern));

    private static SqlExpr Unlike(SqlExpr text, string pattern) => new SqlBinary("NOT GLOB", text, Text(pattern));

    private static SqlExpr IsNumber(SqlExpr text) =>
        All(
            Like(Fn("ltrim", text, Text("+-.")), "[0-9]*"),
            Like(text, "*[0-9.]"),
            Unlike(text, "*[^0-9.eE+-]*"),
            Unlike(text, "*[^eE][+-]*"),
            Unlike(text, "*.*.*"),
            Unlike(text, "*[eE]*[.eE]*"),
            Unlike(text, "*[eE]*[0-9][0-9][0-9][0-9]")
        );

    /// <summary>Adding 0 days moves an invalid day, such as 30 February, into the next month.</summary>
    private static SqlExpr HasDay(SqlExpr text) =>
        All(Fn("date", Fn("substr", text, 1, 10), Text("+0 days")).Is(Fn("substr", text, 1, 10)), text >= Text("0001"));

    private static SqlCase AsSchemaZone(SqlExpr zone) =>
        new(
            Fn("length", zone),
            [
                (3, Fn("replace", Concat(zone, Text(":00")), Text("UTC:00"), Text("Z"))),
                (5, Concat(Fn("substr", zone, 1, 3), Text(":"), Fn("substr", zone, 4))),
            ],
            zone
        );

    private static SqlExpr IsZone(SqlExpr text) =>
        Any(text.In([Text(""), Text("Z")]), Like(text, "[+-]0[0-9]:[0-5][0-9]"), Like(text, "[+-]1[0-4]:[0-5][0-9]"));
}
