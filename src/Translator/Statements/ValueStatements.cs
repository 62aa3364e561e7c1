using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Lowering;
using XPathSql.Translator.Optimizer;
using XPathSql.Translator.Physical;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Statements;

/// <summary>The statements that give values and counts.</summary>
internal static class ValueStatements
{
    /// <summary>One row a document: <c>document</c>, <c>value</c>.</summary>
    public static SqlSelect Scalars(this StatementWriter writer, Expr expression, long? limit)
    {
        Goal goal = new(MaySpan: limit is null && expression is Aggregate { Reduction: Reduction.Count });
        var plan = writer.Compiler.Compile(expression, goal, "").Plan;
        if (plan is Aggregate { Set: AcrossDocuments set })
            return CountByDocument(writer, set);
        var source = new DocumentSource(writer.Scope, writer.Selection);
        var value = writer.Lowerer.Scalar(plan, new(source, source.Document));
        return StatementWriter.Finish(
            source,
            source.Open(),
            [new(source.Document["name"], "document"), new(value, "value")],
            [],
            limit
        );
    }

    /// <summary>The number of nodes in all the documents. It is NULL when no document was read, and may be NULL for 0.</summary>
    public static SqlQuery Count(this StatementWriter writer, Expr set, long? limit)
    {
        if (limit is not null)
            return CountRowsOf(
                writer,
                writer.Find(set, new(new(Distinct: true, StopsEarly: true), MaySkipDocuments: true)),
                limit
            );
        Goal goal = new(MaySpan: true, MaySkipDocuments: true, IsTotal: true);
        var plan = writer.Compiler.Compile(new Aggregate(Reduction.Count, set), goal, "").Plan;
        if (plan is Aggregate { Set: AcrossDocuments all })
            return CountRowsOf(writer, writer.Lower(all, Demand.EachOnce), null);
        var source = writer.Documents((plan as Aggregate)?.Set ?? plan);
        var count = writer.Lowerer.Number(plan, new(source, source.Document));
        return source.Open().Select(new SqlCast(Fn("sum", count), SqlType.Integer)) with { With = source.Layers };
    }

    private static SqlSelect CountRowsOf(StatementWriter writer, Result result, long? limit)
    {
        var (rows, _) = writer.Span(result.Source, result.Nodes.Rows);
        if (limit is not null)
            rows.Stage("limited", select => select with { Limit = limit });
        return rows.Select(Fn("nullif", CountRows, 0)) with { With = result.Source.Layers };
    }

    /// <summary>Each document adds a row of its own to the nodes, so that it has a group even if it has no node.</summary>
    private static SqlSelect CountByDocument(StatementWriter writer, AcrossDocuments set)
    {
        var (_, source, nodes, _) = writer.Lower(set, Demand.EachOnce);
        var (found, documents) = (writer.Span(source, nodes.Rows).Rows, source.Open());
        SqlSelect Part(RowSet rows, SqlExpr name) =>
            rows.Select(new SqlOutput(rows.Document.Id, "doc"), new SqlOutput(name, "name"));
        SqlDerived both = new(
            new SqlCompound("UNION ALL", [Part(documents, source.Document["name"]), Part(found, new SqlNull(SqlType.Text))]),
            writer.Scope.Alias("counted")
        );
        return new([new(Fn("max", both["name"]), "document"), new(CountRows - 1, "value")], [both])
        {
            GroupBy = [both["doc"]],
            OrderBy = [new(both["doc"])],
        };
    }
}
