using System.Diagnostics;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Lowering;
using XPathSql.Translator.Optimizer;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Statements;

/// <summary>The columns of a table, for the row's node that <paramref name="focus"/> holds.</summary>
internal sealed class Cells(StatementWriter writer, Goal goal, Focus focus)
{
    private static readonly NodeTest Nil = new(Kinds.Attribute, "http://www.w3.org/2001/XMLSchema-instance", "nil");

    private Lowerer Lowerer => writer.Lowerer;

    private DatabaseFunctions Functions => writer.Scope.Functions;

    /// <summary>Whether <see cref="Typed"/> reads its value more than once.</summary>
    public static bool IsParsed(ColumnPlan column) =>
        column.Type is CellType.Integer || (column.SqlType is not (SqlType.Text or SqlType.Json) && !IsNative(column));

    /// <summary>The value before it is typed.</summary>
    public SqlExpr Value(ColumnPlan column)
    {
        Expr Plan(Expr tree, Demand demand = default) =>
            writer.Compiler.Compile(tree, goal with { Demand = demand }, column.Name).Plan;

        if (column.Members is { } members)
            return Records(column, members);
        if (IsNative(column))
            return column.Type == CellType.Boolean
                ? Lowerer.Scalar(Plan(column.Value.As(XPathType.Boolean)), focus)
                : Lowerer.Numbers.Real(Plan(column.Value.As(XPathType.Number)), focus);
        if (column.Value is Compound)
            return OfItems(Lists.AsText(column.Value));
        if (column.Value is FirstNode { Property: Property.Identity } key && column.Type == CellType.Text)
            return First(key.Set, nodes => Lowerer.Strings.Read(nodes, Property.Identity));
        if (column.Value.Type != XPathType.NodeSet)
        {
            var text = Lowerer.String(Plan(column.Value.As(XPathType.String)), focus);
            return column.Type == CellType.List ? Listed(new(writer.Scope, focus.Document), text, []) : text;
        }

        if (column.Type == CellType.Xml)
        {
            Filter first = new(column.Value, [new Comparison(Operator.Equal, new ContextPosition(), new NumberConstant(1))]);
            return new Markup(writer).Of(Lowerer.Nodes(Plan(first), focus, default), focus);
        }

        if (column is not ({ Type: CellType.Text, Separator: not null } or { Type: CellType.List }))
            return First(column.Value, column.Type == CellType.Text ? Lowerer.Strings.ValueOf : UnlessNil);

        var inOrder = Demand.EachOnce with { Ordered = true };
        var all = Lowerer.Nodes(Plan(column.Value, inOrder), focus, inOrder);
        return column is { Type: CellType.Text, Separator: { } separator }
            ? Lowerer.Strings.Joined(all.Rows, Lowerer.Strings.ValueOf(all), all.Order(), Parameter(separator))
            : Listed(all.Rows, UnlessNil(all), all.Order());

        SqlExpr OfItems(Expr items) =>
            items switch
            {
                Choice choice => If(Lowerer.Condition(Plan(choice.Test), focus), OfItems(choice.Then), OfItems(choice.Otherwise)),
                Sequence list when column.Type == CellType.List => Lowerer.String(
                    Plan(new Gather(Gathering.Json, list.Set, list.Item)),
                    focus
                ),
                Sequence list => If(
                    Lowerer.Condition(Plan(new Exists(list.Set)), focus),
                    Lowerer.String(
                        Plan(
                            column is { Type: CellType.Text, Separator: { } between }
                                ? Lists.Join(list, new StringConstant(between))
                                : list.As(XPathType.String)
                        ),
                        focus
                    ),
                    new SqlNull(SqlType.Text)
                ),
                _ => Value(column with { Value = items }),
            };

        SqlExpr First(Expr set, Func<NodeStream, SqlExpr> read) =>
            Lowerer.Strings.OfFirst(Plan(set, Demand.FirstNode), focus, read) ?? new SqlNull(SqlType.Text);
    }

    /// <summary>Converts a value to its column's type. If it is parsed, it must be trimmed and cheap to repeat.</summary>
    public SqlExpr Typed(ColumnPlan column, SqlExpr value)
    {
        static SqlExpr Whole(SqlExpr number) =>
            If(All(number.Is(Fn("floor", number)), Fn("abs", number) <= 1L << 53), new SqlCast(number, SqlType.Integer));

        if (IsNative(column))
            return column.Type == CellType.Integer ? Whole(value) : value;
        var forms = Functions.Forms;
        return column.Type switch
        {
            CellType.Number => forms.Number(value),
            CellType.Integer => Fn("coalesce", forms.Integer(value), Functions.Let(forms.Number(value), Whole)),
            CellType.Boolean => new SqlCase(
                value,
                [(Text("true"), True), (Text("1"), True), (Text("false"), False), (Text("0"), False)],
                null
            ),
            CellType.Decimal => forms.Decimal(value),
            CellType.Date => forms.Date(value),
            CellType.Timestamp => forms.Timestamp(value),
            CellType.List => new SqlCast(value, SqlType.Json),
            CellType.Text or CellType.Xml or CellType.DocumentName => value,
            _ => throw new UnreachableException(),
        };
    }

    /// <summary>What the column's typed value is sorted by.</summary>
    public SqlExpr SortKey(ColumnPlan column, SqlExpr typed)
    {
        if (column.SortsAs is not { } type)
            return Functions.Forms.SortKey(typed, column.SqlType);
        var parsed = column with { Type = type, Value = column.Value.As(XPathType.String) };
        return Functions.Forms.SortKey(Functions.Let(Functions.Trim(typed), text => Typed(parsed, text)), parsed.SqlType);
    }

    public SqlExpr Trimmed(ColumnPlan column, SqlExpr value) =>
        IsParsed(column) && !IsNative(column) ? Functions.Trim(value) : value;

    /// <summary>The text of a value that does not fit the column's type. Blank text counts as missing, not invalid.</summary>
    public SqlExpr InvalidText(ColumnPlan column, SqlExpr value, SqlExpr typed) =>
        !IsParsed(column) ? new SqlNull(SqlType.Text)
        : IsNative(column) ? If(All(typed.IsNull(), value.IsNotNull()), Functions.ToText(value))
        : If(All(typed.IsNull(), value.IsNot(Text("")), column.Type == CellType.Number ? value.IsNot(Text("NaN")) : True), value);

    /// <summary>An expression that already has the column's type keeps it; any other is read as text.</summary>
    private static bool IsNative(ColumnPlan column) =>
        (column.Type, column.Value.ResultType)
            is
                (CellType.Number or CellType.Integer, XPathType.Number)
                or
                (CellType.Boolean, XPathType.Boolean);

    /// <summary>The text of a JSON array that has, for each of the column's nodes, an array of its members' values.</summary>
    private SqlExpr Records(ColumnPlan column, IReadOnlyList<ColumnPlan> members)
    {
        var inOrder = Demand.EachOnce with { Ordered = true };
        var (plan, estimator) = writer.Compiler.Compile(column.Value, goal with { Demand = inOrder }, column.Name);
        var nodes = Lowerer.Nodes(plan, focus, inOrder);
        if (nodes.Type.IsEmpty)
            return Text("[]");
        (nodes, var each) = PositionLowering.Numbered(nodes, reverse: false, ColumnPlan.NeedsOf(members), focus);

        Goal forEach = new(Context: nodes.Type, Evaluations: goal.Evaluations * estimator.Of((NodePlan)plan).Rows);
        Cells cells = new(writer, forEach, each with { Current = nodes.Node });
        SqlExpr Json(ColumnPlan member) =>
            member.Type == CellType.List ? cells.Value(member) : Functions.Forms.Json(cells.Value(member));
        var record = Concat(
            [.. members.SelectMany((member, index) => new[] { Text(index == 0 ? "[" : ","), Json(member) }), Text("]")]
        );
        return Concat(Text("["), Lowerer.Strings.Joined(nodes.Rows, record, nodes.Order(), Text(",")).OrEmpty(), Text("]"));
    }

    private SqlScalar Listed(RowSet rows, SqlExpr item, IReadOnlyList<SqlOrder> order)
    {
        var sorted = rows.Sorted(item, order);
        return new(rows.Select(Functions.Forms.List(sorted is SqlConstant ? new SqlCast(sorted, SqlType.Text) : sorted)));
    }

    /// <summary>A node's string-value, or NULL for an element that says <c>xsi:nil</c>.</summary>
    private SqlExpr UnlessNil(NodeStream nodes)
    {
        var (scope, value) = (writer.Scope, Lowerer.Strings.ValueOf(nodes));
        if (!nodes.Type.Kinds.Meets(Kinds.Element) || scope.Target.Catalog?.Matching(Nil).Any() == false)
            return value;

        var mark = new LocationPath(new ContextNode(), [new(Axis.Attribute, Nil)]).As(XPathType.String);
        var plan = writer.Compiler.Compile(mark, new(Context: nodes.Type, Evaluations: 0), null).Plan;
        var isNil = Functions.Trim(Lowerer.String(plan, focus.At(nodes))).In([Text("true"), Text("1")]);

        // Few stores use xsi:nil at all, and the database checks that only once.
        var name = scope.Table("name");
        var isUsed = scope.Target is { Catalog: null, Distributed: false }
            ? new SqlExists(Select(1, name.On(scope.NameConditions(name, Nil))))
            : True;
        return If(All(isUsed, isNil), new SqlNull(SqlType.Text), value);
    }
}
