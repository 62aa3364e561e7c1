using System.Globalization;

namespace XPathSql.Schemas.Editing;

/// <summary>What <c>generate-id()</c> gives for a node: <c>d3n17</c>, or <c>d3n17xp</c> for a namespace node.</summary>
/// <param name="Origin">The id of the document in which the key was first given out.</param>
/// <param name="Number">Tells it from the other keys of that origin. Until the node moves, this is the node's id.</param>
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

/// <summary>The nodes of a document from <c>First</c> to <c>Last</c>, whose keys have the numbers id + <c>Shift</c>.</summary>
internal readonly record struct KeyRun(long Document, long First, long Last, long Origin, long Shift)
{
    /// <summary>Whether these are the keys that the nodes have without a row in the table.</summary>
    public bool IsDefault => Origin == Document && Shift == 0;

    public static KeyRun Of(long document, long id, NodeKey key) => new(document, id, id, key.Origin, key.Number - id);
}
