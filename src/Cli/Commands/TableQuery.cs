using System.CommandLine;
using XPathSql.Cli.Arguments;
using XPathSql.Cli.Output;

namespace XPathSql.Cli.Commands;

/// <summary>The rows and columns that a command line asks for, in <c>table</c>, <c>view</c> or <c>sql</c>.</summary>
internal sealed class TableQuery(ParseResult parsed, string xpath)
{
    private const int MaxNamedOmissions = 6;

    private readonly XPathColumn[] given = ColumnFlags.Read(parsed);
    private readonly (QueryOptions Options, object Variables) request = ExpressionFlags.Read(parsed);
    private XPathColumn[]? columns;

    /// <summary>Includes the order of the rows once the columns are resolved.</summary>
    public QueryOptions Options => request.Options with { OrderBy = columns is null ? null : ColumnFlags.Order(parsed, columns) };

    public object Variables => request.Variables;

    /// <summary>The columns that were given, or else the attributes and simple children of the selected nodes.</summary>
    public async Task<XPathColumn[]> ResolveColumnsAsync(XmlStore store, CancellationToken cancellationToken)
    {
        var allRows = Options with { Limit = null, Offset = 0, OnHint = null };
        var chosen = given.Length > 0 ? given : await store.InferColumnsAsync(xpath, Variables, null, allRows, cancellationToken);
        return columns = ColumnFlags.Complete(parsed, chosen);
    }

    /// <summary>If the columns were inferred, warns about the values that they leave out.</summary>
    public async Task WarnOfOmissionsAsync(XmlStore store, CancellationToken cancellationToken)
    {
        if (given.Length > 0 || columns is null)
            return;
        var quiet = Options with { OnHint = null };
        var omitted = await store.FindLeftOutAsync(xpath, columns, Variables, null, quiet, cancellationToken);
        var named = omitted.Take(MaxNamedOmissions).Select(each => each.IsRepeat ? $"all but the first {each.Path}" : each.Path);
        if (omitted.Count > 0)
            Messages.Warning(
                $"these columns leave out {string.Join(", ", named)}"
                    + (omitted.Count > MaxNamedOmissions ? $" and {omitted.Count - MaxNamedOmissions} more" : "")
                    + "; 'xpathsql flatten' keeps every value, and --column names your own"
            );
    }
}
