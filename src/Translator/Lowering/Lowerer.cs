using System.Diagnostics;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Physical;
using XPathSql.Translator.Sql;

namespace XPathSql.Translator.Lowering;

/// <summary>Turns a physical plan into SQL, for any schema. Each of its parts handles one family of operators.</summary>
internal sealed class Lowerer
{
    public Lowerer(PlanScope scope)
    {
        Scope = scope;
        (Sets, Steps, Positions, Joins) = (new(this), new(this), new(this), new(this));
        (Conditions, Numbers, Strings) = (new(this), new(this), new(this));
        (Lists, Dates) = (new(this), new(this));
    }

    public PlanScope Scope { get; }

    public SetLowering Sets { get; }

    public StepLowering Steps { get; }

    public PositionLowering Positions { get; }

    public JoinLowering Joins { get; }

    public ConditionLowering Conditions { get; }

    public NumberLowering Numbers { get; }

    public StringLowering Strings { get; }

    public ListLowering Lists { get; }

    public DateLowering Dates { get; }

    public NodeStream Nodes(Expr set, Focus focus, Demand demand) => Sets.Lower((NodePlan)set, focus, demand);

    /// <summary>The nodes of an operator's input, in a query that has room for more joins.</summary>
    public NodeStream Input(UnaryPlan plan, Focus focus, Demand demand) =>
        SetLowering.LimitJoins(Nodes(plan.Input, focus, plan.DemandOnInput(demand)));

    public SqlExpr Condition(Expr expression, Focus focus) =>
        AnyType(expression, focus, Condition) ?? Conditions.Lower(expression, focus);

    public SqlExpr Number(Expr expression, Focus focus) => AnyType(expression, focus, Number) ?? Numbers.Lower(expression, focus);

    public SqlExpr String(Expr expression, Focus focus) => AnyType(expression, focus, String) ?? Strings.Lower(expression, focus);

    /// <summary>A value of any type but node-set; a boolean is never NULL.</summary>
    public SqlExpr Scalar(Expr expression, Focus focus) =>
        expression.Type switch
        {
            XPathType.Number => Number(expression, focus),
            XPathType.String => String(expression, focus),
            XPathType.Boolean => new SqlIs(Condition(expression, focus), "TRUE"),
            _ => throw new UnreachableException(),
        };

    /// <summary>A value for comparing, where the sign of a zero makes no difference.</summary>
    public SqlExpr Compared(Expr operand, Focus focus) =>
        operand switch
        {
            Invariant { Value: FirstNode first } => Once(first, focus, Compared),
            FirstNode { Property: Property.Number } first => Strings.OfFirst(first.Set, focus, Numbers.ValueOf)
                ?? new SqlNull(SqlType.Real),
            _ => Scalar(operand, focus),
        };

    /// <summary>Lowers the operators that can have any scalar type. Returns null for the others.</summary>
    private SqlExpr? AnyType(Expr expression, Focus focus, Func<Expr, Focus, SqlExpr> lower)
    {
        ExpressionLimits.CheckStack();
        return expression switch
        {
            Invariant once => Once(once.Value, focus, lower),
            WithOuter with => lower(with.Body, focus with { Outer = focus.Node }),
            Lookup lookup => Joins.LookUp(lookup, focus, lower),
            Let let => Lists.Let(let, focus, lower),
            Named named => focus.Values[named.Name],
            Gathered gathered => Lists.Gather(gathered, focus),
            DateReading reading => Dates.Lower(reading, focus),
            Conditional { Type: XPathType.Number } choice => Terms.If(
                Condition(choice.Test, focus),
                Numbers.Real(choice.Then, focus),
                Numbers.Real(choice.Otherwise, focus)
            ),
            Conditional choice => Terms.If(
                Condition(choice.Test, focus),
                lower(choice.Then, focus),
                lower(choice.Otherwise, focus)
            ),
            _ => null,
        };
    }

    /// <summary>Computes a value once for each document, by hoisting it unless the database caches subqueries.</summary>
    private SqlExpr Once(Expr value, Focus focus, Func<Expr, Focus, SqlExpr> lower) =>
        Scope.Dialect.CachesCorrelatedSubqueries || !focus.Source.CanHoist
            ? lower(value, new(focus.Source, focus.Document))
            : focus.Document[focus.Source.Hoist(() => lower(value, new(focus.Source, focus.Source.Document)))];
}

internal abstract class LowererPart(Lowerer lowerer)
{
    protected Lowerer Lowerer => lowerer;

    protected PlanScope Scope => lowerer.Scope;

    protected Navigation Navigation => Scope.Navigation;

    protected IPathIndex ByPath => Navigation.ByPath ?? throw new UnreachableException();

    protected PathMatcher Paths => Scope.Paths;

    protected DatabaseFunctions Functions => Scope.Functions;
}
