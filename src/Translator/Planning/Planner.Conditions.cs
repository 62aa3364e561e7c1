using System.Diagnostics;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Planning;

/// <summary>Boolean expressions, as conditions for which NULL means false.</summary>
internal sealed partial class Planner
{
    private static readonly Demand AnyNode = new() { Few = true, RepeatsAreHarmless = true };

    public SqlExpr Condition(Expr expression, Focus focus) =>
        Once(expression, focus, Condition)
        ?? expression switch
        {
            BooleanConstant constant => new SqlBoolean(constant.Value),
            Not not => Negate(Condition(not.Operand, focus)),
            Logical { Operator: Operator.And } all => All(all.Operands.Select(operand => Condition(operand, focus))),
            Logical any when ValueTest.Of(any) is { Constants: var constants } && scope.Apply("list-values") => Scalar(
                    new ContextNode().As(constants[0].Type),
                    focus
                )
                .In(constants.Select(constant => Scalar(constant, focus))),
            Logical any => Any(any.Operands.Select(operand => Condition(operand, focus))),
            Comparison
            {
                Left: FirstNode { Property: Property.String } first,
                Right: (StringConstant or Slot) and var text
            } comparison => Compare(comparison.Operator, Beginning(first, text, focus), Constant(text)),
            Call
            {
                Function: Function.StartsWith,
                Arguments: [FirstNode { Property: Property.String } first, (StringConstant or Slot) and var text]
            } => Functions.StartsWith(Beginning(first, text, focus), Constant(text)),
            Comparison comparison => Compare(
                comparison.Operator,
                Compared(comparison.Left, focus),
                Compared(comparison.Right, focus),
                mayBeNaN: comparison.Left.Type == XPathType.Number && !(IsWhole(comparison.Left) && IsWhole(comparison.Right))
            ),
            SetComparison comparison => SomeValue(comparison, focus),
            Exists { Minimum: 1, Set: Union union } => Any(union.Sets.Select(set => Condition(new Exists(set), focus))),
            Exists { Minimum: 1, Set: LocationPath { Start: ContextNode } path }
                when JoinOnParent(path.Steps, focus) is { } joined => joined,
            Exists exists => AtLeast(exists.Set, exists.Minimum, focus),
            Member member when focus.Node is { } node => IsAmong(node.Id, member.Set, stream => stream.Node.Id, focus),
            Conversion { Operand.Type: XPathType.Number } conversion => Number(conversion.Operand, focus).IsNot(0),
            Conversion conversion => String(conversion.Operand, focus).IsNot(Text("")),
            Call { Function: Function.Contains, Arguments: [var text, var part] } => Functions.Find(
                String(text, focus),
                String(part, focus)
            ) > 0,
            Call { Function: Function.StartsWith, Arguments: [var text, var part] } => Functions.StartsWith(
                String(text, focus),
                String(part, focus)
            ),
            _ => throw new UnreachableException(),
        };

    /// <summary>A value of any type but node-set; a boolean is never NULL.</summary>
    public SqlExpr Scalar(Expr expression, Focus focus) =>
        expression.Type switch
        {
            XPathType.Number => Number(expression, focus),
            XPathType.String => String(expression, focus),
            _ => new SqlIs(Condition(expression, focus), "TRUE"),
        };

    /// <summary>
    /// A value that need not be computed afresh for each context node, or null if this is not one. For one that does not
    /// depend on the node PostgreSQL needs no help: it keeps the result of a subquery until an outer value that it uses changes.
    /// </summary>
    private SqlExpr? Once(Expr expression, Focus focus, Func<Expr, Focus, SqlExpr> plan)
    {
        ExpressionLimits.CheckStack();
        if (
            focus.Node is null
            || expression.Needs != Needs.Document
            || !focus.Source.CanHoist
            || !scope.Apply("hoist-invariants")
        )
            return LookedUp(expression, focus);
        return scope.Dialect.CachesCorrelatedSubqueries
            ? plan(expression, new(focus.Source, focus.Document))
            : focus.Document[focus.Source.Hoist(() => plan(expression, new(focus.Source, focus.Source.Document)))];
    }

    public static SqlExpr Compare(Operator op, SqlExpr left, SqlExpr right, bool mayBeNaN = false) =>
        op switch
        {
            Operator.Equal => left.Is(right),
            Operator.NotEqual => mayBeNaN ? Negate(left.Is(right)) : left.IsNot(right),
            Operator.Less => left < right,
            Operator.LessOrEqual => left <= right,
            Operator.Greater => left > right,
            Operator.GreaterOrEqual => left >= right,
            _ => throw new UnreachableException(),
        };

    private SqlExpr AtLeast(Expr set, long minimum, Focus focus)
    {
        if (minimum == 1)
            return HasRows(Nodes(set, focus, AnyNode));
        var stream = Distinct(Nodes(set, focus, new Demand { Few = true }));
        return stream.IsSingle ? False : new SqlExists(stream.Rows.Select(1) with { Limit = 1, Offset = minimum - 1 });
    }

    /// <summary>
    /// Whether the context has a child that leads on through the steps, answered for a crowd of contexts from one hash table
    /// of such children's parents; or null where probes are better. On PostgreSQL a probe costs as much as ten rows read in
    /// order. On SQLite it costs no more than keeping one.
    /// </summary>
    private SqlExpr? JoinOnParent(IReadOnlyList<Step> steps, Focus focus)
    {
        const int SmallestCrowd = 500,
            MostChildrenEach = 6,
            LargestTable = 2_000_000;
        if (
            !scope.CanProbePerValue
            || focus is not { IsWhole: true, Node: { } context }
            || PerDocument(context.Type) < SmallestCrowd
            || steps[0] is not { Axis: Axis.Child or Axis.Attribute, IsPositional: false } step
            || Navigation.Index is not { } index
        )
            return null;
        var children = Paths.Step(context.Type, step.Axis, step.Test).Towards(Paths.Route(context.Type, steps)[0]);
        var tests = Undecided(
            ref children,
            steps.Count == 1
                ? step.Predicates
                : [.. step.Predicates, new Exists(LocationPath.From(new ContextNode(), [.. steps.Skip(1)]))]
        );
        if (
            children is not { Paths: [_, ..] paths }
            || children.Kinds.Meets(Kinds.Text)
            || Paths.Root.Paths is not [var top]
            || tests.Any(LooksAtSiblings)
            || PerDocument(children) > Math.Min(MostChildrenEach * PerDocument(context.Type), LargestTable)
        )
            return null;

        var root = Root(new(scope, focus.Document));
        if (
            index.Below(
                root.Rows,
                root.Node,
                new Dictionary<SummaryPath, SummaryPath[]> { [top] = paths.Members },
                children,
                default
            )
                is not { } child
            || !scope.Apply("join-on-parent")
        )
            return null;
        var passing = Where(new(root.Rows, child) { IsDistinct = true }, tests, focus, isWhole: true);
        return Hashed(context.Id, passing.Rows.Select(passing.Node[Field.Parent]));
    }

    /// <summary>
    /// PostgreSQL hashes a subquery only if it expects few rows, as it does of unnest. IS TRUE keeps it from being a join.
    /// </summary>
    private SqlExpr Hashed(SqlExpr wanted, SqlSelect values) =>
        new SqlIs(
            new SqlInQuery(wanted, scope.Target.Distributed ? values : Select(Functions.Expand(new SqlArray(values)))),
            "TRUE"
        );

    private SqlExpr HasRows(NodeStream stream)
    {
        if (stream.Type.IsEmpty)
            return False;

        // Left bare, it would be made a join: by PostgreSQL in a bad order, by SQLite with a slow search for a good one.
        var select = stream.Rows.Select(1);
        return select.From.Count == 0
            ? All(select.Where)
            : new SqlExists(scope.Dialect.DropsLimitInExists ? select with { Fenced = true } : select with { Limit = 1 });
    }

    private SqlExpr SomeValue(SetComparison comparison, Focus focus)
    {
        var (op, set, other) = comparison;
        Func<NodeStream, SqlExpr> value = other.Type == XPathType.Number ? NumberValue : StringValue;
        if (
            op == Operator.Equal
            && set.IsInvariant
            && !other.IsInvariant
            && other.Type != XPathType.NodeSet
            && scope.Apply("hash-invariant-set")
        )
            return IsAmong(Scalar(other, focus), set, value, focus);

        var stream = Nodes(set, focus, AnyNode with { RepeatsAreHarmless = false });
        if (stream.Type.IsEmpty)
            return False;

        // The other side is evaluated for each of these nodes, so what it can hoist, it should.
        var repeated = focus with { Node = focus.Node ?? stream.Node };
        if (other.Type != XPathType.NodeSet)
            stream.Rows.Where(Compare(op, value(stream), Scalar(other, repeated), mayBeNaN: other.Type == XPathType.Number));
        else if (other.IsInvariant && scope.Apply("hash-invariant-set"))
            stream.Rows.Where(IsAmong(value(stream), other, value, focus));
        else
            return ShareValue(stream, Nodes(other, focus), bothNear: IsNear(set) || IsNear(other));
        return HasRows(stream);
    }

    /// <summary>A few children or attributes of the context, as a rule.</summary>
    private static bool IsNear(Expr set) =>
        set is ContextNode
        || (set is LocationPath { Start: ContextNode } path && path.Steps.All(step => step.Axis.IsInjective()));

    private SqlExpr ShareValue(NodeStream left, NodeStream right, bool bothNear)
    {
        if (right.Type.IsEmpty)
            return False;
        if (!left.IsSingle && (right.IsSingle || right.Type.Count < left.Type.Count))
            (left, right) = (right, left);
        if (!bothNear && !left.IsSingle)
            return new SqlExists(
                new SqlCompound("INTERSECT", [left.Rows.Select(StringValue(left)), right.Rows.Select(StringValue(right))])
            );

        var value = StringValue(left);
        if (value is not (SqlColumn or SqlConstant))
            value = left.Rows.Stage("wanted", select => select with { Fenced = true }).Export(value, "value");
        right.Rows.Where(StringValue(right).Is(value));
        left.Rows.Where(HasRows(right));
        return HasRows(left);
    }

    /// <summary>Membership in the values of a set that is the same throughout the document, and is built once.</summary>
    private SqlExpr IsAmong(SqlExpr wanted, Expr set, Func<NodeStream, SqlExpr> value, Focus focus)
    {
        var (all, source) = Throughout(focus);
        var members = Nodes(set, all, new Demand { RepeatsAreHarmless = true });
        if (members.Type.IsEmpty)
            return False;
        if (source is null)
            return Hashed(wanted, members.Rows.Select(value(members)));
        var pairs = members.Rows.Select(new SqlOutput(members.Rows.Document.Id), new SqlOutput(value(members))) with
        {
            With = source.Layers,
        };

        // Outside CASE, SQLite would search the whole set after each miss, to tell false from NULL.
        return If(new SqlInQuery(new SqlRow([focus.Document.Id, wanted]), pairs), True, False);
    }

    /// <summary>
    /// The focus for a subquery that is to run once. PostgreSQL keeps one until the document changes. SQLite keeps one only
    /// if it refers to nothing outside, so there it covers all the documents, from a source of its own.
    /// </summary>
    private (Focus Focus, DocumentSource? Source) Throughout(Focus focus)
    {
        if (scope.Dialect.CachesCorrelatedSubqueries)
            return (new(focus.Source, focus.Document), null);
        var source = new DocumentSource(scope, focus.Source.Selection with { Generation = null });
        return (new(source, source.Document) { SpansDocuments = true }, source);
    }
}
