using System.CommandLine;
using System.CommandLine.Parsing;

namespace XPathSql.Cli.Arguments;

/// <summary>
/// Detects an unquoted expression that the shell has expanded to paths. If //* became //bin //boot //dev, the tool would take the
/// first path for the expression and load all the others.
/// </summary>
internal static class ShellExpansion
{
    /// <summary>How many of the trailing words may be the user's own paths that only look like part of the expansion.</summary>
    private const int MaxOwnPaths = 8;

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
                .TakeWhile(word => HasSameSlashes(first.Value, word) && Path.Exists(word)),
        ];
        if (words is [var one, var two, ..] && IsExpansion(words))
        {
            throw CommandException.Usage(
                $"the shell seems to have expanded the expression to the paths {one} {two}{(words.Length > 2 ? " ..." : "")}; "
                    + $"quote it, as in '//*'. If {one} is the expression that you meant, write '({one})'"
            );
        }
    }

    /// <summary>Every match of a shell pattern has its slashes in the same steps as the pattern.</summary>
    private static bool HasSameSlashes(string first, string word) =>
        first.Split('/').Select(step => step == "").SequenceEqual(word.Split('/').Select(step => step == ""));

    /// <summary>
    /// Nobody types paths with doubled slashes. Other words, such as /root /srv, count as an expansion only if they are exactly
    /// the matches of some pattern.
    /// </summary>
    private static bool IsExpansion(string[] words) =>
        words[0].Contains("//", StringComparison.Ordinal)
        || Enumerable
            .Range(2, words.Length - 1)
            .TakeLast(MaxOwnPaths)
            .Any(count => AreAllMatches([.. words[..count].Distinct()]));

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
    /// The matches of the narrowest pattern that covers these names. XPath such as a* and *[b] fixes how a name begins and ends.
    /// A relative pattern is assumed to be a bare *, because 'query book books' is probably intended.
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
