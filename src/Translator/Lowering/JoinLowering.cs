using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Physical;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Lowering;

/// <summary>The operators that read a whole set once: hash joins, merge joins and lookup tables.</summary>
internal sealed class JoinLowering(Lowerer lowerer) : LowererPart(lowerer)
{
    /// <summary>1 for a node of a join's input, and 0 for a node of its other side.</summary>
    private static readonly Field Side = new("side");

    public SqlExpr IsAmong(Among among, Focus focus)
    {
        var (all, source) = UncorrelatedFocus(focus);
        var members = Lowerer.Nodes(among.Set, all, among.DemandOn(among.Set, default));
        if (members.Type.IsEmpty)
            return False;
        var (rows, key) = (members.Rows, Lowerer.Compared(among.Key, all.At(members)));
        if (among.Count is var (least, most))
        {
            if (key is SqlScalar)
                key = rows.Fence("owned").Export(key, "owner");
            var groups = rows.Group("counted", [.. rows.Qualifier, key]);
            var count = groups.Export(CountRows, "nodes");
            rows.Where(All(count >= least, most is { } limit ? count <= limit : True));
            key = groups.Export(key, "key");
        }

        var inAnyDocument = !rows.SpansDocuments || (among.HasLabels && Navigation.HasGlobalLabels);
        SqlExpr[] keys = inAnyDocument ? [key] : [rows.Document.Id, key];
        var value = Lowerer.Compared(among.Value, focus);
        var wanted = inAnyDocument ? value : new SqlRow([focus.Document.Id, value]);
        var set =
            Scope.Dialect.HashesOnlySmallSets && !Scope.Target.Distributed
                ? WithLowRowEstimate(rows, keys)
                : rows.Select([.. keys.Select(each => new SqlOutput(each))]) with
                {
                    With = source?.Layers ?? [],
                };
        return Functions.IsMember(wanted, set);
    }

    /// <summary>
    /// Sorts both sides into one list. A node has an ancestor on the other side if an earlier node of that side has not yet
    /// ended. It has a descendant there if the next node of that side starts before it ends.
    /// </summary>
    public NodeStream Merge(NodeStream input, MergeJoin join, Focus focus)
    {
        var other = Lowerer.Nodes(join.Other, focus, default);
        if (other.Type.IsEmpty)
            return join.IsAnti ? input : SetLowering.Nothing(input.Rows);
        var looksUp = join.Axis.IsUpward();
        Field reach = new("reach");
        SqlExpr OfOther(Field field) =>
            field == Field.Id || (field == reach && !looksUp) ? other.Node.Id
            : field == reach ? other.Node.End
            : new SqlNull(field.Type);
        var (rows, node) = BothSides("merged", input.With(reach, new SqlNull(SqlType.Integer)), other.Rows, OfOther, focus);

        // A node that is on both sides matches itself only if the other side sorts first.
        SqlOrder[] order = [new(node.Id, Descending: !looksUp), new(node[Side], Descending: !join.Axis.IncludesSelf())];
        SqlWindow nearest = new(Fn(looksUp ? "max" : "min", node[reach]), rows.Qualifier, order, SqlWindow.RowsSoFar);
        var stage = rows.Fence("joined");
        var (found, partner) = (stage.Carry(node), stage.Export(nearest, "partner"));
        var isJoined = looksUp ? partner >= found.Id : partner <= found.End;
        rows.Where(All(found[Side].Is(1), join.IsAnti ? Negate(isJoined) : isJoined));
        return new(rows, found);
    }

    /// <summary>Sorts both sides into one list, in which a node that is on both sides comes twice.</summary>
    public NodeStream Intersect(NodeStream input, Intersection plan, Focus focus)
    {
        var other = Lowerer.Nodes(plan.Other, focus, default);
        if (!other.Type.Kinds.Meets(input.Type.Kinds))
            return plan.IsAnti ? input : SetLowering.Nothing(input.Rows);
        other.Rows.Where(other.Node.Is(input.Type.Kinds));
        SqlExpr OfOther(Field field) => field == Field.Id || field == Field.Rank ? other.Node[field] : Navigation.Absent(field);
        var (rows, node) = BothSides("both", input, other.Rows, OfOther, focus);
        SqlWindow lowest = new(Fn("min", node[Side]), [.. rows.Qualifier, .. node.Identity], []);
        var stage = rows.Fence("paired");
        var found = stage.Carry(node);
        rows.Where(All(found[Side].Is(1), stage.Export(lowest, "alone").Is(plan.IsAnti ? 1 : 0)));
        return new(rows, found);
    }

    public NodeStream Find(NodeStream input, Keyed keyed, Focus focus)
    {
        var references = Lowerer.Nodes(keyed.Wanted, focus.At(input), default);
        if (references.Type.IsEmpty)
            return SetLowering.Nothing(input.Rows);
        var labels = Lowerer.String(keyed.Labels, focus.At(references) with { Outer = input.Node });
        var label = references.Rows.Join(new SqlRowFunction(Functions.Expand(Functions.Integers(labels)), Scope.Alias("label")))[
            "value"
        ];
        return new(input.Rows, Navigation.ByKeys(input.Rows, references.Rows.Select(label), single: false, keyed.Target));
    }

    public SqlExpr LookUp(Lookup lookup, Focus focus, Func<Expr, Focus, SqlExpr> lower)
    {
        var (all, source) = UncorrelatedFocus(focus);
        SqlExpr[] wanted = [.. lookup.Wanted.Select(key => Lowerer.Scalar(key, focus))];
        var type =
            lookup.HasLabels ? Navigation.LabelType
            : lookup.Type == XPathType.String ? SqlType.Text
            : SqlType.Real;
        var found =
            Entries(lookup, all) is not var (rows, keys, value) ? new SqlNull(type)
            : source is null ? InObject(rows, keys, value, wanted, type)
            : InTable(rows, source, [rows.Document.Id, .. keys], value, [focus.Document.Id, .. wanted]);
        found =
            lookup.Type == XPathType.Boolean ? found.Is(1)
            : lookup.IsInteger ? new SqlCast(found, SqlType.Integer)
            : found;
        return lookup.Otherwise is { } otherwise ? If(wanted[0].IsNull(), lower(otherwise, focus), found) : found;
    }

    /// <summary>The rows of both sides of a join in one query, each marked with its <see cref="Side"/>.</summary>
    private NodeStream BothSides(string name, NodeStream input, RowSet other, Func<Field, SqlExpr> otherFields, Focus focus)
    {
        NodeStream[] sides = [input.With(Side, 1), new NodeStream(other, new(new(NodeTest.Any), otherFields)).With(Side, 0)];
        return new UnionStage(Scope.Alias(name), sides).Open(Scope, focus.Document, input.Type);
    }

    /// <summary>PostgreSQL hashes a subquery only if it expects few rows, as it does of <c>unnest</c>.</summary>
    private SqlSelect WithLowRowEstimate(RowSet rows, SqlExpr[] keys)
    {
        if (keys is [var key])
            return Select(Functions.Expand(new SqlArray(rows.Select(key))));
        return rows.Select([.. keys.Select(each => new SqlOutput(Functions.Expand(Functions.Collect(each))))]);
    }

    private (RowSet Rows, SqlExpr[] Keys, SqlExpr Value)? Entries(Lookup lookup, Focus all)
    {
        var owners = Lowerer.Nodes(lookup.Owners, all, Demand.EachOnce);
        var (rows, owner) = (owners.Rows, owners.Rows.Keep(owners.Node));
        var ends = lookup.Ends is null || owners.Type.IsEmpty ? owners : Lowerer.Sets.JoinEach(owners, lookup.Ends, all);
        if (ends.Type.IsEmpty)
            return null;
        var at = all.At(new(rows, owner()));
        if (lookup.Numbering is { } axis)
        {
            SqlExpr[] lists = axis.IsSibling() ? [.. rows.Qualifier, owner()[Field.Parent]] : [.. rows.Evaluation];
            at = at with { Position = new SqlWindow(Fn("row_number"), lists, [new(owner().Id, Descending: !axis.IsReverse())]) };
        }

        SqlExpr[] keys =
        [
            .. new[]
            {
                lookup.Key is null ? null : Lowerer.Scalar(lookup.Key, at),
                lookup.Ends is null ? null : Lowerer.Strings.ValueOf(ends),
            }.OfType<SqlExpr>(),
        ];
        var value =
            lookup.Type == XPathType.Boolean ? If(Lowerer.Condition(lookup.Value, at), 1, 0) : Lowerer.Scalar(lookup.Value, at);
        var entries = rows.Fence("entry");
        (keys, value) = ([.. keys.Select(key => entries.Export(key, "key"))], entries.Export(value, "value"));
        if (lookup.Reduce is not { } reduction)
            return (rows, keys, value);
        var reduced = rows.Group("extreme", [.. rows.Evaluation, .. keys]);
        SqlExpr Extreme(SqlExpr each) => Fn(reduction == Reduction.Minimum ? "min" : "max", each);
        var one =
            reduction == Reduction.List ? Functions.Join(value, Text(","))
            : lookup.HasLabels ? Navigation.Extreme(value, Extreme)
            : Extreme(value);
        return (rows, [.. keys.Select(key => reduced.Export(key, "key"))], reduced.Export(one, "value"));
    }

    /// <summary>
    /// Looks up in a JSON object, which is built once and searched by bisection. PostgreSQL can hash only for <c>IN</c>.
    /// </summary>
    private SqlExpr InObject(RowSet rows, SqlExpr[] keys, SqlExpr value, SqlExpr[] wanted, SqlType type)
    {
        static SqlExpr Joined(SqlExpr[] parts) =>
            Concat([Text(""), .. parts.SelectMany(part => new[] { Text(" "), new SqlCast(part, SqlType.Text) })]);
        rows.Where(Joined(keys).IsNotNull());
        var text = type switch
        {
            SqlType.Text => value,
            SqlType.Real => Functions.ToText(new SqlCast(value, type)),
            _ => new SqlCast(value, SqlType.Text),
        };
        SqlBinary found = new("->>", new SqlScalar(rows.Select(Functions.CollectMap(Joined(keys), text))), Joined(wanted));
        return type == SqlType.Text ? found : new SqlCast(type == SqlType.Real ? Fn("nullif", found, Text("NaN")) : found, type);
    }

    /// <summary>Looks up in a materialized common table, which SQLite fills once and indexes automatically.</summary>
    private SqlScalar InTable(RowSet rows, DocumentSource source, SqlExpr[] keys, SqlExpr value, SqlExpr[] wanted)
    {
        var name = Scope.Alias("lookup");
        SqlTable table = new(name, name);
        SqlOutput[] columns = [.. keys.Select((key, index) => new SqlOutput(key, $"key{index}")), new(value, "value")];
        Scope.CommonTables.Add(new(name, rows.Select(columns) with { With = source.Layers }, Materialized: true));
        return new(
            Select(table["value"], table) with
            {
                Where = [.. wanted.Select((key, index) => table[$"key{index}"].Is(key))],
            }
        );
    }

    /// <summary>
    /// The focus for a subquery that must not run for each context. Where correlated subqueries are cached, it runs once for each
    /// document. Elsewhere it must be uncorrelated, so it covers all the documents from a source of its own.
    /// </summary>
    private (Focus Focus, DocumentSource? Source) UncorrelatedFocus(Focus focus)
    {
        if (Scope.Dialect.CachesCorrelatedSubqueries)
            return (new(focus.Source, focus.Document), null);
        var source = new DocumentSource(Scope, Scope.Documents with { Generation = null });
        return (new(source, source.Document) { SpansDocuments = true }, source);
    }
}
