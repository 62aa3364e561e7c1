using XPathSql.Translator.Sql;
using static XPathSql.Translator.Sql.Terms;

namespace XPathSql.Translator.Planning;

internal sealed partial class Statements
{
    public SqlQuery DocumentIds(long? limit = null)
    {
        var source = new DocumentSource(scope, selection);
        return Finish(source, source.Open(), [new(source.Document.Id)], [], limit);
    }

    /// <summary>
    /// The prefix and URI of what the documents declare on their root elements. A pair may come more than once.
    /// </summary>
    public SqlQuery RootDeclarations()
    {
        var (name, xmlns) = (scope.Table("name"), scope.Table("xmlns"));
        SqlOutput[] outputs = [new(name["local_name"]), new(name["uri"])];
        if (selection == new DocumentSelection() && !scope.Target.Distributed)
        {
            // One probe for each distinct declaration, however many documents there are.
            var declared = Select(1, xmlns with { Conditions = [xmlns["name"].Is(name["id"]), xmlns["on_root"]] }) with
            {
                Fenced = true,
            };
            return new SqlSelect(outputs, [name]) { Where = [name["kind"].Is((int)NodeKind.Namespace), new SqlExists(declared)] };
        }

        var rows = new DocumentSource(scope, selection).Open();
        rows.Join(xmlns with { Conditions = [xmlns["doc"].Is(rows.Document.Id), xmlns["on_root"]] });
        rows.Join(name with { Conditions = [name["id"].Is(xmlns["name"])] });
        return rows.Select(outputs) with { Distinct = true };
    }
}
