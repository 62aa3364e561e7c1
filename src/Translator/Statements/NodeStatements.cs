using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Optimizer;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Statements;

/// <summary>The statements that describe nodes without their content.</summary>
internal static class NodeStatements
{
    /// <summary>One row a node: <c>document</c>, <c>id</c>, <c>kind</c>, <c>name</c>, <c>value</c>.</summary>
    public static SqlSelect Listing(this StatementWriter writer, Expr set, long? limit)
    {
        var (_, source, hits, _) = writer.Find(set, Goal.InOrder(limit));
        var kinds = hits.Node.Kinds.Members();
        var kind =
            kinds.Length > 1
                ? new SqlCase(hits.Node[Field.Kind], [.. kinds.Select(each => ((SqlExpr)(int)each, Text(each.Name())))], null)
                : Text(kinds.FirstOrDefault(NodeKind.Element).Name());
        var strings = writer.Lowerer.Strings;
        SqlOutput[] outputs =
        [
            new(hits.Node[writer.Scope.Navigation.RowId], "id"),
            new(kind, "kind"),
            new(strings.Read(hits, Property.Name), "name"),
            new(strings.ValueOf(hits), "value"),
        ];
        return writer.ForEachNode(source, hits, outputs, [], limit);
    }

    /// <summary>
    /// What is needed to write each node's location: <c>document</c>, <c>doc</c>, <c>id</c>, <c>parent</c>, <c>path</c>,
    /// <c>rank</c>, <c>hit</c>. Besides the nodes, marked as hits, come the children of all their ancestors, to be counted.
    /// </summary>
    public static SqlQuery Locations(this StatementWriter writer, Expr set)
    {
        Field hit = new("hit");

        Goal goal = new(Demand.EachOnce);
        var (_, source, hits, focus) = writer.Find(set, goal with { MaySkipDocuments = true });
        NodeTest counted = new((hits.Node.Kinds & Kinds.Content) | Kinds.Element);
        var around = LocationPath.From(set, new Step(Axis.Ancestor, NodeTest.Any), new Step(Axis.Child, counted));
        var others = writer.Lowerer.Nodes(writer.Compiler.Compile(around, goal, null).Plan, focus, goal.Demand);
        var all = writer.Lowerer.Sets.Concatenate([others.With(hit, 0), hits.With(hit, 1)], focus);
        SqlOutput[] outputs =
        [
            new(all.Rows.Document.Id, "doc"),
            new(all.Node[writer.Scope.Navigation.RowId], "id"),
            new(all.Node[writer.Scope.Navigation.ParentRowId], "parent"),
            .. new[] { Field.Path, Field.Rank, hit }.Select(field => new SqlOutput(all.Node[field], field.Name)),
        ];
        return writer.ForEachNode(source, all, outputs, [all.Node[hit]], null);
    }

    /// <summary>The distinct paths of the set's elements, attributes and documents.</summary>
    public static SqlQuery Paths(this StatementWriter writer, Expr set)
    {
        var (_, source, nodes, _) = writer.Find(set, new(MaySpan: true, MaySkipDocuments: true));
        nodes.Rows.Where(nodes.Node.Is(Kinds.Container | Kinds.Attribute));
        var (rows, export) = writer.Span(source, nodes.Rows);
        return rows.Select(export(nodes.Node[Field.Path], "path")) with { With = source.Layers, Distinct = true };
    }
}
