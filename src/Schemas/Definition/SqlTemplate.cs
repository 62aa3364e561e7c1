using System.Text;
using XPathSql.Translator.Sql;

namespace XPathSql.Schemas;

/// <summary>
/// SQL in which <c>{x}</c> stands for the store's object <c>x</c>. <c>{bare x}</c> is the same without the database schema, which
/// SQL does not allow on an index's name in a statement that also names its table.
/// </summary>
internal static class SqlTemplate
{
    private const string Bare = "{bare ";

    /// <summary>Works in one pass, so that nothing in the store's name is read as part of the template.</summary>
    public static string Expand(string template, string store, string? schema = null)
    {
        var result = new StringBuilder();
        for (var index = 0; index < template.Length; index++)
        {
            if (PlaceholderAt(template, index) is var (suffix, isBare))
            {
                result.Append(SqlText.StoreObject(store, suffix, isBare ? null : schema));
                index = template.IndexOf('}', index);
            }
            else if (template.AsSpan(index).StartsWith("$$"))
            {
                result.Append(BodyQuote(store));
                index++;
            }
            else
            {
                result.Append(template[index]);
            }
        }

        return result.ToString();
    }

    public static (string Suffix, bool IsBare)? PlaceholderAt(string template, int index)
    {
        if (template[index] != '{' || index + 1 == template.Length || !char.IsAsciiLetterLower(template[index + 1]))
            return null;
        var isBare = template.AsSpan(index).StartsWith(Bare);
        var start = index + (isBare ? Bare.Length : 1);
        var end = start;
        while (end < template.Length && template[end] is (>= 'a' and <= 'z') or (>= '0' and <= '9') or '_')
            end++;
        return end < template.Length && template[end] == '}' ? (template[start..end], isBare) : null;
    }

    /// <summary>A dollar quote that does not occur in the store's name, so that the name cannot end a function body.</summary>
    private static string BodyQuote(string store)
    {
        var quote = "$$";
        while (store.Contains(quote, StringComparison.Ordinal))
            quote = quote.Insert(1, "q");
        return quote;
    }
}
