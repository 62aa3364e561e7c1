namespace XPathSql.Translator.Binding;

/// <summary>
/// Variables that XPath 1.0 has no type for: lists, dates, long numbers, and values that have several spellings. Each is given as
/// several plain variables, under names that no expression can write, and a comparison with one becomes plain comparisons.
/// </summary>
internal static class CompoundValues
{
    public const int MostItems = 1024;

    public static string ListMark(string name) => $"{name}[]";

    public static string Item(string name, int index) => FormattableString.Invariant($"{name}[{index}]");

    /// <summary>
    /// The variable for a date's number, as <paramref name="reading"/> would give it. The plain name has its text.
    /// </summary>
    public static string Time(string name, Function reading) => $"{name} as {reading}";

    /// <summary>The variable for the text of a <see cref="WrittenNumber"/>. The plain name has the nearest double.</summary>
    public static string Written(string name) => $"{name} as text";

    /// <summary>The variable for a number's significant digits, where a double may round its integer part.</summary>
    public static string Digits(string name) => $"{name} as digits";

    /// <summary>The variable for another spelling of the same value, such as a GUID in capitals.</summary>
    public static string Spelling(string name, int index) => FormattableString.Invariant($"{name} or {index}");

    /// <summary>The items of a list, or else the one operand.</summary>
    public static IEnumerable<Expr> Items(Expr operand) =>
        (operand is ValueList list ? list.Items : [operand]).Select(item => item is CustomEquality value ? value.Plain : item);

    public static bool IsDate(Expr operand) =>
        operand switch
        {
            Sequence list => IsDate(list.Item),
            Choice choice => IsDate(choice.Then) || IsDate(choice.Otherwise),
            ValueList list => list.Items.Any(IsDate),
            _ => operand is Date or DateValue,
        };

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

        if (values.ContainsKey(Digits(name)) && bindPlain(name) is WrittenNumber number)
            return new LongNumber(number, bindPlain(Digits(name)));
        if (values.ContainsKey(Spelling(name, 0)))
        {
            var others = Enumerable.Range(0, MostItems).Select(index => Spelling(name, index)).TakeWhile(values.ContainsKey);
            return new Spellings(bindPlain(name), [.. others.Select(bindPlain)]);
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
            (CustomEquality value, CustomEquality or ValueList or DateValue) => Compare(op, value.Plain, right),
            (CustomEquality, _) => Compare(op.Mirrored(), right, left),
            (_, CustomEquality value)
                when !op.IsEquality()
                    || left is not ({ Type: XPathType.NodeSet or XPathType.String } and not (ValueList or DateValue)) => Compare(
                op,
                left,
                value.Plain
            ),
            ({ Type: XPathType.NodeSet } and not ContextNode, CustomEquality) => new Exists(
                Filter.Where(left, Compare(op, new ContextNode(), right))
            ),
            (_, CustomEquality value) => op == Operator.Equal ? value.IsEqualTo(left) : new Not(value.IsEqualTo(left)),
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
            (_, ValueList list) => Junction.Of(Operator.Or, [.. list.Items.Select(item => Compare(op, left, item))]),
            _ => CompareWithDate(op, left is DateValue date ? date.Text : left, (DateValue)right),
        };

    /// <summary>
    /// A day equals only its own text, which the value index can find. Text that is not a date fails other tests.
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

    /// <summary>A value that has its own test for equality with a text, and is plain in every other use.</summary>
    private abstract record CustomEquality(Expr Plain) : Expr(Plain.Type, Needs.Nothing)
    {
        /// <param name="text">A string or the context node.</param>
        public abstract Expr IsEqualTo(Expr text);
    }

    private sealed record Spellings(Expr Plain, IReadOnlyList<Expr> Others) : CustomEquality(Plain)
    {
        public override Expr IsEqualTo(Expr text) =>
            new Junction(Operator.Or, [.. Others.Prepend(Plain).Select(each => Conversions.Compare(Operator.Equal, text, each))]);
    }

    private sealed record LongNumber(WrittenNumber Value, Expr Significant) : CustomEquality(Value)
    {
        /// <summary>
        /// Equal doubles fix the sign and the magnitude. The text must also have the same digits, with only zeros around them.
        /// </summary>
        public override Expr IsEqualTo(Expr text)
        {
            Call digits = new(Function.Translate, [text.As(XPathType.String), new StringConstant("."), new StringConstant("")]);
            Call Around(Function side) => new(side, [digits, Significant]);
            Call rest = new(
                Function.Concat,
                [Around(Function.SubstringBefore), new StringConstant("0"), Around(Function.SubstringAfter)]
            );
            return new Junction(
                Operator.And,
                [
                    Conversions.Compare(Operator.Equal, text, Value.Number),
                    new Call(Function.Contains, [digits, Significant]),
                    new Comparison(Operator.Equal, rest.As(XPathType.Number), new NumberConstant(0)),
                ]
            );
        }
    }

    private sealed record ValueList(IReadOnlyList<Expr> Items) : Expr(XPathType.String, Needs.Nothing);

    private sealed record DateValue(Function Reading, Expr Text, Expr Number) : Expr(XPathType.String, Needs.Nothing);
}
