using CsCheck;

namespace XPathSql.Tests.Generators;

/// <summary>
/// Recursive documents with few names and values, and branching paths over them. Most of these find something, and each has
/// several ways to be joined.
/// </summary>
internal sealed class TwigGenerator(ulong seed)
{
    private static readonly string[] Names = ["a", "a", "b", "c"];
    private static readonly string[] Values =
    [
        "x",
        "x",
        "y",
        "xy",
        " x",
        "1",
        "1.0",
        "2",
        "",
        $"x{new string('é', 39)}",
        $"x{new string('é', 40)}",
    ];
    private static readonly string[] Axes =
    [
        "",
        "",
        "",
        "",
        "descendant::",
        "descendant::",
        "descendant-or-self::",
        "parent::",
        "ancestor::",
        "ancestor::",
        "ancestor-or-self::",
        "following-sibling::",
        "preceding-sibling::",
        "following::",
        "preceding::",
        "self::",
    ];

    private readonly PCG random = new(4, seed);

    public GeneratedStore Store(int expressions) =>
        new([.. Times(1, 4, () => $"<r>{string.Concat(Times(1, 4, () => Element(Next(5))))}</r>")], "x", 1)
        {
            Expressions = [.. Times(expressions, expressions, Expression)],
        };

    /// <summary>A boolean expression for any context node.</summary>
    public string Condition() => $"boolean({Test(1)})";

    private int Next(int bound) => (int)random.Next((uint)bound);

    private T OneOf<T>(params T[] choices) => choices[Next(choices.Length)];

    private string Any(params Func<string>[] choices) => OneOf(choices)();

    private List<string> Times(int least, int most, Func<string> make) =>
        [.. Enumerable.Range(0, least + Next(most - least + 1)).Select(_ => make())];

    private string Element(int depth)
    {
        var name = OneOf(Names);
        var attributes = string.Concat(new[] { "k", "m" }.Where(_ => Next(3) > 0).Select(each => $" {each}='{OneOf(Values)}'"));
        var indent = OneOf("", "\n", "\n", "\n", "x", "<!--x-->");

        // Leaves mostly have a name of their own, so that some paths never have mixed content.
        return depth == 0 || Next(4) == 0
            ? OneOf("v", "v", name) is var leaf
                ? $"<{leaf}{attributes}>{OneOf(Values)}</{leaf}>"
                : ""
            : $"<{name}{attributes}>{string.Concat(Times(1, 3, () => indent + Element(depth - 1)))}</{name}>";
    }

    private string Expression()
    {
        string Absolute() =>
            OneOf("//", "//", "/r/", "/r//")
            + Name()
            + Predicates(2)
            + string.Concat(Times(0, 2, () => "/" + Step(1)))
            + OneOf("", "", "", "/@k", "/text()");
        return Any(
            Absolute,
            Absolute,
            Absolute,
            Absolute,
            () => $"count({Absolute()})",
            () => $"{Absolute()} | {Absolute()}",
            () => $"({Absolute()})[{Position()}]"
        );
    }

    private string Name() => OneOf("a", "a", "b", "c", "v", "*", "*");

    private string Position() =>
        OneOf("1", "1", "last()", "2", "position() < 3", "last() div 2", "position() = 1 and last() > 1");

    private string Step(int depth) => OneOf(Axes) + Name() + Predicates(depth);

    private string Predicates(int depth) =>
        depth < 0 ? "" : string.Concat(Times(0, depth > 0 ? 2 : 1, () => $"[{(Next(6) == 0 ? Position() : Test(depth - 1))}]"));

    private string Path(int depth) => string.Join('/', Times(1, 2, () => Step(depth)));

    private string Test(int depth)
    {
        string Subject() =>
            Any(() => ".", () => "@k", () => "@k", () => "@m", () => "@*", () => "text()", () => "v", () => Path(depth));
        string Text() => $"'{OneOf(Values)}'";
        string Equal() => $"{Subject()} = {Text()}";
        return Any(
            Equal,
            Equal,
            Equal,
            () => $"{Subject()} {OneOf("=", ">", "<=", "!=")} {OneOf(1, 2)}",
            () => $"{OneOf("starts-with", "contains")}({Subject()}, {Text()})",
            () => $"normalize-space({Subject()}) = {Text()}",
            () => Path(depth),
            () => Path(depth),
            () => $"not({Path(depth)})",
            () => $"not({Equal()})",
            () => $"{OneOf("ancestor", "ancestor-or-self")}::*[{Equal()}][1]/@m",
            () => $"{Equal()} or {Equal()}",
            () => $"count({OneOf(Step(depth), $"{Name()} | {Name()}")}) {OneOf("=", ">", "<")} {OneOf(1, 2)}",
            () => $"{Subject()} = {OneOf("../v", "../*/@k", "//c/@k", "preceding::a/@k", "following-sibling::*/@m", "@m")}",
            () => OneOf("@k - @m > 0", "@k = count(preceding-sibling::*)", "sum(../v) > 1", "@k <= @m", "v != c/@k", "c - 1 < v")
        );
    }
}
