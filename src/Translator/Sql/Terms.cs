namespace XPathSql.Translator.Sql;

/// <summary>Short ways to build SQL values, which leave out what is trivially true or false.</summary>
internal static class Terms
{
    public static readonly SqlExpr True = new SqlBoolean(true);
    public static readonly SqlExpr False = new SqlBoolean(false);
    public static readonly SqlCall CountRows = new("count", [new SqlStar()]);

    public static SqlExpr Text(string own) => new SqlString(own, IsParameter: false);

    public static SqlExpr Parameter(string value) => new SqlString(value, IsParameter: value.Length > 0);

    public static SqlExpr Given(object value) => value is string text ? Parameter(text) : new SqlGiven(value);

    public static SqlCall Fn(string function, params IReadOnlyList<SqlExpr> arguments) => new(function, arguments);

    public static SqlExpr Is(this SqlExpr left, SqlExpr right) => new SqlBinary("=", left, right);

    public static SqlExpr IsNot(this SqlExpr left, SqlExpr right) => new SqlBinary("<>", left, right);

    /// <summary>A comparison or arithmetic, by SQL's rules and not XPath's.</summary>
    public static SqlExpr Binary(Operator op, SqlExpr left, SqlExpr right) =>
        new SqlBinary(
            op switch
            {
                Operator.NotEqual => "<>",
                Operator.Divide => "/",
                Operator.Modulo => "%",
                _ => op.Symbol(),
            },
            left,
            right
        );

    public static SqlExpr IsNull(this SqlExpr operand) => new SqlIs(operand, "NULL");

    public static SqlExpr IsNotNull(this SqlExpr operand) => new SqlIs(operand, "NOT NULL");

    public static SqlExpr OrEmpty(this SqlExpr text) => Fn("coalesce", text, Text(""));

    public static SqlExpr In(this SqlExpr operand, IEnumerable<SqlExpr> values) =>
        values.ToArray() switch
        {
            [] => False,
            [var only] => operand.Is(only),
            var several => new SqlInList(operand, several),
        };

    public static SqlExpr In(this SqlExpr operand, IEnumerable<int> values) => operand.In(values.Select(value => (SqlExpr)value));

    /// <summary>Adds an amount, and folds it into any constant that the value already adds or subtracts.</summary>
    public static SqlExpr Plus(SqlExpr value, long amount) =>
        value switch
        {
            SqlInteger constant => constant.Value + amount,
            SqlBinary { Operator: "+" or "-", Right: SqlInteger more } sum => Plus(
                sum.Left,
                amount + (sum.Operator == "+" ? more.Value : -more.Value)
            ),
            _ => amount == 0 ? value
            : amount > 0 ? value + amount
            : value - -amount,
        };

    public static SqlExpr Negate(SqlExpr condition) =>
        condition switch
        {
            SqlBoolean constant => new SqlBoolean(!constant.Value),
            SqlExists exists => exists with { Negated = !exists.Negated },
            _ => new SqlIs(condition, "NOT TRUE"),
        };

    public static SqlExpr All(params IEnumerable<SqlExpr> conditions) => Join("AND", True, False, conditions);

    public static SqlExpr Any(params IEnumerable<SqlExpr> conditions) => Join("OR", False, True, conditions);

    public static SqlExpr Concat(params IReadOnlyList<SqlExpr> parts) => new SqlChain("||", parts);

    public static SqlExpr If(SqlExpr condition, SqlExpr then, SqlExpr? otherwise = null) =>
        condition switch
        {
            SqlBoolean { Value: true } => then,
            SqlBoolean when otherwise is not null => otherwise,
            _ => new SqlCase(null, [(condition, then)], otherwise),
        };

    public static SqlSelect Select(SqlExpr value, params IReadOnlyList<SqlSource> from) => new([new(value)], from);

    private static SqlExpr Join(string op, SqlExpr neutral, SqlExpr decisive, IEnumerable<SqlExpr> conditions) =>
        conditions.Where(condition => !neutral.Equals(condition)).ToArray() switch
        {
            var operands when operands.Contains(decisive) => decisive,
            [] => neutral,
            [var only] => only,
            var operands => new SqlChain(op, operands),
        };
}
