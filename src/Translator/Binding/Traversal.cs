namespace XPathSql.Translator.Binding;

internal static class Traversal
{
    /// <summary>The same expression over mapped operands and predicates.</summary>
    public static Expr MapOperands(this Expr expression, Func<Expr, Expr> map) =>
        expression switch
        {
            Junction junction => new Junction(junction.Operator, [.. junction.Operands.Select(map)]),
            Not not => new Not(map(not.Operand)),
            Comparison comparison => new Comparison(comparison.Operator, map(comparison.Left), map(comparison.Right)),
            SetComparison comparison => new SetComparison(comparison.Operator, map(comparison.Set), map(comparison.Other)),
            Exists exists => new Exists(map(exists.Set), exists.Minimum),
            Arithmetic arithmetic => new Arithmetic(arithmetic.Operator, map(arithmetic.Left), map(arithmetic.Right)),
            Conversion conversion => new Conversion(conversion.To, map(conversion.Operand)),
            Call call => new Call(call.Function, [.. call.Arguments.Select(map)]),
            FirstNode first => new FirstNode(first.Property, map(first.Set)),
            Aggregate aggregate => new Aggregate(aggregate.Reduction, map(aggregate.Set)),
            LocationPath path => LocationPath.From(
                map(path.Start),
                [.. path.Steps.Select(step => step with { Predicates = [.. step.Predicates.Select(map)] })]
            ),
            Filter filter => new Filter(map(filter.Set), [.. filter.Predicates.Select(map)]),
            Union union => new Union([.. union.Sets.Select(map)]),
            IdLookup lookup => new IdLookup(map(lookup.Argument)),
            Frontier frontier => new Frontier(frontier.LastStart, frontier.Rank, map(frontier.Set)),
            Member member => new Member(map(member.Set)),
            _ => expression.MapOwnOperands(map),
        };

    public static bool AnyOperand(this Expr expression, Func<Expr, bool> test)
    {
        var found = false;
        expression.MapOperands(operand =>
        {
            found = found || test(operand);
            return operand;
        });
        return found;
    }

    public static bool HasVariable(this Expr expression)
    {
        ExpressionLimits.CheckStack();
        return expression is Variable || expression.AnyOperand(HasVariable);
    }

    /// <summary>The path with each step mapped, or null when <paramref name="map"/> gives null for them all.</summary>
    public static Expr? MapSteps(this Expr expression, Func<Step, Step?> map)
    {
        if (expression is not LocationPath path)
            return null;
        var mapped = path.Steps.Select(map).ToArray();
        return mapped.All(step => step is null)
            ? null
            : new LocationPath(path.Start, [.. mapped.Select((step, index) => step ?? path.Steps[index])]);
    }
}
