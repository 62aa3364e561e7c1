namespace XPathSql.Translator;

internal static class Spelling
{
    /// <summary>The candidate that <paramref name="word"/> is most likely a misspelling of, if any is close enough.</summary>
    public static string? Nearest(string word, IEnumerable<string> candidates)
    {
        string? nearest = null;
        var bound = word.Length switch
        {
            < 3 => 0,
            < 7 => 1,
            _ => 2,
        };
        foreach (var candidate in candidates)
        {
            if (Math.Abs(candidate.Length - word.Length) > bound || word.Length > 100)
                continue;
            var distance = Distance(word.ToUpperInvariant(), candidate.ToUpperInvariant());
            if (distance <= bound)
                (nearest, bound) = (candidate, distance - 1);
        }

        return nearest;
    }

    /// <summary>Turns <c>AncestorOrSelf</c> into <c>ancestor-or-self</c>.</summary>
    public static string Hyphenated(object name) =>
        string.Concat($"{name}".Select((each, index) => index > 0 && char.IsUpper(each) ? $"-{each}" : $"{each}"))
            .ToLowerInvariant();

    /// <summary>Edit distance in which swapping two neighbours is one edit.</summary>
    private static int Distance(string left, string right)
    {
        var cost = new int[left.Length + 1, right.Length + 1];
        for (var i = 0; i <= left.Length; i++)
        {
            for (var j = 0; j <= right.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    cost[i, j] = i + j;
                    continue;
                }

                var replace = cost[i - 1, j - 1] + (left[i - 1] == right[j - 1] ? 0 : 1);
                cost[i, j] = Math.Min(replace, Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1);
                if (i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }

        return cost[left.Length, right.Length];
    }
}
