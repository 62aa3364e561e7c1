using System.Diagnostics;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Physical;
using XPathSql.Translator.Sql;

namespace XPathSql.Translator.Backend;

/// <summary>The SQL for an expression's constants and slots.</summary>
internal static class Constants
{
    public static SqlExpr ToSql(Expr constant) =>
        constant switch
        {
            Slot slot => new SqlSlot(slot.Index, slot.Type == XPathType.String ? SqlType.Text : SqlType.Real),
            StringConstant text => Terms.Parameter(text.Value),
            NumberConstant { Value: double.NaN } => new SqlNull(SqlType.Real),
            NumberConstant number when number.IsSmallInteger() => new SqlInteger((long)number.Value),

            // SQLite does not read every decimal as the nearest double, so a fraction is a parameter too.
            NumberConstant number => new SqlReal(
                number.Value,
                number.IsBound || (double.IsFinite(number.Value) && number.Value != 0)
            ),
            _ => throw new UnreachableException(),
        };

    /// <summary>The <see cref="ValueHash"/> of a string.</summary>
    public static SqlExpr HashOf(Expr text) =>
        text is Slot slot
            ? new SqlSlot(slot.Index, SqlType.Integer, value => (long)ValueHash.Of(value))
            : new SqlInteger(ValueHash.Of(((StringConstant)text).Value));
}
