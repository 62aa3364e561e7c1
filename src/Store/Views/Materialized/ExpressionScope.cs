using System.Globalization;
using XPathSql.Querying;
using XPathSql.Translator.Statements;

namespace XPathSql.Views;

/// <summary>
/// What gives a group's expressions their meaning, fixed when it was made. A variable's text begins with its type.
/// </summary>
internal sealed record ExpressionScope(
    IReadOnlyDictionary<string, string> Namespaces,
    string? DefaultNamespace,
    string? DocumentPattern,
    IReadOnlyDictionary<string, string> Variables,
    bool IgnoreNamespaces = false
)
{
    private static readonly RecentlyUsed<BoundRequest> Bound = new(PlanCache.MostPlans);

    public static ExpressionScope Of(BoundRequest bound)
    {
        var namespaces = bound.Request.Options.Namespaces?.ToDictionary() ?? [];
        foreach (var name in bound.Expressions.SelectMany(expression => expression.Names))
        {
            if (name is { Prefix: { } prefix and not ("*" or "xml"), Test.Uri: { } uri })
                namespaces[prefix] = uri;
        }

        var variables = bound.Request.Variables.Where(each => each.Value is string or double or bool);
        return new(
            namespaces,
            bound.Request.Options.DefaultNamespace,
            bound.Request.Options.DocumentPattern,
            variables.ToDictionary(
                each => each.Key,
                each =>
                    each.Value switch
                    {
                        string => "s",
                        bool => "b",
                        _ => "n",
                    } + Convert.ToString(each.Value, CultureInfo.InvariantCulture)
            ),
            bound.Request.Options.IgnoreNamespaces
        );
    }

    /// <summary>Binds the expression that selects a view's rows. The result is kept, since every load asks for it.</summary>
    public BoundRequest Bind(string xpath)
    {
        var request = Request(StatementKind.Content, xpath, null);
        return Bound.GetOrAdd(request.Key + string.Join('\0', Variables.Values), () => request.Bind(null));
    }

    /// <summary>The expressions passed their limits when they were first given. A plain view would be planned alike.</summary>
    public QueryRequest Request(StatementKind kind, string xpath, IReadOnlyList<long>? documents) =>
        new(
            kind,
            xpath,
            Variables.ToDictionary(
                each => each.Key,
                each =>
                    each.Value switch
                    {
                        ['s', .. var text] => text,
                        ['b', .. var truth] => bool.Parse(truth),
                        var number => (object)double.Parse(number[1..], CultureInfo.InvariantCulture),
                    }
            ),
            null,
            new()
            {
                Namespaces = Namespaces,
                DefaultNamespace = DefaultNamespace,
                DocumentPattern = DocumentPattern,
                IgnoreNamespaces = IgnoreNamespaces,
                MaxExpressionLength = int.MaxValue,
                MaxExpressionDepth = int.MaxValue,
                Style = PlanStyle.Standalone,
            }
        )
        {
            NeedsNodes = true,
            DocumentIds = documents,
        };
}
