using System.CommandLine;
using XPathSql.Cli.Arguments;

namespace XPathSql.Cli.Output;

/// <summary>The command that makes a materialized table, for a POSIX shell.</summary>
internal static class ViewScript
{
    /// <summary>Repeats the flags that affect the table's expressions. It omits --db, which may hold a password.</summary>
    public static string Of(MaterializedTable table, ParseResult parsed)
    {
        string[] words =
        [
            .. ((Option[])[StoreFlags.Store, .. ExpressionFlags.Selecting])
                .Where(parsed.Has)
                .SelectMany(option => parsed.Texts(option).Select(text => Pair(option.Name, text)).DefaultIfEmpty(option.Name)),
            .. table.Namespaces.Select(each => Pair("--ns", $"{each.Key}={each.Value}")),
            .. table.Columns.Select(ColumnFlags.Write).Select(column => Pair(column.Flag, column.Value)),
            .. table.Indexes.Select(column => Pair("--index", column)),
        ];
        return $"xpathsql view {Quoted(table.Name)} {Quoted(table.XPath)} --materialize {string.Join(' ', words)}";
    }

    private static string Pair(string flag, string value) => $"{flag} {Quoted(value)}";

    private static string Quoted(string word) =>
        word.Length > 0 && word.All(each => char.IsAsciiLetterOrDigit(each) || each == '_')
            ? word
            : $"'{word.Replace("'", @"'\''")}'";
}
