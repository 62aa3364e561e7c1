using System.Text.RegularExpressions;
using System.Xml;
using XPathSql.Tests.Oracle;

namespace XPathSql.Tests.Generators;

/// <summary>
/// Reduces a failing store by deleting documents and runs of tokens, for as long as it stays valid and still fails.
/// </summary>
internal static partial class Shrinker
{
    /// <summary><paramref name="fails"/> gets stores of one expression, all of which the oracle accepts.</summary>
    public static async Task<GeneratedStore> ShrinkAsync(
        GeneratedStore store,
        string xpath,
        Func<GeneratedStore, Task<bool>> fails
    )
    {
        var best = store.With(store.Documents, xpath);
        for (var shrunk = true; shrunk;)
        {
            shrunk = false;
            foreach (var candidate in Smaller(best).Where(IsValid))
            {
                if (await fails(candidate))
                {
                    (best, shrunk) = (candidate, true);
                    break;
                }
            }
        }

        return best;
    }

    private static IEnumerable<GeneratedStore> Smaller(GeneratedStore store)
    {
        var (documents, xpath) = (store.Documents, store.Expressions[0]);
        for (var i = 0; documents.Count > 1 && i < documents.Count; i++)
            yield return store.With([.. documents.Where((_, index) => index != i)], xpath);

        var tokens = Token().Matches(xpath);
        var runs =
            from first in tokens
            from last in tokens.Where(each => each.Index >= first.Index)
            let length = last.Index + last.Length - first.Index
            from shorter in new[] { xpath.Remove(first.Index, length), xpath.Substring(first.Index, length) }
            where shorter.Length < xpath.Length
            select shorter;
        foreach (var shorter in runs.Distinct().OrderBy(text => text.Length))
            yield return store.With(documents, shorter);

        for (var i = 0; i < documents.Count; i++)
        {
            foreach (var shorter in Cuts(documents[i]).Distinct().OrderBy(text => text.Length))
                yield return store.With([.. documents.Select((each, index) => index == i ? shorter : each)], xpath);
        }
    }

    // The document without its entity references, without one part, without one element, or without one element's tags.
    private static IEnumerable<string> Cuts(string xml)
    {
        if (xml.Contains("&e;", StringComparison.Ordinal))
            yield return xml.Replace("&e;", "1", StringComparison.Ordinal);

        var open = new Stack<Match>();
        foreach (Match part in Markup().Matches(xml))
        {
            yield return xml.Remove(part.Index, part.Length);
            if (part.Value is ['<', '/', ..] && open.TryPop(out var start))
            {
                yield return xml.Remove(start.Index, part.Index + part.Length - start.Index);
                yield return xml.Remove(part.Index, part.Length).Remove(start.Index, start.Length);
            }
            else if (part.Value is ['<', not ('!' or '?'), .., not '/', '>'] or ['<', _, '>'])
                open.Push(part);
        }

        foreach (Match attribute in Attribute().Matches(xml))
            yield return xml.Remove(attribute.Index, attribute.Length);
    }

    private static bool IsValid(GeneratedStore store)
    {
        try
        {
            store.Expected(store.Expressions[0]);
            return true;
        }
        catch (Exception failure) when (failure is OracleException or XmlException)
        {
            return false;
        }
    }

    [GeneratedRegex(
        """
            "[^"]*"|'[^']*'|[\w$.-]+|::|\S
            """
    )]
    private static partial Regex Token();

    [GeneratedRegex(@"<!DOCTYPE.*?]>|<!--.*?-->|<!\[CDATA\[.*?]]>|<\?.*?\?>|<[^>]*>|[^<]+", RegexOptions.Singleline)]
    private static partial Regex Markup();

    [GeneratedRegex(@" [\w:]+=""[^""]*""")]
    private static partial Regex Attribute();
}
