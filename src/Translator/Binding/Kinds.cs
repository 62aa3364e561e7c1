namespace XPathSql.Translator.Binding;

/// <summary>A set of <see cref="NodeKind"/>.</summary>
[Flags]
internal enum Kinds
{
    None = 0,
    Element = 1 << NodeKind.Element,
    Attribute = 1 << NodeKind.Attribute,
    Text = 1 << NodeKind.Text,
    ProcessingInstruction = 1 << NodeKind.ProcessingInstruction,
    Comment = 1 << NodeKind.Comment,
    Document = 1 << NodeKind.Document,
    Namespace = 1 << NodeKind.Namespace,

    /// <summary>What can have children.</summary>
    Container = Element | Document,

    /// <summary>What can be a child.</summary>
    Content = Element | Text | ProcessingInstruction | Comment,
    All = Content | Document | Attribute | Namespace,
}

internal static class KindSets
{
    private static readonly NodeKind[] Each = Enum.GetValues<NodeKind>();

    public static Kinds AsSet(this NodeKind kind) => (Kinds)(1 << (int)kind);

    public static bool Meets(this Kinds kinds, Kinds other) => (kinds & other) != 0;

    public static bool Within(this Kinds kinds, Kinds other) => (kinds & ~other) == 0;

    public static NodeKind[] Members(this Kinds kinds) => Array.FindAll(Each, kind => kinds.Meets(kind.AsSet()));

    /// <summary>The kinds of context node from which the axis can lead to some other node.</summary>
    public static Kinds Origins(this Axis axis) =>
        axis switch
        {
            Axis.Child or Axis.Descendant or Axis.DescendantOrSelf => Kinds.Container,
            Axis.Attribute or Axis.Namespace => Kinds.Element,
            Axis.FollowingSibling or Axis.PrecedingSibling => Kinds.Content,
            Axis.Self => Kinds.None,
            _ => Kinds.All & ~Kinds.Document,
        };

    /// <summary>The kinds of node, other than the context itself, that lie on the axis.</summary>
    public static Kinds Destinations(this Axis axis) =>
        axis switch
        {
            Axis.Parent or Axis.Ancestor or Axis.AncestorOrSelf => Kinds.Container,
            Axis.Attribute => Kinds.Attribute,
            Axis.Namespace => Kinds.Namespace,
            Axis.Self => Kinds.None,
            _ => Kinds.Content,
        };

    public static bool IncludesSelf(this Axis axis) => axis is Axis.Self or Axis.AncestorOrSelf or Axis.DescendantOrSelf;
}
