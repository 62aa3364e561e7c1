using CsCheck;

namespace XPathSql.Tests.Generators;

/// <summary>Small records of very few names and values, and twigs over them, so that near misses are common.</summary>
internal sealed class RecordGenerator(ulong seed)
{
    private readonly PCG random = new(5, seed);

    /// <summary>Without <paramref name="repeats"/>, only an element named a has siblings of its name.</summary>
    public string Record(bool repeats) => $"<r>{Content(0, repeats)}</r>";

    public string Twig() =>
        OneOf("/r", "/r", "/*/a", "//a", "//b") + Predicates(0, 1) + OneOf("", "", "/a", "/b/@k", "/..", "[1]/*");

    public string Value() => OneOf("x", "y", "z");

    private string Content(int level, bool repeats)
    {
        var names = Enumerable
            .Range(
                0,
                (int)
                    random.Next(
                        level switch
                        {
                            0 => 6u,
                            1 => 4u,
                            _ => 2u,
                        }
                    )
            )
            .Select(_ => OneOf("a", "a", "b"));
        var children = names
            .Index()
            .DistinctBy(each => repeats || each.Item == "a" ? each.Index : -1)
            .Select(each => Element(each.Item));
        return level == 3 ? "" : string.Concat(children);

        string Element(string name) =>
            $"<{name}{OneOf("", $" k='{Value()}'")}>"
            + OneOf("", "", "", Value(), $"<!--{Value()}-->")
            + Content(level + 1, repeats)
            + $"{OneOf("", $"<v>{Value()}</v>", repeats ? $"<v>{Value()}</v><v>{Value()}</v>" : "")}</{name}>";
    }

    private string Predicates(int level, int least = 0) =>
        string.Concat(
            Enumerable.Range(0, least + (int)random.Next(level < 2 ? 3u : 1u)).Select(_ => $"[{Test(level)}]").ToList()
        );

    private string Test(int level)
    {
        var (path, value) = (
            OneOf("a", "a", "a", "b", "*", "a/a", "a/b", ".//b", "a[2]"),
            OneOf("$s", "$t", $"'{Value()}'", $"'{Value()}'")
        );
        return random.Next(12) switch
        {
            < 4 => path + Predicates(level + 1),
            < 9 => (level == 0 ? path + "/" : OneOf("", path + "/"))
                + $"{OneOf("v", "v", "@k", "@k", "text()", "node()", ".")} = {value}",
            9 => $"string({path}/v) = {value} and {path}",
            10 => OneOf($"not({path}/v = {value})", $"{path}/v != {value}", $"count({path}) > 1", $"../{path}/@k = {value}"),
            _ => $"{path}/@k = {value} or {OneOf("v", path + "/@k")} = 'x'",
        };
    }

    private string OneOf(params string[] choices) => choices[random.Next((uint)choices.Length)];
}
