namespace XPathSql.Translator.Binding;

/// <summary>
/// Variables that XPath 1.0 has no type for: lists and dates. Each is given as several plain variables, under names that no
/// expression can write, and a comparison with one becomes plain comparisons.
/// </summary>
internal static class CompoundValues
{
    public const int MostItems = 1024;

    public static string ListMark(string name) => $"{name}[]";

    public static string Item(string name, int index) => FormattableString.Invariant($"{name}[{index}]");

    /// <summary>The number that <paramref name="reading"/> would give for a date. The name itself has the date's text.</summary>
    public static string Time(string name, Function reading) => $"{name} as {reading}";

    public static bool IsList(string name, IReadOnlyDictionary<string, object>? values) =>
        values?.ContainsKey(ListMark(name)) == true;

    /// <summary>An operand for <see cref="Compare"/>.</summary>
    public static Expr Bind(string name, IReadOnlyDictionary<string, object> values, Func<string, Expr> bindPlain)
    {
        if (IsList(name, values))
        {
            var items = Enumerable.Range(0, MostItems).Select(index => Item(name, index)).TakeWhile(values.ContainsKey);
            return new ValueList([.. items.Select(item => Bind(item, values, bindPlain))]);
        }

        var reading = values.ContainsKey(Time(name, Function.Day)) ? Function.Day : Function.Instant;
        return values.ContainsKey(Time(name, reading))
            ? new DateValue(reading, bindPlain(name), bindPlain(Time(name, reading)))
            : bindPlain(name);
    }

    /// <summary>As with a node-set, it is enough that one item of a list stands in the relation.</summary>
    public static Expr Compare(Operator op, Expr left, Expr right) =>
        (left, right) switch
        {
            (ValueList or DateValue, not (ValueList or DateValue)) or (ValueList, DateValue) => Compare(
                op.Mirrored(),
                right,
                left
            ),
            (_, not (ValueList or DateValue)) => Comparisons.Of(op, left, right),
            (_, ValueList { Items: [] }) => new BooleanConstant(false),
            (Compound, DateValue given) => Comparisons.Of(
                op,
                left,
                new Date(given.Text, given.Reading == Function.Day ? DateForm.Date : DateForm.DateTime, default)
                {
                    IsVariable = true,
                }
            ),
            ({ Type: XPathType.NodeSet } and not ContextNode, _) => new Exists(
                Filter.Where(left, Compare(op, new ContextNode(), right))
            ),
            (_, ValueList { Items: [var only] }) => Compare(op, left, only),
            (_, ValueList list) => new Junction(Operator.Or, [.. list.Items.Select(item => Compare(op, left, item))]),
            _ => CompareWithDate(op, left is DateValue date ? date.Text : left, (DateValue)right),
        };

    /// <summary>
    /// A day is equal to its own text only, which the value index finds. Text that is no date passes no other test.
    /// </summary>
    private static Expr CompareWithDate(Operator op, Expr value, DateValue date)
    {
        if (date.Reading == Function.Day && op.IsEquality())
            return Conversions.Compare(op, value, date.Text);
        Call time = new(date.Reading, [value.As(XPathType.String)]);
        return op == Operator.NotEqual
            ? new Junction(
                Operator.Or,
                [new Comparison(Operator.Less, time, date.Number), new Comparison(Operator.Greater, time, date.Number)]
            )
            : new Comparison(op, time, date.Number);
    }

    private sealed record ValueList(IReadOnlyList<Expr> Items) : Expr(XPathType.String, Needs.Nothing);

    private sealed record DateValue(Function Reading, Expr Text, Expr Number) : Expr(XPathType.String, Needs.Nothing);
}
