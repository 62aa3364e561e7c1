using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Physical;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Lowering;

/// <summary>The operators that use <c>position()</c> or <c>last()</c>.</summary>
internal sealed class PositionLowering(Lowerer lowerer) : LowererPart(lowerer)
{
    /// <summary>Adds each node's position and the size of its list, if <paramref name="needs"/> asks for them.</summary>
    public static (NodeStream Stream, Focus Focus) Numbered(NodeStream stream, bool reverse, Needs needs, Focus focus)
    {
        if ((needs & (Needs.Position | Needs.Size)) == 0)
            return (stream, focus.At(stream));
        if (stream.IsSingle)
            return (stream, focus.At(stream) with { Position = 1, Size = 1 });
        var partition = stream.Rows.Evaluation;
        SqlOrder[] order = [.. stream.Node.Identity.Select(key => new SqlOrder(key, reverse))];
        var stage = stream.Rows.Fence("numbered");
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

    public NodeStream Ranked(NodeStream input, Rank rank, Focus focus)
    {
        var (stream, at) = Numbered(input, rank.Reverse, rank.Test.Needs, focus);
        stream.Rows.Where(Lowerer.Condition(rank.Test, at));
        return stream;
    }

    public NodeStream Recounted(NodeStream input, Recount recount, Focus focus)
    {
        SqlExpr Count(Func<Node, SqlExpr> isCounted)
        {
            var list = Lowerer.Nodes(recount.List, focus.Within(input.Rows), default);
            list.Rows.Where(isCounted(list.Node));
            return new SqlScalar(list.Rows.Select(CountRows));
        }

        var (needs, own) = (recount.Test.Needs, input.Node);
        var at = focus.At(input) with
        {
            Position =
                recount.Position is { } known ? (SqlExpr)known
                : needs.HasFlag(Needs.Position) ? Count(other => recount.Reverse ? other.Id >= own.Id : other.Id <= own.Id)
                : null,
            Size = needs.HasFlag(Needs.Size) ? Count(_ => True) : null,
        };
        input.Rows.Where(Lowerer.Condition(recount.Test, at));
        return input;
    }

    public NodeStream Nearest(NodeStream input, Climb climb, Focus focus) =>
        new(
            input.Rows,
            Navigation.Nearest(
                input.Rows,
                input.Node,
                climb.Target,
                climb.Axis.IncludesSelf(),
                node => Lowerer.Condition(climb.Test, focus.At(new(input.Rows, node)))
            )
        );

    public NodeStream Cut(Slice slice, Focus focus)
    {
        var (rows, range) = (Lowerer.Sets.Open(focus), slice.Range);
        var found = Lowerer.Input(slice, focus.Within(rows), default);
        if (found.Type.IsEmpty)
            return SetLowering.Nothing(rows);
        SqlExpr Amount(long count) => range.IsBound ? new SqlCast(new SqlReal(count, IsParameter: true), SqlType.Integer) : count;
        var order = found.Order(slice.Descending);
        SqlSelect Limited(SqlSelect all) =>
            all with
            {
                OrderBy = order,
                Limit = range.Count is { } count ? Amount(count) : null,
                Offset = range.Skip > 0 ? Amount(range.Skip) : null,
            };

        if (!Scope.Dialect.HasLateral)
            return new(
                rows,
                Navigation.ByKeys(rows, Limited(found.Rows.Select(Navigation.Key(found.Node))), range.Count <= 1, found.Type)
            );
        var chosen = new Stage(Scope.Alias(PlanScope.Label(found.Type)), found.Rows, all => Limited(all) with { Fenced = true });
        rows.JoinLater(chosen.Build);
        return new(rows, chosen.Carry(found.Node));
    }

    public NodeStream Choose(Pick pick, Focus focus)
    {
        var rows = Lowerer.Sets.Open(focus);
        var found = Lowerer.Input(pick, focus.Within(rows), default);
        if (found.Type.IsEmpty)
            return SetLowering.Nothing(rows);
        var key = found.Rows.Sorted(Navigation.Key(found.Node), found.Order(pick.Reverse));
        var list = found.Rows.Fence("list");
        var at = new Focus(focus.Source, rows.Document) { Size = list.Export(CountRows, "size") };
        var picked = Functions.Pick(list.Export(Functions.Collect(key), "keys"), Lowerer.Number(pick.Position, at));
        return new(rows, Navigation.ByKeys(rows, found.Rows.Select(picked), single: true, found.Type));
    }
}
