using System.Diagnostics;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Lowering;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Statements;

/// <summary>The statements that read what binding and planning need to know of a store.</summary>
internal static class CatalogStatements
{
    public static SqlQuery DocumentIds(PlanTarget target, DocumentSelection documents, long? limit = null)
    {
        StatementWriter writer = new(new(target, documents));
        var source = new DocumentSource(writer.Scope, writer.Selection);
        return writer.Whole(StatementWriter.Finish(source, source.Open(), [new(source.Document.Id)], [], limit));
    }

    /// <summary>
    /// The prefix and URI of what the documents declare, on their root elements or anywhere. A pair may come more than once.
    /// </summary>
    public static SqlQuery Declarations(PlanTarget target, DocumentSelection documents, bool onRoots)
    {
        StatementWriter writer = new(new(target, documents));
        var scope = writer.Scope;
        var (name, xmlns) = (scope.Table("name"), scope.Table("xmlns"));
        var place = onRoots ? xmlns["on_root"] : True;
        SqlOutput[] outputs = [new(name["local_name"]), new(name["uri"])];
        if (onRoots && writer.Selection == new DocumentSelection() && !scope.Target.Distributed)
        {
            // One probe for each distinct declaration, however many documents there are.
            var declared = Select(1, xmlns.On(xmlns["name"].Is(name["id"]), place)) with
            {
                Fenced = true,
            };
            return new SqlSelect(outputs, [name]) { Where = [name["kind"].Is((int)NodeKind.Namespace), new SqlExists(declared)] };
        }

        var rows = new DocumentSource(scope, writer.Selection).Open();
        rows.Join(xmlns.On(xmlns["doc"].Is(rows.Document.Id), place));
        rows.Join(name.On(name["id"].Is(xmlns["name"])));
        return writer.Whole(rows.Select(outputs) with { Distinct = true });
    }

    /// <summary>A path's id, and the beginning of a value, for the first and the last nodes on each path.</summary>
    public static SqlQuery Samples(PlanTarget target, IEnumerable<SummaryPath> paths)
    {
        const int AtEachEnd = 64;
        PlanScope scope = new(target, new());
        var index = scope.Navigation.ByValue ?? throw new UnreachableException();
        SqlSelect End(SummaryPath path, bool last, int count)
        {
            SqlDerived values = new(index.Values(path, last) with { Limit = count }, scope.Alias("sample"));
            return new([new(path.Id), new(Fn("substr", values["value"], 1, ValueSample.LongestValue))], [values]);
        }

        return new SqlCompound(
            "UNION ALL",
            [
                .. paths.SelectMany(path =>
                    path.Nodes <= 2 * AtEachEnd
                        ? [End(path, false, 2 * AtEachEnd)]
                        : new[] { End(path, false, AtEachEnd), End(path, true, AtEachEnd) }
                ),
            ]
        );
    }
}
