using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Planning;

/// <summary>
/// Predicates that use <c>position()</c> or <c>last()</c>: as ordered probes where they can be, else as windows.
/// </summary>
internal sealed partial class Planner
{
    /// <summary>The stream with each node's position and the size of its list, as far as <paramref name="needs"/> asks.</summary>
    public static (NodeStream Stream, Focus Focus) Numbered(
        NodeStream stream,
        IReadOnlyList<SqlExpr> lists,
        bool reverse,
        Needs needs,
        Focus focus
    )
    {
        if (stream.IsSingle)
            return (stream, focus.At(stream) with { Position = 1, Size = 1 });
        SqlExpr[] partition = [.. stream.Rows.Evaluation, .. lists];
        SqlOrder[] order = [.. stream.Node.Identity.Select(key => new SqlOrder(key, reverse))];
        var stage = stream.Rows.Stage("numbered", select => select with { Fenced = true });
        stream = stream with { Node = stage.Carry(stream.Node) };
        return (
            stream,
            focus.At(stream) with
            {
                Position = needs.HasFlag(Needs.Position)
                    ? stage.Export(new SqlWindow(Fn("row_number"), partition, order), "position")
                    : null,
                Size = needs.HasFlag(Needs.Size) ? stage.Export(new SqlWindow(CountRows, partition, []), "size") : null,
            }
        );
    }

    private NodeStream Counted(NodeStream from, Step step, NodeType target, Focus focus)
    {
        from = Distinct(from);
        var leading = step.Predicates.TakeWhile(predicate => !predicate.IsPositional).ToList();
        var rest = step.Predicates.Skip(leading.Count).ToList();
        var tests = Undecided(ref target, leading);
        if (target.IsEmpty)
            return Nothing(from.Rows);
        var (rows, context, reverse) = (from.Rows, from.Rows.Keep(from.Node), step.Axis.IsReverse());

        NodeStream Candidates(NodeStream origin, Demand demand)
        {
            var found = Move(origin, step.Axis, target, tests.Count == 0 ? demand : demand.Filtered, prune: false);
            return Where(found with { IsDistinct = true, IsFlat = false }, tests, focus);
        }

        var oneEach = step.Axis is Axis.Self or Axis.Parent || IsOneAttribute(target);
        NodeStream OfEach(Demand demand) => Candidates(new(new(scope, rows.Document), context()) { IsSingle = true }, demand);
        var (anchor, others) = tests.Count == 0 ? Anchored(rest[0]) : (rest[0], null);
        NodeStream stream;
        if (!oneEach && !target.Kinds.Meets(Kinds.Namespace) && Probe(rows, anchor, reverse, focus, OfEach) is var (node, single))
        {
            (stream, oneEach) = (new(rows, node), single);
            rest.RemoveAt(0);
            if (others is not null)
            {
                var size = new SqlScalar(OfEach(default).Rows.Select(CountRows));
                rows.Where(
                    Condition(others, focus.At(stream) with { Position = (PositionRange.Of(anchor)?.Skip ?? 0) + 1, Size = size })
                );
            }
        }
        else
        {
            stream = Candidates(from, default);
            if (!AllowsWindow && !oneEach && tests.Count == 0 && !target.Kinds.Meets(Kinds.Namespace))
            {
                // Counting each node's place afresh takes longer, but no depth.
                var (upTo, all) = (OfEach(default), OfEach(default));
                upTo.Rows.Where(reverse ? upTo.Node.Id >= stream.Node.Id : upTo.Node.Id <= stream.Node.Id);
                var (position, size) = (new SqlScalar(upTo.Rows.Select(CountRows)), new SqlScalar(all.Rows.Select(CountRows)));
                rows.Where(Condition(rest[0], focus.At(stream) with { Position = position, Size = size }));
                rest.RemoveAt(0);
            }
        }

        // Here "single" means one for each context, which is all that counting needs to know.
        stream = Count(
            new(rows, stream.Node) { IsSingle = oneEach },
            rest,
            () => from.IsSingle ? [] : context().Identity,
            reverse,
            focus
        );
        return new(rows, stream.Node)
        {
            IsSingle = from.IsSingle && stream.IsSingle,
            IsDistinct = from.IsSingle || step.Axis.IsInjective() || (from.IsFlat && step.Axis.IsDownward()),
            IsFlat = from.IsFlat && step.Axis.IsInjective(),
        };
    }

    /// <summary>
    /// Splits <c>position() = 1 and p</c> into the part that a probe answers and the rest, which uses the size.
    /// </summary>
    private static (Expr Anchor, Expr? Others) Anchored(Expr predicate) =>
        predicate is Logical { Operator: Operator.And, Operands: [var left, var right] }
        && PositionRange.Of(predicate) is null
        && new[] { left, right }.FirstOrDefault(each => PositionRange.Of(each) is { FromEnd: false, Count: 1, IsBound: false })
            is { } anchor
            ? (anchor, ReferenceEquals(anchor, left) ? right : left)
            : (predicate, null);

    private NodeStream Filtered(Filter filter, Focus focus)
    {
        var rows = Open(focus);
        var inner = focus with { Document = rows.Document, SpansDocuments = false };
        if (
            !MayHoldNamespaces(filter.Set, focus)
            && Probe(rows, filter.Predicates[0], reverse: false, focus, demand => Distinct(Nodes(filter.Set, inner, demand)))
                is var (node, single)
        )
            return Count(
                new(rows, node) { IsSingle = single, IsDistinct = true },
                filter.Predicates.Skip(1),
                () => [],
                false,
                focus
            );
        return Count(Distinct(Nodes(filter.Set, focus)), filter.Predicates, () => [], reverse: false, focus);
    }

    private static bool MayHoldNamespaces(Expr set, Focus focus) =>
        set switch
        {
            ContextNode => focus.Node?.Kinds.Meets(Kinds.Namespace) == true,
            LocationPath path => path.Steps.Aggregate(
                MayHoldNamespaces(path.Start, focus),
                (before, step) => step.Axis == Axis.Namespace || (before && step.Arrival.Kinds.Meets(Kinds.Namespace))
            ),
            Filter filter => MayHoldNamespaces(filter.Set, focus),
            Union union => union.Sets.Any(member => MayHoldNamespaces(member, focus)),
            _ => false,
        };

    /// <summary>Applies predicates in turn, numbering the survivors of each list afresh for each one that counts.</summary>
    private NodeStream Count(
        NodeStream stream,
        IEnumerable<Expr> predicates,
        Func<IReadOnlyList<SqlExpr>> lists,
        bool reverse,
        Focus focus
    )
    {
        foreach (var predicate in predicates.TakeWhile(_ => !stream.Type.IsEmpty))
        {
            var at = focus.At(stream);
            if (predicate.IsPositional)
                (stream, at) = Numbered(stream, stream.IsSingle ? [] : lists(), reverse, predicate.Needs, focus);
            stream.Rows.Where(Condition(predicate, at));
        }

        return stream;
    }

    /// <summary>Joins just the nodes at the positions that a predicate names, if it names them outright.</summary>
    private (Node Node, bool Single)? Probe(
        RowSet rows,
        Expr predicate,
        bool reverse,
        Focus focus,
        Func<Demand, NodeStream> candidates
    )
    {
        if (PositionRange.Of(predicate) is { } range && scope.Apply("probe-position"))
        {
            var descending = reverse != range.FromEnd;
            var found = candidates(
                new()
                {
                    Ordered = true,
                    Descending = descending,
                    Few = range.Count is not null,
                    First = range.Skip + range.Count,
                }
            );
            SqlExpr Amount(long count) =>
                range.IsBound ? new SqlCast(new SqlReal(count, IsParameter: true), SqlType.Integer) : count;
            var order = found.Order(descending);
            SqlSelect Cut(SqlSelect all) =>
                all with
                {
                    OrderBy = order,
                    Limit = range.Count is { } count ? Amount(count) : null,
                    Offset = range.Skip > 0 ? Amount(range.Skip) : null,
                };

            var single = range.Count <= 1;
            if (!scope.Dialect.HasLateral || found.Type.IsEmpty)
                return (Fetch(Cut(found.Rows.Select(Navigation.Key(found.Node))), single, found.Type), single);
            var chosen = new Stage(scope.Alias(PlanScope.Label(found.Type)), found.Rows, all => Cut(all) with { Fenced = true });
            rows.JoinLater(chosen.Build);
            return (chosen.Carry(found.Node), single);
        }

        if (
            predicate is Comparison { Operator: Operator.Equal, Left: ContextPosition, Right: var position }
            && (position.Needs & (Needs.Node | Needs.Position)) == 0
            && scope.Apply("pick-position")
        )
        {
            var found = candidates(new() { Ordered = true, Descending = reverse });
            var key = Sorted(found, Navigation.Key(found.Node), reverse);
            var list = found.Rows.Stage("list", select => select with { Fenced = true });
            var at = new Focus(focus.Source, rows.Document) { Node = found.Node, Size = list.Export(CountRows, "size") };
            var picked = Functions.Pick(list.Export(Functions.Collect(key), "keys"), Number(position, at));
            return (Fetch(found.Rows.Select(picked), true, found.Type), true);
        }

        return null;

        Node Fetch(SqlSelect keys, bool single, NodeType type) =>
            type.IsEmpty ? Nothing(rows).Node : Navigation.ByKeys(rows, keys, single, type);
    }

    /// <summary>A value of each node, from a subquery that hands them to an aggregate in order.</summary>
    private static SqlExpr Sorted(NodeStream stream, SqlExpr value, bool descending = false) =>
        Sorted(stream.Rows, value, stream.Order(descending));

    private static SqlExpr Sorted(RowSet rows, SqlExpr value, IReadOnlyList<SqlOrder> order) =>
        rows.Stage("sorted", select => select with { OrderBy = order, Fenced = true }).Export(value, "value");
}
