using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;

namespace XPathSql.Translator.Logical;

/// <summary>What is known of the nodes that one evaluation of an operator gives.</summary>
/// <param name="IsDistinct">No node comes twice.</param>
/// <param name="Nests">One node may lie inside another.</param>
/// <param name="IsOrdered">The nodes can be found in document order, without a sort.</param>
internal readonly record struct Traits(bool IsDistinct, bool Nests, bool IsOrdered)
{
    public static readonly Traits Single = new(IsDistinct: true, Nests: false, IsOrdered: true) { IsSingle = true };
    public static readonly Traits Unknown = new(IsDistinct: false, Nests: true, IsOrdered: false);

    /// <summary>There is at most one.</summary>
    public bool IsSingle { get; init; }

    public bool IsFlat => IsDistinct && !Nests;

    /// <summary>The traits after a step along the axis, before any duplicates are removed.</summary>
    public Traits Along(Axis axis, NodeType from, NodeType target) =>
        axis switch
        {
            Axis.Self => this,
            Axis.Child or Axis.Attribute or Axis.Namespace => this with { IsSingle = IsSingle && target.IsOneAttribute },
            Axis.Parent when IsSingle => this,
            Axis.Parent when from.IsOneAttribute => new(IsDistinct, Nests: true, IsOrdered),
            Axis.Descendant => new(IsFlat, Nests: true, IsOrdered),
            Axis.DescendantOrSelf when from.Kinds.Within(Kinds.Container) => new(IsFlat, Nests: true, IsOrdered),
            Axis.FollowingSibling or Axis.PrecedingSibling => new(IsSingle, Nests: !IsSingle, IsSingle),
            _ => new(IsSingle, Nests: true, IsSingle),
        };
}
