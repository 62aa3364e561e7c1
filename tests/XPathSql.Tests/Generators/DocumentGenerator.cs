using System.Security;
using CsCheck;

namespace XPathSql.Tests.Generators;

/// <summary>Small, well-formed documents as text: irregular recursive trees, and tables of records.</summary>
internal sealed class DocumentGenerator(Vocabulary words)
{
    private const int Depth = 4;

    // An ID on a and b but not on c, a default value, and an entity.
    private const string Subset = "<!ATTLIST a id ID #IMPLIED><!ATTLIST b id ID #IMPLIED><!ATTLIST c y CDATA '2'><!ENTITY e '1'>";

    private const string Prefixes = $" xmlns:p=\"{Vocabulary.FirstUri}\" xmlns:q=\"{Vocabulary.SecondUri}\"";

    private static readonly Gen<string> Uri = Gen.OneOf(Vocabulary.FirstUri, Vocabulary.SecondUri);

    private static readonly Gen<string> DefaultNamespace = Sometimes(12, Attribute("xmlns", Gen.OneOf(Gen.Const(""), Uri)));

    private static readonly Gen<string> Declarations = Sequence(
        DefaultNamespace,
        Sometimes(8, Attribute("xmlns:p", Uri)),
        Sometimes(8, Attribute("xmlns:q", Uri)),
        Sometimes(12, Attribute("xmlns:z", Uri))
    );

    public Gen<string> Document =>
        field ??= Gen.Frequency(
            (3, WithProlog(Tree(namespaced: false))),
            (3, WithProlog(Tree(namespaced: true))),
            (2, WithProlog(Records()))
        );

    private Gen<string> Text => field ??= words.Text.Select(Escape);

    private Gen<string> CommentOrInstruction =>
        field ??= Gen.OneOf(
            words.Text.Select(text => $"<!--{text.Replace("--", "", StringComparison.Ordinal).TrimEnd('-')}-->"),
            Gen.Select(Vocabulary.Target, words.Text, (target, text) => $"<?{target} {text}?>")
        );

    private static string Escape(string text) => SecurityElement.Escape(text).Replace("\r", "&#13;", StringComparison.Ordinal);

    private static Gen<string> Sometimes(int oneIn, Gen<string> part) => Gen.Frequency((oneIn - 1, Gen.Const("")), (1, part));

    private static Gen<string> Sequence(params Gen<string>[] parts) =>
        parts.Aggregate((first, second) => Gen.Select(first, second, (left, right) => left + right));

    private static Gen<string> Repeat(Gen<string> part, int least, int most) => part.Array[least, most].Select(string.Concat);

    private static Gen<string> Attribute(string name, Gen<string> value) =>
        value.Select(text => $" {name}=\"{Escape(text).Replace("\t", "&#9;", StringComparison.Ordinal)}\"");

    private static Gen<string> Element(Gen<string> name, Gen<string> attributes, Gen<string> content) =>
        Gen.Select(
            name,
            attributes,
            content,
            (tag, list, inner) => inner == "" ? $"<{tag}{list}/>" : $"<{tag}{list}>{inner}</{tag}>"
        );

    private Gen<string> WithProlog(Gen<string> root)
    {
        var misc = Sometimes(5, CommentOrInstruction);
        var body = Sequence(misc, root, misc);

        // XPathDocument finds IDs only on elements that the DTD declares.
        var elements = words.Plain ? "<!ELEMENT a ANY><!ELEMENT b ANY>" : "";
        return Gen.OneOf(
            body.Select(xml => xml.Replace("&e;", "1", StringComparison.Ordinal)),
            body.Select(xml => $"<!DOCTYPE a [{elements}{Subset}]>{xml}")
        );
    }

    private Gen<string> Tree(bool namespaced)
    {
        var prefix = namespaced ? Gen.Frequency((5, ""), (1, "p:"), (1, "q:")) : Gen.Const("");
        var name = Sequence(prefix, Vocabulary.ElementName);
        var attributes = Attributes(namespaced);
        var inner = namespaced ? Sequence(Declarations, attributes) : attributes;

        var simple = Element(name, inner, Text);
        var leaf = Gen.Frequency((4, simple), (1, Element(name, inner, Gen.Const(""))));
        var element = leaf;
        for (var level = 2; level < Depth; level++)
            element = Gen.Frequency((2, leaf), (3, Element(name, inner, Content(element, 1, 4))));

        var outer = namespaced ? Sequence(Gen.Const(Prefixes), DefaultNamespace, attributes) : attributes;
        return Gen.Frequency((1, Element(name, outer, Text)), (29, Element(name, outer, Content(element, 3, 7))));
    }

    private Gen<string> Content(Gen<string> element, int least, int most)
    {
        var section = words.Text.Select(text => $"<![CDATA[{text}]]>");
        var mixed = Gen.Frequency((12, element), (5, Text), (3, CommentOrInstruction), (1, Gen.OneOf(section, Gen.Const("&e;"))));
        return Gen.Frequency((1, Repeat(element, least, most)), (2, Repeat(mixed, least, most + 1)));
    }

    // Local names differ from prefix to prefix, since p and q may be bound to one URI.
    private Gen<string> Attributes(bool namespaced) =>
        Sequence(
            Sometimes(4, Attribute("y", words.NumericText)),
            Sometimes(2, Attribute("x", words.Text)),
            Sometimes(4, Attribute("id", Vocabulary.Id)),
            Sometimes(
                10,
                Attribute(
                    "xml:lang",
                    words.Plain ? Vocabulary.Language : Gen.Frequency((5, Vocabulary.Language), (1, Gen.Const("")))
                )
            ),
            words.Plain ? Gen.Const("") : Sometimes(8, Attribute("xml:id", Vocabulary.Id)),
            namespaced
                ? Sequence(Sometimes(5, Attribute("p:x", words.Text)), Sometimes(8, Attribute("q:y", words.Text)))
                : Gen.Const("")
        );

    // Paths that are never mixed and never recursive, which the path summary lets a plan treat specially.
    private Gen<string> Records() =>
        Gen.OneOf("", "\n ")
            .SelectMany(indent =>
            {
                var space = Gen.Const(indent);
                var none = Gen.Const("");
                var fields = Sequence(
                    Repeat(Sequence(space, Element(Gen.Const("a"), none, words.NumericText.Select(Escape))), 1, 3),
                    Repeat(Sequence(space, Element(Gen.Const("c"), Sometimes(2, Attribute("x", words.Text)), Text)), 0, 1),
                    space
                );
                var keys = Sequence(Attribute("id", Vocabulary.Id), Attribute("x", words.NumericText));
                var record = Sequence(space, Element(Gen.Const("b"), keys, fields));
                return Element(Gen.Const("a"), none, Sequence(Repeat(record, 2, 7), space));
            });
}
