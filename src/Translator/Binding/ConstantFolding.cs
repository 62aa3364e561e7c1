using System.Diagnostics;
using XPathSql.Translator.Unicode;

namespace XPathSql.Translator.Binding;

/// <summary>Computes arithmetic, conversions and logic on constants, and puts a constant operand on the right.</summary>
internal static class ConstantFolding
{
    /// <summary>Whether <see cref="Folded"/> makes a constant of it, once its variables have values.</summary>
    public static bool CanFold(Expr expression) =>
        expression.Needs == Needs.Nothing
        && expression
            is not (
                Compound
                or DateReading
                or Call
                {
                    Function: not (
                        Function.Concat
                        or Function.Negate
                        or Function.LowerCase
                        or Function.UpperCase
                        or Function.NormalizeSpace
                        or Function.Contains
                    )
                }
            )
        && !expression.AnyOperand(operand => !CanFold(operand));

    public static Expr Folded(Expr expression)
    {
        ExpressionLimits.CheckStack();
        if (expression.Needs != Needs.Nothing)
            return expression;
        var inner = expression.MapOperands(Folded);
        return Apply(inner) ?? inner;
    }

    public static Expr? Apply(Expr expression) =>
        expression switch
        {
            Arithmetic { Left: NumberConstant left, Right: NumberConstant right } arithmetic => new NumberConstant(
                Calculate(arithmetic.Operator, left.Value, right.Value),
                left.IsBound || right.IsBound
            ),
            Call { Function: Function.Negate, Arguments: [NumberConstant number] } => number with { Value = -number.Value },
            Call { Function: Function.Concat } call when call.Arguments.All(argument => argument is StringConstant) =>
                new StringConstant(string.Concat(call.Arguments.Select(argument => ((StringConstant)argument).Value))),
            Call { Function: Function.LowerCase, Arguments: [StringConstant text] } => new StringConstant(
                CaseMapping.Lower(text.Value)
            ),
            Call { Function: Function.UpperCase, Arguments: [StringConstant text] } => new StringConstant(
                CaseMapping.Upper(text.Value)
            ),
            Call { Function: Function.NormalizeSpace, Arguments: [StringConstant text] } => new StringConstant(
                XPathString.NormalizeSpace(text.Value)
            ),
            Call { Function: Function.Contains, Arguments: [StringConstant text, StringConstant part] } => new BooleanConstant(
                text.Value.Contains(part.Value, StringComparison.Ordinal)
            ),
            DateReading { To: null, Text: StringConstant text } date => new NumberConstant(
                Dates.Instant(text.Value, date.From) ?? double.NaN,
                IsBound: true
            ),
            Conditional { Test: BooleanConstant test } choice => test.Value ? choice.Then : choice.Otherwise,
            Conditional { Then: BooleanConstant { Value: true }, Otherwise: BooleanConstant { Value: false } } choice =>
                choice.Test,
            Conversion conversion => Convert(conversion.To, conversion.Operand),
            Comparison { Left: NumberConstant left, Right: NumberConstant right } comparison => new BooleanConstant(
                comparison.Operator.Holds(left.Value, right.Value)
            ),
            Comparison { Left: StringConstant left, Right: StringConstant right } comparison => new BooleanConstant(
                (left == right) == (comparison.Operator == Operator.Equal)
            ),
            Comparison { Left.Type: XPathType.Boolean, Right: BooleanConstant right } comparison => right.Value
            == (comparison.Operator == Operator.Equal)
                ? comparison.Left
                : Negate(comparison.Left),
            Comparison { Left: NumberConstant or StringConstant or BooleanConstant } comparison => Mirror(comparison),
            Comparison { Left: Slot, Right.Needs: not Needs.Nothing } comparison => Mirror(comparison),
            Not { Operand: BooleanConstant or Not } not => Negate(not.Operand),
            Junction junction when junction.Operands.Any(operand => operand is BooleanConstant || IsSame(operand, junction)) =>
                Simplify(junction),
            _ => null,
        };

    private static Expr Mirror(Comparison comparison)
    {
        Comparison mirrored = new(comparison.Operator.Mirrored(), comparison.Right, comparison.Left);
        return Apply(mirrored) ?? mirrored;
    }

    private static bool IsSame(Expr operand, Junction junction) =>
        operand is Junction inner && inner.Operator == junction.Operator;

    private static Expr Negate(Expr operand) =>
        operand switch
        {
            BooleanConstant constant => new BooleanConstant(!constant.Value),
            Not not => not.Operand,
            _ => new Not(operand),
        };

    private static Expr Simplify(Junction junction)
    {
        BooleanConstant decisive = new(junction.Operator == Operator.Or);
        if (junction.Operands.Contains(decisive))
            return decisive;
        var rest = junction
            .Operands.Where(operand => operand is not BooleanConstant)
            .SelectMany(operand => IsSame(operand, junction) ? ((Junction)operand).Operands : [operand]);
        return Junction.Of(junction.Operator, [.. rest]);
    }

    private static Expr? Convert(XPathType type, Expr operand) =>
        (type, operand) switch
        {
            (XPathType.Number, StringConstant text) => new NumberConstant(XPathNumber.Parse(text.Value), IsBound: true),
            (XPathType.Number, BooleanConstant truth) => new NumberConstant(truth.Value ? 1 : 0),
            (XPathType.Number, FirstNode { Property: Property.String } first) => new FirstNode(Property.Number, first.Set),
            (XPathType.String, NumberConstant number) => new StringConstant(XPathNumber.Format(number.Value)),
            (XPathType.String, BooleanConstant truth) => new StringConstant(truth.Value ? "true" : "false"),
            (XPathType.Boolean, NumberConstant number) => new BooleanConstant(number.Value is not (0 or double.NaN)),
            (XPathType.Boolean, StringConstant text) => new BooleanConstant(text.Value.Length > 0),
            _ => null,
        };

    private static double Calculate(Operator op, double left, double right) =>
        op switch
        {
            Operator.Add => left + right,
            Operator.Subtract => left - right,
            Operator.Multiply => left * right,
            Operator.Divide => left / right,
            Operator.Modulo => left % right,
            _ => throw new UnreachableException(),
        };
}
