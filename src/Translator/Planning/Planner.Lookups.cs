using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Planning;

/// <summary>
/// The idioms that would look at every sibling, or the whole document, from each of a crowd of nodes. Each is answered from
/// a table of keys and values that is built once, which makes it linear. Each method gives null where it does not apply.
/// </summary>
internal sealed partial class Planner
{
    /// <summary>With fewer siblings than this, looking at them again is cheaper than a table.</summary>
    private const int FewSiblings = 12;
    private const int MostPairedSteps = 6;

    /// <summary>
    /// An expression is being planned both for ancestors and for nodes that have none. Doing the same to its parts would
    /// double the statement at each level.
    /// </summary>
    private bool _isPlannedTwice;

    private SqlExpr? LookedUp(Expr expression, Focus focus) =>
        focus is { IsWhole: true, Node: { } context } && expression.Needs.HasFlag(Needs.Node) && scope.Target.Optimize
            ? PerAncestor(expression, context, focus)
                ?? Rank(expression, context, focus)
                ?? Nearest(expression, context, focus)
                ?? AmongRelatives(expression, context, focus)
            : null;

    /// <summary><c>sum(../a)</c> and its like depend only on an ancestor, so are computed once for each ancestor.</summary>
    private SqlExpr? PerAncestor(Expr expression, Node context, Focus focus)
    {
        if (
            _isPlannedTwice
            || expression.IsPositional
            || !context.Kinds.Within(Kinds.Content)
            || Climb(expression, context.Type) is not [_, ..] climb
            || Rebase(expression, climb) is not { } rebased
            || !IsCostly(rebased, Paths.Route(context.Type, climb)[^1])
            || !AreMany(context.Type, Paths.Route(context.Type, climb)[^1])
            || !scope.Apply("look-up-by-ancestor")
        )
            return null;

        _isPlannedTwice = true;
        var plain = focus with { IsWhole = false };
        var ancestor = Number(new FirstNode(Property.Start, new LocationPath(new ContextNode(), climb)), plain);
        var found = LookUp(
            focus,
            [ancestor],
            expression.Type,
            all =>
            {
                var each = Distinct(Nodes(LocationPath.From(Everywhere(context.Type.Test), climb), all));
                var value =
                    expression.Type == XPathType.Boolean
                        ? If(Condition(rebased, all.At(each)), 1, 0)
                        : Scalar(rebased, all.At(each));
                return (each.Rows, [each.Node.Id], value);
            }
        );
        var direct = expression.Type == XPathType.Boolean ? Condition(expression, plain) : Scalar(expression, plain);
        _isPlannedTwice = false;
        return If(ancestor.IsNull(), direct, expression.Type == XPathType.Boolean ? found.Is(1) : found);
    }

    /// <summary><c>count(preceding-sibling::a)</c> from an <c>a</c> is its place among its kind.</summary>
    private SqlExpr? Rank(Expr expression, Node context, Focus focus)
    {
        if (
            expression
                is not Aggregate
                {
                    Reduction: Reduction.Count,
                    Set: LocationPath { Start: ContextNode, Steps: [{ Predicates: [] } step] }
                }
            || !IsSideways(step, context.Type)
            || !Implies(context.Type.Test, step.Arrival)
            || !scope.Apply("look-up-rank")
        )
            return null;

        var rank = LookUp(
            focus,
            [context.Id],
            XPathType.Number,
            all =>
            {
                var each = Distinct(Nodes(Everywhere(step.Arrival), all));
                SqlExpr[] lists = [.. each.Rows.Evaluation, .. IsSibling(step) ? new[] { each.Node[Field.Parent] } : []];
                SqlWindow place = new(Fn("row_number"), lists, [new(each.Node.Id, Descending: !step.Axis.IsReverse())]);
                return (each.Rows, [each.Node.Id], place - 1);
            }
        );

        // Document order also counts the ancestors, which do not precede, or the descendants, which do not follow.
        var nested = step with
        {
            Axis = step.Axis.IsReverse() ? Axis.Ancestor : Axis.Descendant,
        };
        return new SqlCast(rank, SqlType.Integer)
            - (
                IsSibling(step)
                    ? 0
                    : Number(
                        new Aggregate(Reduction.Count, new LocationPath(new ContextNode(), [nested])),
                        focus with
                        {
                            IsWhole = false,
                        }
                    )
            );
    }

    /// <summary>
    /// <c>@k = preceding::a/@k</c> holds when the first <c>a</c> with that value ends before the context starts, and
    /// <c>following-sibling::a[p]</c> when the parent's last such <c>a</c> starts after it ends.
    /// </summary>
    private SqlExpr? Nearest(Expr expression, Node context, Focus focus)
    {
        bool Looks(Expr set) => set is LocationPath { Start: ContextNode } path && IsSideways(path.Steps[0], context.Type);
        var (far, near) = expression switch
        {
            SetComparison { Operator: Operator.Equal, Other.Type: not XPathType.Number } test when Looks(test.Set) => (
                test.Set,
                test.Other
            ),
            SetComparison { Operator: Operator.Equal } test when Looks(test.Other) => (test.Other, test.Set),
            Exists { Minimum: 1, Set: LocationPath path }
                when Looks(path) && (path.Steps.Count > 1 || path.Steps[0].Predicates.Count > 0) => (path, null),
            _ => (null, null),
        };
        if (
            far is not LocationPath { Steps: var steps }
            || steps.Skip(1).Any(next => next.IsPositional || !next.Axis.IsDownward())
            || steps.Count > MostPairedSteps
            || !scope.Apply("look-up-nearest")
        )
            return null;

        var (step, plain) = (steps[0], focus with { IsWhole = false });
        var backwards = step.Axis.IsReverse();
        SqlExpr[] Keys(Node node, SqlExpr? value) =>
            [.. new[] { IsSibling(step) ? node[Field.Parent] : null, value }.OfType<SqlExpr>()];
        SqlExpr Reaches(SqlExpr? value)
        {
            var place = LookUp(
                focus,
                Keys(context, value),
                XPathType.Number,
                reduce: backwards ? "min" : "max",
                build: all =>
                {
                    var each = Distinct(Nodes(LocationPath.From(new RootNode(), [step with { Axis = Axis.Descendant }]), all));
                    var kept = each.Rows.Keep(each.Node);
                    var ends = steps.Count == 1 ? each : Paired(each, [.. steps.Skip(1)], all);
                    return (
                        ends.Rows,
                        Keys(kept(), value is null ? null : StringValue(ends)),
                        backwards ? kept().End : kept().Id
                    );
                }
            );
            return All(context.Is(step.Axis.Origins()), backwards ? place < context.Id : place > context.End);
        }

        if (near?.Type != XPathType.NodeSet)
            return Reaches(near is null ? null : String(near, plain));
        var own = Nodes(near, plain);
        own.Rows.Where(own.Type.IsEmpty ? False : Reaches(StringValue(own)));
        return HasRows(own);
    }

    /// <summary><c>@ref = ../a/@id</c> holds when the ancestor has an entry for that value.</summary>
    private SqlExpr? AmongRelatives(Expr expression, Node context, Focus focus)
    {
        if (
            expression is not SetComparison { Operator: Operator.Equal, Other.Type: XPathType.NodeSet } test
            || !context.Kinds.Within(Kinds.Content)
        )
            return null;
        var (far, near) = Climb(test.Set, context.Type).Length > 0 ? (test.Set, test.Other) : (test.Other, test.Set);
        if (
            far is not LocationPath { Start: ContextNode } path
            || Climb(far, context.Type) is not [_, ..] climb
            || near.IsInvariant
        )
            return null;
        Step[] down = [.. path.Steps.Skip(climb.Length)];
        if (
            down is [] or [{ Axis: Axis.Attribute }]
            || down.Length > MostPairedSteps
            || down.Any(step => step.IsPositional || !step.Axis.IsDownward())
            || !AreMany(context.Type, Paths.Route(context.Type, climb)[^1])
            || !scope.Apply("look-up-by-ancestor")
        )
            return null;

        var plain = focus with { IsWhole = false };
        var own = Nodes(near, plain);
        if (own.Type.IsEmpty)
            return False;
        var ancestor = Number(new FirstNode(Property.Start, new LocationPath(new ContextNode(), climb)), plain);
        own.Rows.Where(
            LookUp(
                    focus,
                    [ancestor, StringValue(own)],
                    XPathType.Number,
                    all =>
                    {
                        var each = Distinct(Nodes(LocationPath.From(Everywhere(context.Type.Test), climb), all));
                        var kept = each.Rows.Keep(each.Node);
                        var ends = Paired(each, down, all);
                        return (ends.Rows, [kept().Id, StringValue(ends)], 1);
                    }
                )
                .IsNotNull()
        );
        return HasRows(own);
    }

    /// <summary>The nodes that the steps reach, each still beside the node that it was reached from.</summary>
    private NodeStream Paired(NodeStream from, IReadOnlyList<Step> steps, Focus focus) =>
        steps.Aggregate(
            from,
            (stream, step) =>
            {
                var next = Move(
                    stream with
                    {
                        IsDistinct = true,
                    },
                    step.Axis,
                    Paths.Step(stream.Type, step.Axis, step.Test),
                    default,
                    prune: false
                );
                return Where(next with { IsDistinct = true }, step.Predicates, focus);
            }
        );

    /// <summary>The value that a table, built once for the document, has for some keys; NULL where it has none.</summary>
    private SqlExpr LookUp(
        Focus focus,
        IReadOnlyList<SqlExpr> keys,
        XPathType type,
        Func<Focus, (RowSet Rows, IReadOnlyList<SqlExpr> Keys, SqlExpr Value)> build,
        string? reduce = null
    )
    {
        var (all, source) = Throughout(focus);
        var (rows, stored, value) = build(all);
        var entries = rows.Stage("entry", select => select with { Fenced = true });
        (stored, value) = ([.. stored.Select(key => entries.Export(key, "key"))], entries.Export(value, "value"));
        if (reduce is not null)
        {
            SqlExpr[] groups = [.. rows.Evaluation.Concat(stored).Where(key => key is not SqlConstant)];
            var reduced = rows.Stage("extreme", select => select with { GroupBy = groups });
            (stored, value) = ([.. stored.Select(key => reduced.Export(key, "key"))], reduced.Export(Fn(reduce, value), "value"));
        }

        if (source is null)
        {
            // PostgreSQL can hash a subquery only to test membership, but it searches a jsonb object by halves.
            SqlExpr Joined(IEnumerable<SqlExpr> parts) =>
                Concat([Text(""), .. parts.SelectMany(part => new[] { Text(" "), new SqlCast(part, SqlType.Text) })]);
            rows.Where(Joined(stored).IsNotNull());
            var text = type == XPathType.String ? value : Functions.ToText(new SqlCast(value, SqlType.Real));
            SqlBinary found = new("->>", new SqlScalar(rows.Select(Fn("jsonb_object_agg", Joined(stored), text))), Joined(keys));
            return type == XPathType.String ? found : new SqlCast(Fn("nullif", found, Text("NaN")), SqlType.Real);
        }

        // SQLite fills such a table once, and indexes it by itself.
        var name = scope.Alias("lookup");
        SqlTable table = new(name, name);
        SqlOutput[] columns =
        [
            .. stored.Prepend(rows.Document.Id).Select((key, index) => new SqlOutput(key, $"key{index}")),
            new(value, "value"),
        ];
        return new SqlScalar(
            Select(table["value"], table) with
            {
                With = [new(name, rows.Select(columns) with { With = source.Layers }, Materialized: true)],
                Where = [.. keys.Prepend(focus.Document.Id).Select((key, index) => table[$"key{index}"].Is(key))],
            }
        );
    }

    private static LocationPath Everywhere(NodeTest test) => new(new RootNode(), [new(Axis.Descendant, test)]);

    private static bool IsSibling(Step step) => step.Axis is Axis.FollowingSibling or Axis.PrecedingSibling;

    private bool IsSideways(Step step, NodeType context) =>
        !step.IsPositional
        && (
            IsSibling(step)
                ? AreMany(context, Paths.Step(context, Axis.Parent, NodeTest.Any))
                : step.Axis is Axis.Following or Axis.Preceding
        );

    /// <summary>
    /// Whether some ancestor may have many of the nodes. Counts cannot show one crowded parent among small ones.
    /// </summary>
    private static bool AreMany(NodeType nodes, NodeType ancestors) =>
        nodes.Paths is not { } paths
        || ancestors.Paths is not { } above
        || paths.Any(path =>
            path.Ancestors.FirstOrDefault(above.Contains) is { } ancestor && path.Nodes >= FewSiblings * ancestor.Nodes
        );

    private static bool Implies(NodeTest known, NodeTest test) =>
        known.Kinds.Within(test.Kinds)
        && (test.Uri ?? known.Uri) == known.Uri
        && (test.LocalName ?? known.LocalName) == known.LocalName;

    /// <summary>The steps that begin the expression's first relative path and lead up to at most one node.</summary>
    private Step[] Climb(Expr expression, NodeType context)
    {
        Step[] climb = [];
        bool Find(Expr part)
        {
            if (part is not LocationPath { Start: ContextNode } path)
                return part is not (LocationPath or Filter) && part.AnyOperand(Find);
            climb =
            [
                .. path.Steps.TakeWhile(
                    (step, index) =>
                        step.Predicates.Count == 0
                        && (
                            step.Axis == Axis.Parent
                            || (index == 0 && step.Axis == Axis.Ancestor && !Paths.Step(context, step.Axis, step.Test).MayNest)
                        )
                ),
            ];
            return true;
        }

        Find(expression);
        return climb;
    }

    /// <summary>The expression as seen from the end of the climb; null unless all its use of the context begins so.</summary>
    private static Expr? Rebase(Expr expression, Step[] climb)
    {
        var fits = true;
        Expr Visit(Expr part) =>
            part switch
            {
                { IsInvariant: true } => part,
                LocationPath { Start: ContextNode } path
                    when path.Steps.Count >= climb.Length
                        && path.Steps.Zip(climb)
                            .All(pair =>
                                pair.First is { Predicates: [] } step
                                && (step.Axis, step.Test) == (pair.Second.Axis, pair.Second.Test)
                            ) => LocationPath.From(path.Start, [.. path.Steps.Skip(climb.Length)]),
                LocationPath path => LocationPath.From(Visit(path.Start), path.Steps),
                Filter filter => new Filter(Visit(filter.Set), filter.Predicates),
                ContextNode or Member => Misfit(part),
                _ => part.MapOperands(Visit),
            };
        Expr Misfit(Expr part)
        {
            fits = false;
            return part;
        }

        return Visit(expression) is var rebased && fits ? rebased : null;
    }

    /// <summary>Whether the expression reads more of its context's subtree than a probe or two.</summary>
    private bool IsCostly(Expr expression, NodeType context) =>
        !expression.IsInvariant
        && expression switch
        {
            FirstNode { Set: ContextNode, Property: Property.String or Property.Number } => Navigation.MayLackValue(context),
            Aggregate { Set: LocationPath path } => path.Steps.Any(step => step.Axis != Axis.Attribute),
            LocationPath path => path.Steps.Any(step =>
                step.Axis != Axis.Attribute && step.Predicates.Any(test => !test.IsPositional)
            ),
            _ => expression.AnyOperand(operand => IsCostly(operand, context)),
        };
}
