using XPathSql.Schemas.Editing;

namespace XPathSql;

/// <summary>
/// What an update does to each node that it selects. A fragment is XML content: any elements, text, comments and processing
/// instructions. It can use the same prefixes and default namespace as the update's expression.
/// </summary>
public sealed class XmlChange
{
    private XmlChange(UpdateAction action, string argument)
    {
        ArgumentNullException.ThrowIfNull(argument);
        (Action, Argument) = (action, argument);
    }

    internal UpdateAction Action { get; }

    internal string Argument { get; }

    /// <summary>Gives a node a new string-value. An element keeps its attributes, and its content becomes that text.</summary>
    /// <param name="xpath">The value, evaluated from each node: <c>". * 1.1"</c>, <c>"'sold'"</c> or <c>"$status"</c>.</param>
    public static XmlChange Set(string xpath) => new(UpdateAction.Set, xpath);

    /// <summary>Renames an element, an attribute or a processing instruction.</summary>
    /// <param name="name">The new name, which may have a prefix.</param>
    public static XmlChange Rename(string name) => new(UpdateAction.Rename, name);

    /// <summary>Deletes a node with all that is in it.</summary>
    public static XmlChange Delete() => new(UpdateAction.Delete, "");

    /// <summary>Inserts a fragment after the last child of an element or a document.</summary>
    public static XmlChange Append(string fragment) => new(UpdateAction.Append, fragment);

    /// <summary>Inserts a fragment before the first child of an element or a document.</summary>
    public static XmlChange Prepend(string fragment) => new(UpdateAction.Prepend, fragment);

    /// <summary>Inserts a fragment just before a node that is not an attribute.</summary>
    public static XmlChange Before(string fragment) => new(UpdateAction.Before, fragment);

    /// <summary>Inserts a fragment just after a node that is not an attribute.</summary>
    public static XmlChange After(string fragment) => new(UpdateAction.After, fragment);

    /// <summary>Replaces a node with a fragment, or an attribute with attributes, written as in a tag.</summary>
    public static XmlChange ReplaceWith(string fragment) => new(UpdateAction.Replace, fragment);

    /// <summary>Gives an element more attributes.</summary>
    /// <param name="attributes">As in a tag: <c>"currency='EUR' rate='1'"</c>.</param>
    public static XmlChange AddAttributes(string attributes) => new(UpdateAction.AddAttributes, attributes);
}
