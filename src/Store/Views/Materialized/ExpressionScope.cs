using System.Globalization;
using XPathSql.Querying;
using XPathSql.Translator.Statements;

namespace XPathSql.Views;

/// <summary>
/// The namespaces, variables and options for a group's expressions, fixed when the group was made. They are stored as JSON. A
/// variable's text begins with a letter for its type: <c>s</c>, <c>b</c> or <c>n</c>.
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

        var options = bound.Request.Options;
        var variables = bound.Request.Variables.Where(each => each.Value is string or double or bool);
        var texts = variables.ToDictionary(each => each.Key, each => Format(each.Value));
        return new(namespaces, options.DefaultNamespace, options.DocumentPattern, texts, options.IgnoreNamespaces);
    }

    /// <summary>Binds the expression that selects a view's rows. The result is kept, since every load asks for it.</summary>
    public BoundRequest Bind(string xpath)
    {
        var request = Request(StatementKind.Content, xpath, null);
        return Bound.GetOrAdd(request.Key + string.Join('\0', Variables.Values), () => request.Bind(null));
    }

    /// <summary>A request that is planned like a plain view. Its expressions passed the size limits when first given.</summary>
    public QueryRequest Request(StatementKind kind, string xpath, IReadOnlyList<long>? documents) =>
        new(
            kind,
            xpath,
            Variables.ToDictionary(each => each.Key, each => Parse(each.Value)),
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

    private static string Format(object value) =>
        (
            value is string ? "s"
            : value is bool ? "b"
            : "n"
        ) + Convert.ToString(value, CultureInfo.InvariantCulture);

    private static object Parse(string variable) =>
        variable switch
        {
            ['s', .. var text] => text,
            ['b', .. var truth] => bool.Parse(truth),
            _ => double.Parse(variable[1..], CultureInfo.InvariantCulture),
        };
}
