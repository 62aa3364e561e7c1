using CsCheck;

namespace XPathSql.Tests.Generators;

/// <summary>Expressions with no expression inside: literals, variables and the functions of the context.</summary>
internal sealed class TermGenerator(Vocabulary words, Focus focus)
{
    public Gen<Fragment> Number =>
        field ??= Gen.Frequency(
            (8, words.Numeral.Select(text => new Fragment(text))),
            (1, Terms("$n")),
            (focus == Focus.Document ? 1 : 4, Terms("position()", "last()", "number()", "string-length()")),
            (1, Terms("(-1)", "(-0)", "(-2.5)", "(0 div 0)", "(1 div 0)", "(-1 div 0)"))
        );

    public Gen<Fragment> String =>
        field ??= Gen.Frequency(
            (6, Literal),
            (1, Terms("$s")),
            (focus == Focus.Document ? 1 : 5, Terms("string()", "normalize-space()", "name()", "local-name()", "namespace-uri()"))
        );

    public Gen<Fragment> Boolean =>
        field ??= Gen.OneOf(
            Terms("true()", "false()"),
            Vocabulary.Language.Select(language => new Fragment($"lang('{language}')")),
            Terms(
                    "lang('en')",
                    "name() = 'a'",
                    "local-name() != 'b'",
                    "name() = 'p:a'",
                    $"namespace-uri() = '{Vocabulary.FirstUri}'"
                )
                .Select(term => term with { Binding = Binding.Equality })
        );

    private Gen<Fragment> Literal =>
        field ??= words.Text.Select(text => new Fragment(
            text.Contains('\'', StringComparison.Ordinal) ? $"\"{text}\"" : $"'{text}'"
        ));

    /// <summary>Nodes against a constant, either way round: the commonest predicate, and the one that indexes answer.</summary>
    public Gen<Fragment> Comparison(Gen<Fragment> nodes, Gen<string> comparator)
    {
        var constant = Gen.Frequency((4, Literal), (4, words.Numeral.Select(text => new Fragment(text))), (1, Terms("$s", "$n")));
        return Gen.Frequency(
            (3, Gen.Select(nodes, comparator, constant, Fragment.Binary)),
            (1, Gen.Select(constant, comparator, nodes, Fragment.Binary))
        );
    }

    private static Gen<Fragment> Terms(params string[] texts) => Gen.OneOf([.. texts.Select(text => new Fragment(text))]);
}
