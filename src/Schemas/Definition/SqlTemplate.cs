using System.Text;
using XPathSql.Translator.Sql;

namespace XPathSql.Schemas;

/// <summary>SQL in which <c>{x}</c> stands for the store's object <c>x</c>.</summary>
internal static class SqlTemplate
{
    /// <summary>Works in one pass, so that nothing in the store's name is read as part of the template.</summary>
    public static string Expand(string template, string store, string? schema = null)
    {
        var result = new StringBuilder();
        for (var index = 0; index < template.Length; index++)
        {
            if (PlaceholderAt(template, index) is { } suffix)
            {
                result.Append(
                    SqlText.StoreObject(store, suffix, schema is not null && TakesSchema(template[..index]) ? schema : null)
                );
                index += suffix.Length + 1;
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

    public static string? PlaceholderAt(string template, int index)
    {
        if (template[index] != '{' || index + 1 == template.Length || !char.IsAsciiLetterLower(template[index + 1]))
            return null;
        var end = index + 1;
        while (end < template.Length && template[end] is (>= 'a' and <= 'z') or (>= '0' and <= '9') or '_')
            end++;
        return end < template.Length && template[end] == '}' ? template[(index + 1)..end] : null;
    }

    /// <summary>An index is always beside its table, so where that is named too the index's name must be bare.</summary>
    private static bool TakesSchema(string before) =>
        !((string[])["CREATE INDEX ", "UNIQUE INDEX ", "INDEX IF NOT EXISTS ", "USING INDEX "]).Any(words =>
            before.EndsWith(words, StringComparison.Ordinal)
        );

    /// <summary>A dollar quote that the store's name, written inside a function body, cannot close.</summary>
    private static string BodyQuote(string store)
    {
        var quote = "$$";
        while (store.Contains(quote, StringComparison.Ordinal))
            quote = quote.Insert(1, "q");
        return quote;
    }
}
