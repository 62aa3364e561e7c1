using CsCheck;

namespace XPathSql.Tests.Generators;

/// <summary>Location steps without their predicates, mostly ones that can find something from the given focus.</summary>
internal static class StepGenerator
{
    // Weights from the document, an element, a leaf and an attribute.
    private static readonly (string Axis, int[] Weights)[] Axes =
    [
        ("", [20, 50, 1, 1]),
        ("child::", [5, 5, 1, 1]),
        (".//", [150, 12, 1, 1]),
        ("descendant::", [40, 12, 1, 1]),
        ("descendant-or-self::", [20, 8, 4, 4]),
        ("self::", [2, 5, 6, 6]),
        ("parent::", [1, 8, 15, 20]),
        ("ancestor::", [1, 10, 15, 20]),
        ("ancestor-or-self::", [2, 8, 10, 12]),
        ("following-sibling::", [1, 14, 20, 1]),
        ("preceding-sibling::", [1, 14, 20, 1]),
        ("following::", [1, 10, 12, 16]),
        ("preceding::", [1, 10, 12, 16]),
        ("@", [1, 26, 1, 1]),
        ("attribute::", [1, 4, 1, 1]),
        ("namespace::", [1, 7, 1, 1]),
    ];

    private static readonly Gen<string> ElementTest = Gen.Frequency(
        (12, Vocabulary.ElementName),
        (8, Gen.Const("*")),
        (1, Gen.OneOf("m:a", "m:b", "n:a", "n:b", "p:a", "m:*", "n:*", "none"))
    );

    private static readonly Gen<string> LeafTest = Gen.Frequency(
        (6, Gen.Const("text()")),
        (2, Gen.OneOf("comment()", "processing-instruction()")),
        (1, Vocabulary.Target.Select(target => $"processing-instruction('{target}')"))
    );

    private static readonly Gen<string> AttributeTest = Gen.Frequency(
        (15, Gen.OneOf("x", "x", "y", "id", "*", "*", "node()")),
        (2, Gen.OneOf("m:x", "n:y", "m:*", "xml:lang", "xml:id", "xml:*", "text()"))
    );

    public static Gen<(string Text, Focus Focus)> From(Focus focus, bool plain) =>
        Gen.Frequency([.. Axes.Select(each => (each.Weights[(int)focus], On(each.Axis, focus, plain)))]);

    private static Gen<(string, Focus)> On(string axis, Focus focus, bool plain)
    {
        var anyNode = Gen.Const("node()");
        Gen<(string, Focus)> To(Focus target, Gen<string> test) => test.Select(text => (axis + text, target));
        return axis switch
        {
            "@" or "attribute::" => To(Focus.Attribute, AttributeTest),

            // Evaluators order an element's namespace nodes as they please, so a plain step picks at most one.
            "namespace::" when plain => To(Focus.Attribute, Gen.Const("p")),
            "namespace::" => To(
                Focus.Attribute,
                Gen.Frequency((8, "*"), (3, "node()"), (3, "p"), (1, "q"), (2, "xml"), (1, "m:*"))
            ),
            "self::" or "descendant-or-self::" or "ancestor-or-self::" when focus is Focus.Leaf or Focus.Attribute =>
                Gen.Frequency(
                    (6, To(focus, anyNode)),
                    (1, To(focus, LeafTest)),
                    (1, To(Focus.Element, Gen.OneOf("*", "a", "x")))
                ),
            "parent::" or "ancestor::" or "ancestor-or-self::" or "self::" => Gen.Frequency(
                (24, To(Focus.Element, ElementTest)),
                (6, To(Focus.Element, anyNode)),
                (1, To(Focus.Leaf, LeafTest))
            ),
            _ => Gen.Frequency(
                (14, To(Focus.Element, ElementTest)),
                (3, To(Focus.Element, anyNode)),
                (3, To(Focus.Leaf, LeafTest))
            ),
        };
    }
}
