using System.CommandLine;
using System.CommandLine.Parsing;

namespace XPathSql.Cli.Arguments;

/// <summary>
/// Recognises an expression that a shell has replaced by the paths that it matches. Of //bin //boot //dev and so on, the first
/// would pass for the expression and all the others would be loaded.
/// </summary>
internal static class ShellExpansion
{
    /// <summary>How many of the user's own paths may follow the shell's and look like them.</summary>
    private const int Lookalikes = 8;

    public static void Refuse(ParseResult parsed, Argument expression)
    {
        // Windows shells expand nothing, and there //name/share is on the network.
        if (OperatingSystem.IsWindows() || parsed.GetResult(expression)?.Tokens is not [var first])
            return;
        string[] words =
        [
            .. parsed
                .Tokens.SkipWhile(token => !ReferenceEquals(token, first))
                .TakeWhile(token => token.Type == TokenType.Argument)
                .Select(token => token.Value)
                .TakeWhile(word => HasShapeOf(first.Value, word) && Path.Exists(word)),
        ];
        if (words is [var one, var two, ..] && IsExpansion(words))
        {
            throw CommandException.Usage(
                $"the shell seems to have expanded the expression to the paths {one} {two}{(words.Length > 2 ? " ..." : "")}; "
                    + $"quote it, as in '//*'. If {one} is the expression that you meant, write '({one})'"
            );
        }
    }

    /// <summary>A pattern's slashes are kept in each of its matches.</summary>
    private static bool HasShapeOf(string first, string word) =>
        first.Split('/').Select(step => step == "").SequenceEqual(word.Split('/').Select(step => step == ""));

    /// <summary>
    /// Nobody writes paths with doubled slashes. Others, such as /root /srv, must be all that some pattern matches.
    /// </summary>
    private static bool IsExpansion(string[] words) =>
        words[0].Contains("//", StringComparison.Ordinal)
        || Enumerable.Range(2, words.Length - 1).TakeLast(Lookalikes).Any(count => AreAllMatches([.. words[..count].Distinct()]));

    private static bool AreAllMatches(string[] words)
    {
        var steps = Array.ConvertAll(words, word => word.Split('/'));
        var isAbsolute = steps[0][0] == "";
        IEnumerable<string> matches = [""];
        for (var level = 0; level < steps[0].Length; level++)
        {
            string[] names = [.. steps.Select(each => each[level]).Distinct()];
            var separator = level == 0 ? "" : "/";
            matches = matches.SelectMany(path => Matching(path + separator, names, isAbsolute));
        }

        return words.Length > 1 && words.ToHashSet().SetEquals(matches.Where(Path.Exists).Take(words.Length + 1));
    }

    /// <summary>
    /// What the narrowest pattern for these names matches: XPath's a* and *[b] fix how a name begins and ends. A relative one is
    /// taken to be a bare *, since 'query book books' is likely to be meant.
    /// </summary>
    private static IEnumerable<string> Matching(string folder, string[] names, bool narrowly)
    {
        if (names is [var only])
            return [folder + only];
        var start = names.Aggregate((common, name) => common[..common.AsSpan().CommonPrefixLength(name)]);
        var ends = names.Select(name => name[^1]).ToHashSet();
        var place = new DirectoryInfo(folder == "" ? "." : folder);

        // These options skip what a shell does: hidden names, and folders that cannot be read.
        return (place.Exists ? place.EnumerateFileSystemInfos("*", new EnumerationOptions()) : [])
            .Select(entry => entry.Name)
            .Where(name => !narrowly || (name.StartsWith(start, StringComparison.Ordinal) && ends.Contains(name[^1])))
            .Select(name => folder + name);
    }
}
