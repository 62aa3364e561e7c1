using System.CommandLine;
using XPathSql.Bench.Data;
using XPathSql.Bench.Suites;

namespace XPathSql.Bench;

internal sealed record Options
{
    public required string[] Suites { get; init; }

    public required string[] Systems { get; init; }

    public required string Output { get; init; }

    public required string? Executable { get; init; }

    public required string? Postgres { get; init; }

    public required string Shared { get; init; }

    public required string Factor { get; init; }

    public required string SmallFactor { get; init; }

    public required string LibraryFactor { get; init; }

    public required string[] Files { get; init; }

    public required int Warmups { get; init; }

    public required int Repeats { get; init; }

    public required TimeSpan Limit { get; init; }

    public required TimeSpan Slow { get; init; }

    public required bool SkipQuadratic { get; init; }

    public required bool Cached { get; init; }

    public required double LargeMegabytes { get; init; }

    public required int Documents { get; init; }

    public required double ShapeMegabytes { get; init; }

    public required TreeShape[] Shapes { get; init; }

    public required int Seed { get; init; }

    public required string[] Schemas { get; init; }

    public required int[] ProxyLevels { get; init; }

    /// <summary>Declares the options, and returns the function that reads them.</summary>
    public static Func<ParseResult, Options> AddTo(Command command)
    {
        Option<T> Add<T>(string name, string description, T fallback)
        {
            var option = new Option<T>(name) { Description = description, AllowMultipleArgumentsPerToken = fallback is Array };
            if (fallback is not (null or false or Array { Length: 0 }))
                option.DefaultValueFactory = _ => fallback;
            command.Options.Add(option);
            return option;
        }

        var suites = new Argument<string[]>("suites") { DefaultValueFactory = _ => [.. Suite.All.Keys] };
        command.Arguments.Add(suites.AcceptOnlyFromAmong([.. Suite.All.Keys, Suite.ReportOnly]));
        var systems = Add("--systems", "What to measure.", Bench.Systems.All).AcceptOnlyFromAmong(Bench.Systems.All);
        var output = Add("--output", "The folder for results, tables and charts.", "artifacts/bench");
        var executable = Add<string?>("--xpathsql", "The executable. Default: a release build of this checkout.", null);
        var postgres = Add<string?>("--postgres", "A server on which to create databases. Default: a new local cluster.", null);
        var shared = Add(
            "--shared",
            "The folder with xmark/ and documents/.",
            Repository.PathOf(Settings.Text("XPATHSQL_SHARED") ?? "../shared")
        );
        var factor = Add("--factor", "The XMark factor.", "1.0");
        var smallFactor = Add("--small-factor", "The XMark factor for schemas, and that scaling starts from.", "0.1");
        var libraryFactor = Add<string?>("--library-factor", "The XMark factor for XPathDocument, xmllint and xpath().", null);
        var files = Add<string[]>("--files", "Pairs of a document and a query list. Default: Mondial and the treebank.", []);
        var warmups = Add("--warmups", "Rounds that are not timed.", 2);
        var repeats = Add("--repeats", "Timed rounds. With 0, each query's first run counts.", 5);
        var limit = Add("--limit", "Seconds after which a query is stopped.", 14.0);
        var slow = Add("--slow", "Seconds above which a query's first run is its only one.", 2.0);
        var skipQuadratic = Add("--skip-quadratic", "Do not give peers the queries marked quadratic_in_peers.", false);
        var cached = Add("--cached", "Repeat each expression as it is, so that its kept statement is used.", false);
        var large = Add("--large-mb", "The size of the large generated file.", 1000.0);
        var documents = Add("--documents", "The number of small documents.", 100_000);
        var shapeSize = Add("--shape-mb", "The size of each generated shape.", 5.0);
        var shapes = Add("--shapes", "Shapes as NAME:DEPTH:FAN-OUT:TAGS.", TreeShape.Standard);
        var seed = Add("--seed", "The seed of generated documents.", 1);
        var schemas = Add("--schemas", "The schemas to compare.", SchemaSuites.Schemas).AcceptOnlyFromAmong(SchemaSuites.Schemas);
        var levels = Add<int[]>("--proxy-levels", "The levels to compare.", [0, 1, 2, 3, 4, 6]);
        command.Validators.Add(result =>
        {
            if (result.GetValue(files)?.Length % 2 == 1)
                result.AddError("--files takes a query list after each document.");
            if (result.GetValue(shapes)!.FirstOrDefault(text => TreeShape.Parse(text) is null) is { } bad)
                result.AddError($"'{bad}' is not a shape such as deep:200:2:5.");
        });

        return parsed =>
            new()
            {
                Suites = parsed.GetRequiredValue(suites),
                Systems = [.. Bench.Systems.All.Intersect(parsed.GetRequiredValue(systems))],
                Output = Path.GetFullPath(parsed.GetRequiredValue(output)),
                Executable = parsed.GetValue(executable),
                Postgres = parsed.GetValue(postgres),
                Shared = Path.GetFullPath(parsed.GetRequiredValue(shared)),
                Factor = parsed.GetRequiredValue(factor),
                SmallFactor = parsed.GetRequiredValue(smallFactor),
                LibraryFactor = parsed.GetValue(libraryFactor) ?? parsed.GetRequiredValue(factor),
                Files = parsed.GetValue(files) ?? [],
                Cached = parsed.GetValue(cached),
                Warmups = parsed.GetValue(warmups),
                Repeats = parsed.GetValue(repeats),
                Limit = TimeSpan.FromSeconds(parsed.GetValue(limit)),
                Slow = TimeSpan.FromSeconds(parsed.GetValue(slow)),
                SkipQuadratic = parsed.GetValue(skipQuadratic),
                LargeMegabytes = parsed.GetValue(large),
                Documents = parsed.GetValue(documents),
                ShapeMegabytes = parsed.GetValue(shapeSize),
                Shapes = [.. parsed.GetRequiredValue(shapes).Select(text => TreeShape.Parse(text)!)],
                Seed = parsed.GetValue(seed),
                Schemas = parsed.GetRequiredValue(schemas),
                ProxyLevels = parsed.GetRequiredValue(levels),
            };
    }

    public string Describe() =>
        $"{Environment.ProcessorCount} cores. "
        + (Repeats == 0 ? "One run of each query" : $"Query times are medians of {Repeats} runs after {Warmups} to warm up")
        + $", with a limit of {Limit.TotalSeconds} s.";
}
