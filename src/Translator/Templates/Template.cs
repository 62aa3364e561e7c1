using System.Diagnostics;
using System.Globalization;
using System.Text;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Syntax;

namespace XPathSql.Translator.Templates;

/// <summary>
/// Expressions with a slot wherever a value is computed from variables alone, as in <c>price &gt; $least * 2</c>. For each
/// request the slots get their arguments, and all arguments with one signature share a plan.
/// </summary>
internal sealed class Template
{
    private readonly List<(Expr Value, Use Use)> _slots = [];
    private readonly Expr[] _trees;

    /// <summary>The bounds on a string's length: those of a code and a word, and the schema's. Powers of two follow.</summary>
    private readonly int[] _lengths;

    /// <param name="trees">Bound with <see cref="Bindings.KeepsVariables"/>.</param>
    /// <param name="indexedLengths">The lengths beyond which the schema indexes a value differently.</param>
    public Template(IEnumerable<Expr> trees, IEnumerable<int> indexedLengths)
    {
        _lengths = [.. indexedLengths.Concat([3, 8]).Order()];
        _trees = [.. trees.Select(tree => tree.HasVariable() ? Cut(tree, Use.Value) : tree)];
    }

    private enum Use
    {
        /// <summary>The plan needs only the value's class.</summary>
        Value,

        /// <summary>The argument of <c>id()</c>. Its class is enough if it is a single ID.</summary>
        Id,

        /// <summary>The argument of <c>xs:date()</c>. Its class is enough if it is a valid date.</summary>
        Date,

        /// <summary>The same for <c>xs:dateTime()</c>.</summary>
        DateTime,

        /// <summary>
        /// The plan needs the value itself: a position, a name, a pattern, or an alphabet of <c>translate()</c>.
        /// </summary>
        Literal,
    }

    /// <summary>Each slot's string, double or boolean; or null if a variable holds a character that XML lacks.</summary>
    public object[]? Arguments(IReadOnlyDictionary<string, object> variables)
    {
        var isValid = true;
        var arguments = _slots.ConvertAll(slot =>
            ValueOf(slot.Value is Variable ? Substitute(slot.Value) : ConstantFolding.Folded(Substitute(slot.Value)))
        );
        return isValid ? [.. arguments] : null;

        Expr Substitute(Expr expression)
        {
            ExpressionLimits.CheckStack();
            if (expression is not Variable { Name: var name })
                return expression.MapOperands(Substitute);
            isValid &= variables[name] is not string text || Lexer.IndexOfForbidden(text) < 0;
            return Binder.Constant(variables[name]);
        }
    }

    /// <summary>A key that is equal for all arguments that share a plan.</summary>
    public string Signature(IReadOnlyList<object> arguments)
    {
        var signature = new StringBuilder();
        foreach (var (index, argument) in arguments.Index())
        {
            var part =
                ClassOf(index, argument) is var (isNumber, mostLength) ? $"?{isNumber},{mostLength}"
                : argument is string text ? $"{text.Length}'{text}"
                : Convert.ToString(argument, CultureInfo.InvariantCulture);
            signature.Append(part).Append(';');
        }

        return signature.ToString();
    }

    /// <summary>
    /// Whether these arguments are sure to be valid. That is so if each is a variable's own value, and the plan depends only on
    /// its class. Any other may be a pattern or a date that is not valid, which binding with the values will report.
    /// </summary>
    public bool AreSurelyValid(IReadOnlyList<object> arguments) =>
        arguments.Index().All(each => _slots[each.Index].Value is Variable && ClassOf(each.Index, each.Item) is not null);

    /// <summary>The expressions to plan, in which each slot has its class or is replaced by a constant.</summary>
    public Expr[] Fill(IReadOnlyList<object> arguments)
    {
        return _slots.Count == 0 ? _trees : Array.ConvertAll(_trees, Visit);

        Expr Visit(Expr expression)
        {
            ExpressionLimits.CheckStack();
            return expression is not Slot slot ? expression.MapOperands(Visit)
                : ClassOf(slot.Index, arguments[slot.Index]) is { } known ? slot with { Class = known }
                : Binder.Constant(arguments[slot.Index]);
        }
    }

    private static object ValueOf(Expr constant) =>
        constant switch
        {
            StringConstant text => text.Value,
            NumberConstant number => number.Value,
            BooleanConstant truth => truth.Value,
            _ => throw new UnreachableException(),
        };

    private static bool IsName(Expr expression) =>
        expression is FirstNode { Property: Property.Name or Property.LocalName or Property.NamespaceUri };

    private ValueClass? ClassOf(int slot, object argument) =>
        _slots[slot].Use switch
        {
            Use.Id when !XPathString.Tokens((string)argument).SequenceEqual([argument]) => null,
            Use.Date when Dates.Instant((string)argument, DateForm.Date) is null => null,
            Use.DateTime when Dates.Instant((string)argument, DateForm.DateTime) is null => null,
            Use.Literal => null,
            _ => ValueClass.Of(argument, _lengths),
        };

    private Expr Cut(Expr expression, Use use)
    {
        ExpressionLimits.CheckStack();
        if (ConstantFolding.CanFold(expression))
        {
            if (!expression.HasVariable())
                return expression;
            if (!_slots.Contains((expression, use)))
                _slots.Add((expression, use));
            return new Slot(_slots.IndexOf((expression, use)), expression.Type);
        }

        return expression switch
        {
            Comparison test when test.IsPositional || IsName(test.Left) || IsName(test.Right) => test.MapOperands(operand =>
                Cut(operand, Use.Literal)
            ),
            Call { Function: Function.Translate, Arguments: [var text, var from, var to] } => new Call(
                Function.Translate,
                [Cut(text, Use.Value), Cut(from, Use.Literal), Cut(to, Use.Literal)]
            ),
            Call { Function: Function.Matches or Function.Replace } call => new Call(
                call.Function,
                [.. call.Arguments.Select((argument, index) => Cut(argument, index == 0 ? Use.Value : Use.Literal))]
            ),
            _ => expression.MapOperands(operand =>
                Cut(
                    operand,
                    expression switch
                    {
                        Arithmetic => use,
                        IdLookup => Use.Id,
                        Date { Form: DateForm.Date } or DateReading { From: DateForm.Date } => Use.Date,
                        Date or DateReading => Use.DateTime,
                        _ => Use.Value,
                    }
                )
            ),
        };
    }
}
