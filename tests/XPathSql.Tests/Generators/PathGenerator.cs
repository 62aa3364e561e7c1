using CsCheck;

namespace XPathSql.Tests.Generators;

/// <summary>Location paths. <paramref name="predicates"/> has a generator for each focus, or is empty for bare steps.</summary>
internal sealed class PathGenerator(Vocabulary words, Focus focus, Gen<string>[] predicates)
{
    private readonly Gen<(string Text, Focus Focus)>[] steps =
    [
        .. Enum.GetValues<Focus>().Select(from => Steps(from, words.Plain, predicates)),
    ];

    public Gen<(Fragment Fragment, Focus Focus)> Path => field ??= Paths();

    /// <summary>Adds one step to each path or filter expression.</summary>
    public Gen<(Fragment Fragment, Focus Focus)> Continue(Gen<(Fragment Fragment, Focus Focus)> start) =>
        start.SelectMany(path => steps[(int)path.Focus].Select(step => Join(path.Fragment.Text, step)));

    private static (Fragment, Focus) Join(string path, (string Text, Focus Focus) step) =>
        (
            new(
                step.Text.StartsWith(".//", StringComparison.Ordinal) ? path + step.Text[1..] : $"{path}/{step.Text}",
                Binding.Path
            ),
            step.Focus
        );

    private static Gen<(string, Focus)> Steps(Focus from, bool plain, Gen<string>[] predicates)
    {
        var bare = StepGenerator.From(from, plain);
        var step =
            predicates.Length == 0
                ? bare
                : Gen.Frequency(
                    (3, bare),
                    (2, bare.SelectMany(each => predicates[(int)each.Focus].Select(list => (each.Text + list, each.Focus))))
                );
        return from == Focus.Document
            ? step
            : Gen.Frequency((from == Focus.Element ? 20 : 6, step), (1, Gen.OneOf((".", from), ("..", Focus.Element))));
    }

    private Gen<(Fragment, Focus)> Paths()
    {
        var absolute = steps[(int)Focus.Document].Select(step => Join("", step));
        var relative = steps[(int)focus].Select(step => (new Fragment(step.Text, Binding.Path), step.Focus));
        var one =
            focus == Focus.Document ? Gen.Frequency((5, absolute), (1, relative)) : Gen.Frequency((1, absolute), (7, relative));
        var two = Continue(one);
        var three = Continue(two);

        // A bare / would take a following operator for a name, so it counts as binding loosest.
        var root = Gen.Const((new Fragment("/", Binding.Root), Focus.Document));
        var self = Gen.Const((new Fragment(".", Binding.Path), focus));
        return focus switch
        {
            Focus.Document => Gen.Frequency((25, one), (40, two), (20, three), (5, Continue(three)), (1, root), (1, self)),
            Focus.Element => Gen.Frequency((55, one), (20, two), (5, three), (1, root), (15, self)),
            _ => Gen.Frequency((30, one), (20, two), (5, three), (1, root), (40, self)),
        };
    }
}
