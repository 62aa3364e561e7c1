using System.Globalization;

namespace XPathSql.Schemas.Editing;

/// <summary>The value of <c>generate-id()</c> for a node: <c>d3n17</c>, or <c>d3n17xp</c> for a namespace node.</summary>
/// <param name="Origin">The id of the document in which the key was first given out.</param>
/// <param name="Number">Distinguishes the keys of one origin. Until the node moves, this is the node's id.</param>
/// <param name="Prefix">For a namespace node, its prefix.</param>
internal readonly record struct NodeKey(long Origin, long Number, string? Prefix = null)
{
    /// <summary>Null for any other value.</summary>
    public static NodeKey? Parse(object? value) =>
        value is string and ['d', .. var rest]
        && rest.Split(['n', 'x'], 3) is [var origin, var number, ..] parts
        && long.TryParse(origin, CultureInfo.InvariantCulture, out var document)
        && long.TryParse(number, CultureInfo.InvariantCulture, out var node)
            ? new(document, node, parts.ElementAtOrDefault(2))
            : null;
}

/// <summary>The node ids from <c>First</c> to <c>Last</c>. Each node's key has the number id + <c>Shift</c>.</summary>
internal readonly record struct KeyRun(long Document, long First, long Last, long Origin, long Shift)
{
    /// <summary>Whether these are the default keys, which need no row in the key table.</summary>
    public bool IsDefault => Origin == Document && Shift == 0;

    public static KeyRun Of(long document, long id, NodeKey key) => new(document, id, id, key.Origin, key.Number - id);
}
