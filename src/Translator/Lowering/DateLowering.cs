using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Lowering;

/// <summary>Reads and writes dates as text, so that no setting of the connection affects them.</summary>
internal sealed class DateLowering(Lowerer lowerer) : LowererPart(lowerer)
{
    public SqlExpr Lower(DateReading reading, Focus focus) =>
        Functions.Let(
            Functions.Trim(Lowerer.String(reading.Text, focus)),
            text =>
                Functions.Let(
                    reading.From == DateForm.Date
                        ? Fn("substr", text, 11)
                        : Fn("ltrim", Fn("substr", text, 20), Text(".0123456789")),
                    zone =>
                    {
                        DateText date = new(text, zone, reading.From == DateForm.DateTime);
                        var isValid = All(
                            Functions.Forms.IsSchemaDate(date),
                            date.HasTime ? Negate(Fn("substr", text, 1, 13).Is(Text("9999-12-31T24"))) : True
                        );
                        return reading.To is { } form ? If(isValid, Written(date, form), Text("")) : If(isValid, Instant(date));
                    }
                )
        );

    /// <summary>Reads text for comparison with a date variable. It accepts the same forms as a timestamp column.</summary>
    public SqlExpr OfColumnForm(SqlExpr text, bool wholeDay)
    {
        var forms = Functions.Forms;
        SqlExpr Read(SqlExpr trimmed) =>
            wholeDay
                ? If(forms.Timestamp(trimmed).IsNotNull(), forms.Timestamp(Fn("substr", trimmed, 1, 10)))
                : forms.Timestamp(trimmed);
        return Functions.Let(Functions.Let(Functions.Trim(text), Read), forms.Microseconds);
    }

    private static SqlCast Digits(SqlExpr text, int start, int length = 2) =>
        new(Fn("substr", text, start, length), SqlType.Integer);

    private SqlExpr Instant(DateText date)
    {
        var (text, zone, hasTime) = date;
        var minutes = new SqlCast(Concat(Fn("substr", zone, 1, 1), Fn("substr", zone, 5)), SqlType.Integer);
        var seconds =
            Functions.Forms.Epoch(date.Day) - If(Fn("length", zone).Is(6), (Digits(zone, 1, 3) * 3600) + (minutes * 60), 0);
        if (hasTime)
            seconds = seconds + (Digits(text, 12) * 3600) + (Digits(text, 15) * 60) + Digits(text, 18);
        var whole = new SqlCast(seconds, SqlType.Real) * 1_000_000;
        return hasTime ? whole + Digits(Concat(date.Fraction, Text("0000000")), 2, 6) : whole;
    }

    private SqlExpr Written(DateText date, DateForm form)
    {
        var endsDay = date.HasTime ? Fn("substr", date.Text, 12, 2).Is(Text("24")) : False;
        var time = Concat(Fn("substr", date.Text, 11, 9), Fn("rtrim", Fn("rtrim", date.Fraction, Text("0")), Text(".")));
        return Concat(
            If(endsDay, Functions.Forms.NextDay(date.Day).OrEmpty(), date.Day),
            form == DateForm.Date ? Text("") : If(date.HasTime ? endsDay : True, Text("T00:00:00"), time),
            If(date.Zone.In([Text("+00:00"), Text("-00:00")]), Text("Z"), date.Zone)
        );
    }
}
