using System.Globalization;
using CsCheck;
using XPathSql.Tests.Oracle;

namespace XPathSql.Tests.Generators;

/// <summary>
/// One to three documents for a store, and expressions to ask of it, with <see cref="Namespaces"/> and
/// <see cref="Variables"/> bound. <see cref="Expected"/> gives the oracle's answers.
/// </summary>
internal sealed class GeneratedStore(IReadOnlyList<string> documents, string text, double number)
{
    public static IReadOnlyDictionary<string, string> Namespaces => Vocabulary.Namespaces;

    /// <summary>XML text, in load order.</summary>
    public IReadOnlyList<string> Documents => documents;

    /// <summary>$s is a string and $n a double.</summary>
    public IReadOnlyDictionary<string, object> Variables { get; } =
        new Dictionary<string, object> { ["s"] = text, ["n"] = number };

    /// <summary>A literal may hold a line break.</summary>
    public IReadOnlyList<string> Expressions { get; init; } = [];

    private List<OracleDocument> Parsed => field ??= [.. documents.Select(OracleDocument.Parse)];

    /// <summary>
    /// Stores with <paramref name="expressions"/> expressions each. With <paramref name="plain"/> they avoid what XPathDocument
    /// gets wrong. <see cref="Shrinker"/> reduces a failure much further than CsCheck does.
    /// </summary>
    public static Gen<GeneratedStore> Generator(int expressions, bool plain = false)
    {
        var words = new Vocabulary(plain);
        var depths = Enumerable.Range(1, 3).Select(depth => ExpressionGenerator.Create(words, depth)).ToList();
        Gen<string> Of(Func<ExpressionGenerator, Gen<Fragment>> type) =>
            Gen.Frequency((4, type(depths[0])), (4, type(depths[1])), (1, type(depths[2]))).Select(fragment => fragment.Text);

        var nodeSet = Of(each => each.NodeSet);
        var scalar = Gen.OneOf(Of(each => each.Number), Of(each => each.String), Of(each => each.Boolean));
        var number = Gen.Frequency(
            (9, words.NumericText.Select(OracleValue.ToNumber)),
            (1, Gen.OneOf(double.NaN, double.PositiveInfinity, double.NegativeInfinity))
        );

        return Gen.Select(new DocumentGenerator(words).Document.Array[1, 3], words.Text, number)
            .SelectMany(
                (documents, s, n) =>
                {
                    var store = new GeneratedStore(documents, s, n);

                    // An empty result tests little, so a node-set that finds nothing gets a second chance.
                    var likely = nodeSet.SelectMany(xpath => store.Finds(xpath) ? Gen.Const(xpath) : nodeSet);
                    return Gen.Frequency((2, likely), (1, scalar))
                        .Array[expressions]
                        .Select(list => new GeneratedStore(documents, s, n) { Expressions = list });
                }
            );
    }

    /// <summary>The same stores on every run with the same seed.</summary>
    public static IEnumerable<GeneratedStore> Sample(int stores, int expressions, ulong seed = 1, bool plain = false)
    {
        var generator = Generator(expressions, plain);
        var random = new PCG(1, seed);
        for (var i = 0; i < stores; i++)
            yield return generator.Generate(random, null, out _);
    }

    /// <summary>
    /// The oracle's value in each document. <see cref="OracleValue.Describe"/> turns one into lines to compare.
    /// </summary>
    public IReadOnlyList<object> Expected(string xpath, IReadOnlyDictionary<string, object>? variables = null) =>
        [.. Parsed.Select(document => document.Evaluate(xpath, Namespaces, variables ?? Variables))];

    /// <summary>A store with the same variables and one expression.</summary>
    public GeneratedStore With(IReadOnlyList<string> others, string xpath) => new(others, text, number) { Expressions = [xpath] };

    public override string ToString() =>
        string.Join(
            '\n',
            [.. documents, string.Create(CultureInfo.InvariantCulture, $"$s = '{text}', $n = {number:R}"), .. Expressions]
        );

    private bool Finds(string xpath) => Expected(xpath).Any(OracleValue.ToBoolean);
}
