namespace XPathSql.Tests.Oracle;

internal abstract record OracleExpression
{
    public sealed record Constant(object Value) : OracleExpression;

    public sealed record Root : OracleExpression;

    public sealed record ContextNode : OracleExpression;

    public sealed record Negation(OracleExpression Operand) : OracleExpression;

    public sealed record Binary(string Operator, OracleExpression Left, OracleExpression Right) : OracleExpression;

    public sealed record Call(string Name, List<OracleExpression> Arguments) : OracleExpression;

    public sealed record Variable(string Name) : OracleExpression;

    public sealed record If(OracleExpression Test, OracleExpression Then, OracleExpression Else) : OracleExpression;

    public sealed record Quantified(bool IsEvery, string Name, OracleExpression Source, OracleExpression Test) : OracleExpression;

    public sealed record FunctionStep(OracleExpression Input, OracleExpression Function) : OracleExpression;

    public sealed record Filter(OracleExpression Input, List<OracleExpression> Predicates) : OracleExpression;

    public sealed record Step(OracleExpression Input, string Axis, Func<OracleNode, bool> Test, List<OracleExpression> Predicates)
        : OracleExpression;
}
