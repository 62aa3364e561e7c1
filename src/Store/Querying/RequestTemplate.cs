using XPathSql.Schemas;
using XPathSql.Translator.Templates;

namespace XPathSql.Querying;

/// <summary>A request's expressions, bound for any values of its variables.</summary>
internal sealed class RequestTemplate(BoundRequest bound, Schema schema)
{
    public Template Slots { get; } = new(bound.Expressions.Select(expression => expression.Tree), schema.IndexedLengths);

    /// <summary>Null if the request does not bind. The caller then binds it with its values, which reports the error.</summary>
    public static RequestTemplate? TryBind(QueryRequest request, Schema schema, ILookup<string, string>? rootDeclarations)
    {
        try
        {
            var bound = request.Bind(rootDeclarations, keepVariables: true);
            return QueryRequest.Reporting(
                request.XPath,
                () => new RequestTemplate(bound with { Request = request.WithoutValues() }, schema)
            );
        }
        catch (ExpressionException)
        {
            return null;
        }
    }

    public BoundRequest Fill(IReadOnlyList<object> arguments)
    {
        var trees = QueryRequest.Reporting(bound.Main.Text, () => Slots.Fill(arguments));
        return new(
            bound.Request,
            bound.Main with
            {
                Tree = trees[0],
            },
            [.. bound.Columns.Zip(trees[1..], (column, tree) => column with { Tree = tree })]
        );
    }
}
