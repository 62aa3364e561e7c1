using XPathSql.Translator.Binding;

namespace XPathSql.Translator.Rewrites;

/// <summary>Turns <c>*[local-name() = 'a']</c> and <c>*[namespace-uri() = 'u']</c> into node tests, which are indexed.</summary>
internal sealed class NameAsNodeTest : Rewrite
{
    public override Expr? Apply(Expr expression) =>
        expression.MapSteps(step =>
        {
            if (step.Test.Kinds is not (Kinds.Element or Kinds.Attribute))
                return null;
            var test = step.Test;
            List<Expr> kept = [];
            var counted = false;
            foreach (var predicate in step.Predicates)
            {
                counted |= predicate.IsPositional;
                if (!counted && Narrow(test, predicate) is { } narrower)
                    test = narrower;
                else
                    kept.Add(predicate);
            }

            return test == step.Test ? null : new Step(step.Axis, test, kept);
        });

    private static NodeTest? Narrow(NodeTest test, Expr predicate) =>
        predicate
            is Comparison { Operator: Operator.Equal, Left: FirstNode { Set: ContextNode } name, Right: StringConstant text }
            ? name.Property switch
            {
                Property.LocalName when test.LocalName is null => test with { LocalName = text.Value },
                Property.NamespaceUri when test.Uri is null => test with { Uri = text.Value },
                _ => null,
            }
            : null;
}
