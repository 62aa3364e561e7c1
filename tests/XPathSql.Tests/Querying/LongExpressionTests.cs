using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Querying;

public class LongExpressionTests
{
    /// <summary>The size of the shapes that go down a level with each step, and the most of it that bird can store.</summary>
    private const int Deep = 200;
    private const int DeepInBird = 30;

    private static readonly string Xml = Document(Deep);

    /// <summary>An expression of a given size, that size, and the value that it has then.</summary>
    private static readonly Dictionary<string, (Func<int, string> Make, int Size, string Value)> Shapes = new()
    {
        ["child steps"] = (n => $"count({Repeat("/a", n)})", Deep, "1"),
        ["descendant steps"] = (n => $"count({Repeat("//a", n)})", Deep, "12"),
        ["down and up"] = (n => $"count(/a{Repeat("/b/parent::a", n)})", 100, "1"),
        ["down and up in a predicate"] = (n => $"count(/a[.{Repeat("/b/parent::a", n)}/b])", 100, "1"),
        ["positional steps"] = (n => $"count({Repeat("/a[1]", n)})", Deep, "1"),
        ["counted steps"] = (n => $"count({Repeat("/a[position() mod 2 = 1]", n)})", Deep, "1"),
        ["filtered steps"] = (n => $"count({Repeat("/a[a]", n)})", Deep, "1"),
        ["sibling steps"] = (n => $"count(/a/b{Repeat("/following::b/preceding-sibling::b", n)})", 100, "29"),
        ["or of values"] = (n => $"count(//b[{Join(" or ", n, i => $"@n = '{i}'")}])", 2000, "30"),
        ["or of tests"] = (n => $"count(//b[{Join(" or ", n, i => $"@n + . = {2 * i}")}])", 2000, "30"),
        ["or of paths"] = (n => Join(" or ", n, i => $"/a/b[{n - i + 30}]"), 2000, "true"),
        ["and of tests"] = (n => $"count(//b[{Join(" and ", n, i => $"@n != {i + 10}")}])", 2000, "10"),
        ["union"] = (n => $"count({Join(" | ", n, i => $"//b[@n = {i}]")})", 2000, "30"),
        ["union in a predicate"] = (n => $"count(/a[count({Join(" | ", n, i => $"b[{i}]")}) = 30])", 2000, "1"),
        ["concat"] = (n => $"string-length(concat({Join(", ", n, _ => "/a/b")}))", 2000, "2000"),
        ["constant sum"] = (n => Join(" + ", n, _ => "1"), 2000, "2000"),
        ["sum"] = (n => Join(" + ", n, _ => "/a/b"), 300, "300"),
        ["nested children"] = (n => $"count(/a{Repeat("[a", n)}{Repeat("]", n)})", 20, "1"),
        ["nested siblings"] = (n => $"count(//b{Repeat("[../b", n)}[. = 0]{Repeat("]", n)})", 10, "0"),
        ["nested counts"] = (n => $"count(/a/b{Repeat("[count(parent::a/b", n)}{Repeat(") > 1]", n)})", 10, "30"),
        ["nested positions"] = (n => $"count(/a{Repeat("[a[position() mod 2 = 1]", n)}{Repeat("]", n)})", 10, "1"),
        ["nested absolute paths"] = (n => $"count({Repeat("//b[. != ", n)}//b{Repeat("]", n)})", 10, "30"),
        ["nested calls"] = (n => $"{Repeat("round(substring(", n)}/a/b[12]{Repeat(", 1 div /a/b) div /a/b)", n)}", 10, "12"),
    };

    public static MatrixTheoryData<Engine, string> Cases => new([Engine.Sqlite, Engine.Postgres], Shapes.Keys);

    public static TheoryData<string> Names => [.. Shapes.Keys];

    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [FullTheory]
    [MemberData(nameof(Cases))]
    public async Task A_long_expression_is_answered(Engine engine, string shape)
    {
        var (make, size, value) = Shapes[shape];
        foreach (var schema in Answers.WholeMatrix ? XmlStore.SchemaNames : ["summary", "accelerator"])
        {
            await using var database = await TestDatabase.CreateAsync(engine);
            var store = await database.StoreAsync(schema);
            var steps = schema == "bird" ? DeepInBird : Deep;
            await store.LoadTextAsync("a", Document(steps), new() { Limits = new() { MaxPairsPerNode = 1000 } });
            Assert.Equal([value], await store.ValuesAsync(make(size == Deep ? steps : size)));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_statement_grows_in_proportion_to_the_expression(string shape)
    {
        FullRun.Require(unless: IsQuick(shape));
        var (make, size, _) = Shapes[shape];
        foreach (var dialect in Enum.GetValues<SqlDialect>())
        {
            int Length(int n) => XmlStore.TranslateFor(dialect, make(n)).Text.Count(each => each != ' ');
            Assert.InRange(Length(size), 1, 3 * Length(size / 2));
        }
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Past_a_limit_comes_an_error_that_names_it(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", Xml);
        foreach (
            var xpath in new[]
            {
                $"{Repeat("(", 100_000)}1{Repeat(")", 100_000)}",
                Repeat("/a", 100_000),
                $"a{Repeat("[a", 50_000)}{Repeat("]", 50_000)}",
                Join(" + ", 50_000, _ => "a"),
                $"{Repeat("not(", 50_000)}a{Repeat(")", 50_000)}",
                new string(' ', 600_000),
            }
        )
        {
            var error = await Assert.ThrowsAsync<ExpressionException>(() => store.ValuesAsync(xpath));
            Assert.Contains("QueryOptions.MaxExpression", error.Message, StringComparison.Ordinal);
        }
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Nesting_within_the_limit_gives_an_answer_or_says_that_the_database_cannot(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("a", Xml);
        try
        {
            Assert.Equal(["1"], await store.ValuesAsync($"count(/a{Repeat("[a", 200)}{Repeat("]", 200)})"));
        }
        catch (ExpressionException error)
        {
            Assert.Contains("too deeply nested", error.Message, StringComparison.Ordinal);
        }
    }

    private static bool IsQuick(string shape) => shape is "child steps" or "or of values" or "nested children" or "nested calls";

    private static string Document(int steps) =>
        $"<a>{Join("", 30, each => $"<b n='{each}'>{each}</b>")}{Repeat("<a>", steps + 10)}end{Repeat("</a>", steps + 10)}</a>";

    private static string Repeat(string text, int times) => string.Concat(Enumerable.Repeat(text, times));

    private static string Join(string separator, int count, Func<int, string> term) =>
        string.Join(separator, Enumerable.Range(1, count).Select(term));
}
