namespace XPathSql.Translator;

internal enum Axis
{
    Ancestor,
    AncestorOrSelf,
    Attribute,
    Child,
    Descendant,
    DescendantOrSelf,
    Following,
    FollowingSibling,
    Namespace,
    Parent,
    Preceding,
    PrecedingSibling,
    Self,
}

internal static class Axes
{
    /// <summary>In the order of <see cref="Axis"/>.</summary>
    public static readonly string[] Names = Array.ConvertAll(Enum.GetValues<Axis>(), axis => Spelling.Hyphenated(axis));

    /// <summary>Whether positions on the axis count backwards through the document.</summary>
    public static bool IsReverse(this Axis axis) =>
        axis is Axis.Ancestor or Axis.AncestorOrSelf or Axis.Preceding or Axis.PrecedingSibling;

    /// <summary>Whether the axis stays in the context's subtree, among nodes that the path summary describes.</summary>
    public static bool IsDownward(this Axis axis) =>
        axis is Axis.Child or Axis.Attribute or Axis.Descendant or Axis.DescendantOrSelf or Axis.Self;

    /// <summary>Whether the axis reaches only the context and its ancestors.</summary>
    public static bool IsUpward(this Axis axis) => axis is Axis.Parent or Axis.Ancestor or Axis.AncestorOrSelf or Axis.Self;

    public static bool IsSibling(this Axis axis) => axis is Axis.FollowingSibling or Axis.PrecedingSibling;

    /// <summary>Whether the axis never leads from two contexts to the same node.</summary>
    public static bool IsInjective(this Axis axis) => axis is Axis.Child or Axis.Attribute or Axis.Namespace or Axis.Self;
}
