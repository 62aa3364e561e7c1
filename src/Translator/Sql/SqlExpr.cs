namespace XPathSql.Translator.Sql;

internal enum SqlType
{
    Integer,
    Real,
    Text,
    Boolean,
    Decimal,
    Date,
    Timestamp,
    Json,
    Integers,
    Bytes,
}

/// <summary>
/// A SQL value. XPath's NaN is NULL, and a condition that is NULL counts as false, so negation is <c>IS NOT TRUE</c>.
/// </summary>
internal abstract record SqlExpr
{
    public static implicit operator SqlExpr(long value) => new SqlInteger(value);

    public static SqlExpr operator +(SqlExpr left, SqlExpr right) => new SqlBinary("+", left, right);

    public static SqlExpr operator -(SqlExpr left, SqlExpr right) => new SqlBinary("-", left, right);

    public static SqlExpr operator *(SqlExpr left, SqlExpr right) => new SqlBinary("*", left, right);

    public static SqlExpr operator <(SqlExpr left, SqlExpr right) => new SqlBinary("<", left, right);

    public static SqlExpr operator >(SqlExpr left, SqlExpr right) => new SqlBinary(">", left, right);

    public static SqlExpr operator <=(SqlExpr left, SqlExpr right) => new SqlBinary("<=", left, right);

    public static SqlExpr operator >=(SqlExpr left, SqlExpr right) => new SqlBinary(">=", left, right);
}

internal abstract record SqlConstant : SqlExpr;

internal sealed record SqlInteger(long Value) : SqlConstant;

internal sealed record SqlBoolean(bool Value) : SqlConstant;

internal sealed record SqlNull(SqlType Type) : SqlConstant;

internal sealed record SqlBytes(string Hex) : SqlConstant;

/// <summary>A string. Text that comes from a user is always a parameter.</summary>
internal sealed record SqlString(string Value, bool IsParameter) : SqlConstant;

internal sealed record SqlReal(double Value, bool IsParameter) : SqlConstant
{
    // The default comparison would take -0 for 0.
    public bool Equals(SqlReal? other) =>
        other is not null
        && IsParameter == other.IsParameter
        && BitConverter.DoubleToInt64Bits(Value) == BitConverter.DoubleToInt64Bits(other.Value);

    public override int GetHashCode() => Value.GetHashCode();
}

/// <summary>A caller's value of any type that the driver takes.</summary>
internal sealed record SqlGiven(object Value) : SqlConstant;

/// <summary>A parameter whose value is one of a request's arguments, or is derived from an argument that is a string.</summary>
internal sealed record SqlSlot(int Index, SqlType Type, Func<string, object>? Derive = null) : SqlConstant
{
    public object From(IReadOnlyList<object> arguments) =>
        arguments[Index] is not string text ? arguments[Index]
        : Derive is not null ? Derive(text)
        : Type == SqlType.Real ? XPathNumber.Parse(text)
        : text;
}

/// <summary>The argument of <c>count(*)</c>.</summary>
internal sealed record SqlStar : SqlExpr;

internal sealed record SqlColumn(string Table, string Name) : SqlExpr;

internal sealed record SqlBinary(string Operator, SqlExpr Left, SqlExpr Right) : SqlExpr;

/// <summary><c>AND</c>, <c>OR</c> or <c>||</c> over any number of operands.</summary>
internal sealed record SqlChain(string Operator, IReadOnlyList<SqlExpr> Operands) : SqlExpr;

/// <summary><c>IS NULL</c>, <c>IS NOT TRUE</c> and their like.</summary>
internal sealed record SqlIs(SqlExpr Operand, string State) : SqlExpr;

internal sealed record SqlCall(string Function, IReadOnlyList<SqlExpr> Arguments) : SqlExpr;

internal sealed record SqlCase(SqlExpr? Subject, IReadOnlyList<(SqlExpr When, SqlExpr Then)> Arms, SqlExpr? Otherwise) : SqlExpr;

internal sealed record SqlCast(SqlExpr Operand, SqlType Type) : SqlExpr;

internal sealed record SqlCollate(SqlExpr Operand, string Collation) : SqlExpr;

internal sealed record SqlSubscript(SqlExpr Array, SqlExpr Index) : SqlExpr;

internal sealed record SqlRow(IReadOnlyList<SqlExpr> Values) : SqlExpr;

internal sealed record SqlScalar(SqlQuery Query) : SqlExpr;

internal sealed record SqlArray(SqlQuery Query) : SqlExpr;

internal sealed record SqlExists(SqlQuery Query, bool Negated = false) : SqlExpr;

internal sealed record SqlBetween(SqlExpr Operand, SqlExpr Low, SqlExpr High) : SqlExpr;

internal sealed record SqlInList(SqlExpr Operand, IReadOnlyList<SqlExpr> Values) : SqlExpr;

internal sealed record SqlInQuery(SqlExpr Operand, SqlQuery Query) : SqlExpr;

/// <summary><paramref name="Frame"/> is the text after the ordering, if the default frame will not do.</summary>
internal sealed record SqlWindow(
    SqlCall Call,
    IReadOnlyList<SqlExpr> Partition,
    IReadOnlyList<SqlOrder> Order,
    string? Frame = null
) : SqlExpr
{
    public const string RowsBefore = "ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING";
    public const string RowsSoFar = "ROWS UNBOUNDED PRECEDING";
}
