using XPathSql.Translator.Binding;
using XPathSql.Translator.Logical;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Statements;

namespace XPathSql.Translator.Optimizer.Rules;

/// <summary>Turns downward steps from the root, with no tests between them, into one scan of their paths.</summary>
internal sealed class MatchPaths : PlanRule
{
    /// <summary>The scan that is equal to a step, if there is one.</summary>
    public static Scan? AsScan(Navigate step) =>
        step is { Input: (DocumentRoot or Scan) and { Holds.Paths: { } from }, Target.Paths: { } wanted }
        && step.Axis.IsDownward()
        && !step.Target.Kinds.Meets(Kinds.Text)
            ? new(
                (from.Summary.Along(from, step.Axis) & wanted) is var reached && reached == wanted
                    ? step.Target
                    : new(step.Target.Test, reached)
            )
            : null;

    public override Expr? Apply(Site site) =>
        site.Expression switch
        {
            Navigate step => AsScan(step),
            Concatenation union when union.Branches.Count(branch => branch is Scan) > 1 => Concatenation.Of(
                [
                    new Scan(NodeType.Union(union.Branches.OfType<Scan>().Select(scan => scan.Of))),
                    .. union.Branches.Where(branch => branch is not Scan),
                ]
            ),
            _ => null,
        };
}
