using CsCheck;

namespace XPathSql.Tests.Generators;

/// <summary>
/// Expressions that nest the additions to XPath 1.0 in each other and in predicates, and documents with dates, tokens and words
/// that run across elements.
/// </summary>
internal sealed class AdditionGenerator(ulong seed)
{
    private static readonly string[] Words =
    [
        "tre",
        "we",
        "ek",
        "Treweek",
        "TREWEEK",
        "x",
        "X y",
        " y  x",
        "Été",
        "straße",
        "",
        "a-b",
        "x\ny",
    ];
    private static readonly string[] Numbers = ["1", "2", "2.0", "-3", "0.5", "10"];
    private static readonly string[] Days =
    [
        "2024-01-01",
        "2024-01-01Z",
        "2024-01-02+14:00",
        "2024-01-01-10:00",
        "2024-02-29-00:30",
    ];
    private static readonly string[] Times =
    [
        "2024-01-01T24:00:00",
        "2024-01-02T00:00:00.000+00:00",
        "2024-01-01T23:30:00.50-01:00",
    ];
    private static readonly string[] NoDates =
    [
        "2023-02-29",
        "2024-01-01+14:01",
        "2024-01-01T24:00:01",
        "2024-01-01 10:00:00",
        "2024-1-1",
    ];
    private static readonly string[] Parts =
    [
        "trewe",
        "reweek",
        "Trew",
        "weektre",
        "x",
        "x y",
        "été",
        "SSE",
        "a-b",
        "2024-01-02",
        "ek",
        "",
    ];
    private static readonly string[] Patterns =
    [
        "tre",
        "^[tT]re(we)?",
        "ek$",
        "[a-z]+e",
        "(we|week)(k?)",
        "x.y",
        @"(\d+)-(\d+)",
        "ewee|a-b",
        @"(.)\1",
    ];

    private readonly PCG random = new(5, seed);

    /// <summary>The variables in scope, and whether each is a node.</summary>
    private readonly List<(string Name, bool IsNode)> variables = [];

    public GeneratedStore Store(int expressions) =>
        new(
            [.. Repeat(1, 3, () => $"<r xmlns:p='urn:one'>{string.Concat(Repeat(2, 6, () => Element(Next(4))))}</r>")],
            "trewe",
            2
        )
        {
            Expressions = [.. Repeat(expressions, expressions, Expression)],
        };

    /// <summary>A string, a list or a value that may be missing, for any context node.</summary>
    public string Column() =>
        Any(() => Text(2), () => ListOrDates(2), () => Date(2), () => $"max({NumberList(1)})", () => Mixed(2));

    private int Next(int bound) => (int)random.Next((uint)bound);

    private T OneOf<T>(params T[] choices) => choices[Next(choices.Length)];

    private string Any(params Func<string>[] choices) => OneOf(choices)();

    private List<string> Repeat(int least, int most, Func<string> make) =>
        [.. Enumerable.Range(0, least + Next(most - least + 1)).Select(_ => make())];

    private string Element(int depth)
    {
        string Value() => OneOf(OneOf(Words, Words, Numbers));
        string Dated() => OneOf("", "", " ") + OneOf(OneOf(Days, Days, Times, Times, NoDates));
        var attributes =
            (Next(3) > 0 ? $" k='{Value()}'" : "")
            + (Next(2) > 0 ? $" n='{OneOf(Numbers)}'" : "")
            + (Next(2) > 0 ? $" d='{Dated()}'" : "");
        var name = depth == 0 ? OneOf("v", "v", "b") : OneOf("a", "a", "b");
        string Child() => OneOf("", "\n", "tre", "ek", "<!--Treweek-->") + Element(Next(depth));
        var content = depth == 0 ? Value() : string.Concat(Repeat(1, 4, Child)) + OneOf("", "", "ek");
        return $"<{name}{attributes}>{content}</{name}>";
    }

    private string Expression()
    {
        string All() => "//" + OneOf("a", "b", "v", "*", "*", "@k", "text()", "comment()");
        return Any(
            () => $"{All()}[{Test(2)}]",
            () => $"{All()}[{Test(2)}]",
            () => $"{All()}[{Search(OneOf(".", ".", "@k", "v", "text()", "*/@k"))}]",
            () => $"count({All()}[{Search(".")} or {Search("@k")}])",
            () => $"//a[{Search(".")}]/*[{Test(1)}]",
            () => $"{All()}/string({Text(2)})",
            () => $"{All()}/number({Number(2)})",
            () => $"//a/string-join({ListOrDates(2)}, '|')",
            () => $"//a/count({Nodes(2)})",
            () =>
                Any(
                    () => Nodes(2),
                    () => ListOrDates(2),
                    () => Text(2),
                    () => Test(2),
                    () => Date(1),
                    () => $"avg({NumberList(1)})"
                )
        );
    }

    private string Search(string subject)
    {
        var text = Any(
            () => subject,
            () => subject,
            () => $"{OneOf("lower-case", "upper-case", "normalize-space")}({subject})",
            () => $"translate({subject}, 'TREWK', 'trewk')"
        );
        var part = Next(6) == 0 ? "$s" : $"'{OneOf(Parts)}'";
        return Any(
            () => $"contains({text}, {part})",
            () => $"{OneOf("starts-with", "ends-with", "contains-token")}({text}, {part})",
            () => $"{text} = '{OneOf(Words)}'",
            () => $"matches({text}, '{OneOf(Patterns)}', '{OneOf("", "", "i", "ms")}')"
        );
    }

    private string Path()
    {
        var step = OneOf(
            "*",
            "*",
            "v",
            "@*",
            "@k",
            "@n",
            "*/@n",
            "node()",
            ".//v",
            "../*",
            "following-sibling::*",
            "ancestor-or-self::*"
        );
        return variables.FindAll(each => each.IsNode) is [_, ..] nodes && Next(2) == 0
            ? $"${OneOf([.. nodes]).Name}{OneOf("", $"/{step}")}"
            : OneOf(step, step, step, ".", "//v", "//a/@n", "//b", "//none", "namespace::*");
    }

    private string Nodes(int depth) =>
        depth <= 0
            ? Path()
            : Any(
                Path,
                () => $"({Nodes(depth - 1)})[{Any(() => Test(depth - 1), () => "2", () => $"max({NumberList(0)})")}]",
                () => $"({Nodes(depth - 1)} {OneOf("intersect", "except", "|")} {Nodes(depth - 1)})",
                () => $"(if ({Test(depth - 1)}) then {Nodes(depth - 1)} else {Any(() => Nodes(depth - 1), () => "()")})"
            );

    private string NumberList(int depth) =>
        Any(
            () => OneOf("*/@n", "//@n", "@n", "v"),
            () => $"distinct-values({OneOf("*/@n", "//@n")})",
            () => $"{Nodes(depth)}/{Any(() => $"number({Number(depth - 1)})", () => "count(*)", () => "max(*/@n)")}"
        );

    private string DayList(int depth) => $"{Nodes(depth)}/xs:date(@d)";

    private string List(int depth) =>
        Any(
            () => $"{Nodes(depth - 1)}/string({Text(depth - 1)})",
            () => $"{Nodes(depth - 1)}/{OneOf("name()", "position()", "concat(position(), '/', last())", "boolean(*)")}",
            () => $"distinct-values({Any(() => Nodes(depth - 1), () => $"{Path()}/lower-case(.)", () => $"{Path()}/number()")})",
            () => $"distinct-values({Path()})[{OneOf("1", "last()", ". != 'x'", "contains(., 'e')")}]",
            () => $"{Nodes(depth - 1)}/{OneOf("min", "max", "avg")}(*/@n)"
        );

    /// <summary>Dates cannot be compared with everything.</summary>
    private string ListOrDates(int depth) =>
        Next(4) > 0
            ? List(depth)
            : Any(() => $"{Nodes(depth - 1)}/xs:dateTime(@d)", () => $"distinct-values({DayList(depth - 1)})");

    /// <summary>Its type depends on the document, so it is never a whole expression.</summary>
    private string Mixed(int depth) =>
        $"(if ({Test(depth - 1)}) then {Any(() => Nodes(depth - 1), () => List(depth - 1), () => Number(depth - 1))} "
        + $"else {Any(() => Text(depth - 1), () => "()")})";

    private string Items(int depth) =>
        Any(() => Nodes(depth), () => List(depth), () => List(depth), () => Mixed(depth), () => Text(depth));

    private string Date(int depth) =>
        Any(
            () => $"xs:date({OneOf("@d", "*/@d", "//@d", $"'{OneOf(Days)}'")})",
            () => "xs:date(xs:dateTime(@d))",
            () => $"{OneOf("min", "max")}({DayList(depth - 1)})"
        );

    private string Number(int depth) =>
        depth <= 0
            ? OneOf("@n", "2", "$n", "count(*)", "-1.5")
            : Any(
                () => $"abs({Number(depth - 1)})",
                () => $"{OneOf("min", "max", "avg", "sum")}({NumberList(depth - 1)})",
                () => $"count({Any(() => List(depth - 1), () => Nodes(depth - 1))})",
                () => $"(if ({Test(depth - 1)}) then {Number(depth - 1)} + 1 else {Number(depth - 1)})"
            );

    private string Text(int depth) =>
        depth <= 0
            ? variables.Count > 0 && Next(2) == 0
                ? $"string(${OneOf([.. variables]).Name})"
                : OneOf("string(@k)", "string()", "name()", "$s", $"'{OneOf(Words)}'")
            : Any(
                () => $"{OneOf("lower-case", "upper-case", "string")}({Items(depth - 1)})",
                () => $"string-join({Items(depth - 1)}{Any(() => "", () => ", ';'", () => $", {Text(0)}")})",
                () => $"replace({Text(depth - 1)}, '{OneOf(Patterns)}', '{OneOf("", "<$0>", "-")}', '{OneOf("", "i")}')",
                () => $"(if ({Test(depth - 1)}) then {Text(depth - 1)} else {Text(depth - 1)})",
                () => $"string({Any(() => Date(depth - 1), () => "xs:dateTime(xs:date(@d))")})",
                () => $"string({OneOf("min", "max")}({Path()}/string()))"
            );

    private string Test(int depth)
    {
        string Sign() => OneOf("=", "=", "!=", "<", ">=");
        return depth <= 0
            ? Any(
                () => Search(Path()),
                () => $"{Path()} = {Path()}",
                () => $"{Number(0)} > 1",
                () => "position() = last()",
                () => $"{Text(0)} = {Path()}"
            )
            : Any(
                () => $"{Items(depth - 1)} {Sign()} {Any(() => Items(depth - 1), () => Number(depth - 1), () => "true()")}",
                () => $"{Number(depth)} {Sign()} {Number(depth - 1)}",
                () =>
                    $"{Date(depth - 1)} {Sign()} "
                    + Any(() => Date(depth - 1), () => "*/@d", () => "string(@d)", () => DayList(0)),
                () => $"({OneOf("some", "every")} $t in {DayList(depth - 1)} satisfies $t {Sign()} {Date(depth - 1)})",
                () => $"@d {Sign()} xs:dateTime('{OneOf(Times)}')",
                () => $"{OneOf("exists", "empty", "boolean")}({Items(depth - 1)})",
                () => $"contains-token({Items(depth - 1)}, {Text(0)})",
                () => Quantified(depth),
                () => Quantified(depth)
            );
    }

    private string Quantified(int depth)
    {
        var (name, isNode) = (OneOf("x", "y"), Next(3) > 0);
        var (source, outer) = (isNode ? Nodes(depth - 1) : List(depth - 1), variables.ToList());
        variables.RemoveAll(each => each.Name == name);
        variables.Add((name, isNode));
        var test = Any(() => Test(depth - 1), () => Test(depth - 1), () => $"${name} = {Path()}");
        variables.Clear();
        variables.AddRange(outer);
        return $"({OneOf("some", "every")} ${name} in {source} satisfies {test})";
    }
}
