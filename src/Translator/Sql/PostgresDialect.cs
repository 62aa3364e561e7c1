namespace XPathSql.Translator.Sql;

internal sealed class PostgresDialect : Dialect
{
    public override bool HasLateral => true;

    public override bool ReordersJoins => true;

    public override bool TakesIndexHints => false;

    public override bool LimitIsFence => true;

    public override bool DropsLimitInExists => true;

    public override bool CachesCorrelatedSubqueries => true;

    public override bool WalksIndexForExtremes => true;

    public override bool SortsJoinedRanges => true;

    public override bool NumbersEachDocumentApart => true;

    public override int? LongestIndexedText => 200;

    public override int? LongestInlinedChain => 10;

    public override int MostStepsAfterWindow => int.MaxValue;

    public override double CostOfAskingAncestor => 0.4;

    public override string RowFunctionColumns => "(value)";

    public override string NoLimit => "";

    public override string TypeName(SqlType type) =>
        type switch
        {
            SqlType.Integer => "bigint",
            SqlType.Real => "float8",
            _ => "text",
        };

    public override string Null(SqlType type) => $"NULL::{TypeName(type)}";

    public override string Real(double value) =>
        double.IsFinite(value) && !double.IsNegative(value) ? $"{Digits(value)}::float8" : $"'{Digits(value)}'::float8";

    // An escape string reads the same whatever standard_conforming_strings says.
    public override string String(string value) =>
        value.AsSpan().ContainsAny('\\', '\r')
            ? "E" + Quote(value.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("\r", @"\r", StringComparison.Ordinal))
            : Quote(value);

    // IN would become a join, which the planner is free to turn round.
    public override SqlExpr Among(SqlExpr key, SqlQuery keys) => key.Is(Terms.Fn("ANY", new SqlArray(keys)));
}
