using XPathSql.Schemas.Rows;
using XPathSql.Shredder;
using XPathSql.Translator;

namespace XPathSql.Schemas.Editing;

/// <summary>Copies stored nodes to a writer, and applies the change at each target. A node's number must be its id.</summary>
internal sealed class ChangeFilter(Change change, string document, IReadOnlyDictionary<long, Target> targets, TreeWriter output)
    : INodeSink
{
    /// <summary>For each element that is open in the output, whether it is a target.</summary>
    private readonly Stack<bool> open = [];

    /// <summary>The element whose start tag is still being read.</summary>
    private (long Id, StartTag Tag)? pending;

    /// <summary>The depth inside a subtree that is being dropped; 0 outside one.</summary>
    private int skipping;

    /// <summary>Edits a whole document, whose nodes <paramref name="send"/> gives.</summary>
    public void Run(long root, Action<INodeSink> send)
    {
        InsertIf(targets.ContainsKey(root), UpdateAction.Prepend);
        send(this);
        InsertIf(targets.ContainsKey(root), UpdateAction.Append);
        if (output.RefusalReason is { } reason)
            throw new UpdateRefusedException(document, reason);
    }

    /// <summary>Applies the change to a start tag and its attributes.</summary>
    public StartTag Edit(long id, StartTag tag)
    {
        var isTarget = targets.ContainsKey(id);
        if (!isTarget && !tag.Attributes.Exists(attribute => targets.ContainsKey(attribute.Id ?? -1)))
            return tag;
        var declared = change.Action is UpdateAction.AddAttributes or UpdateAction.Replace ? change.Tag.Declarations : [];
        var edited = tag with
        {
            Declarations = [.. tag.Declarations.Union(declared)],
            Name = isTarget && change.Action == UpdateAction.Rename ? change.NewName(NodeKind.Element, tag.Name) : tag.Name,
            Attributes =
            [
                .. tag.WithResolvedIds.SelectMany(Edit),
                .. isTarget && change.Action == UpdateAction.AddAttributes ? change.Tag.Attributes : [],
            ],
        };
        var element = StartTag.Qualified(tag.Name);
        if (
            edited
                .Attributes.GroupBy(attribute => (attribute.Name.Uri, attribute.Name.LocalName))
                .FirstOrDefault(same => same.Count() > 1) is
            { } twice
        )
            throw new UpdateRefusedException(
                document,
                $"it would give an element '{element}' two attributes named '{StartTag.Qualified(twice.Last().Name)}'"
            );
        foreach (
            var (uri, _, prefix) in edited
                .Attributes.Select(attribute => attribute.Name)
                .Append(edited.Name)
                .Concat(declared.Select(each => new NodeName(each.Value, "", each.Key)))
        )
        {
            if (prefix.Length > 0 && (tag.Declared(prefix) ?? output.Lookup(prefix)) is { } bound && bound != uri)
                throw new UpdateRefusedException(
                    document,
                    $"on an element '{element}' the prefix '{prefix}' means '{bound}' already, and not '{uri}'"
                );
        }
        if (edited is { Name.Prefix: "", TypePrefix: "" } && edited.Name.Uri != (tag.Declared("") ?? output.Lookup("") ?? ""))
            throw new UpdateRefusedException(
                document,
                $"it would move the xsi:type of an element '{element}' to another namespace"
            );
        if (LoadableRules.OnTag(output.Complete(edited)) is { } reason && LoadableRules.OnTag(tag) is null)
            throw new UpdateRefusedException(document, reason);
        return edited;
    }

    public void StartElement(long number, NodeName name)
    {
        EndTag();
        if (skipping > 0)
            skipping++;
        else
            pending = (number, new(name, [], []));
    }

    public void NamespaceDeclaration(string prefix, string uri) => pending?.Tag.Declarations.Add(new(prefix, uri));

    public void Attribute(long number, NodeName name, string value, bool isId) =>
        pending?.Tag.Attributes.Add(new(name, value, isId, number));

    public void Text(long number, string value) => Leaf(number, value, (_, own) => output.Text(own, number));

    public void Comment(long number, string value) => Leaf(number, value, (_, own) => output.Comment(own, number));

    public void ProcessingInstruction(long number, string target, string value) =>
        Leaf(
            number,
            value,
            (isRenamed, own) =>
                output.ProcessingInstruction(
                    isRenamed ? change.NewName(NodeKind.ProcessingInstruction, LocalCatalog.Unnamed).LocalName : target,
                    own,
                    number
                )
        );

    public void EndElement()
    {
        EndTag();

        // Setting an element's value drops its content, but not its end tag.
        if (skipping > 0 && (--skipping > 0 || change.Removes))
            return;
        var isTarget = open.Pop();
        InsertIf(isTarget, UpdateAction.Append);
        output.Close();
        InsertIf(isTarget, UpdateAction.After);
    }

    private IEnumerable<TagAttribute> Edit(TagAttribute attribute) =>
        !targets.TryGetValue(attribute.Id ?? -1, out var target)
            ? [attribute]
            : change.Action switch
            {
                UpdateAction.Set => [attribute with { Value = target.Value, Id = null }],
                UpdateAction.Rename =>
                [
                    Replacing(
                        attribute,
                        TagAttribute.New(change.NewName(NodeKind.Attribute, attribute.Name), attribute.Value)
                    ) with
                    {
                        OldId = attribute.OldId,
                    },
                ],
                UpdateAction.Replace => change.Tag.Attributes.Select(each => Replacing(attribute, each)),
                _ => [],
            };

    /// <summary>The DTD is not stored, so a new attribute is an ID only if it replaces an ID of the same name.</summary>
    private static TagAttribute Replacing(TagAttribute old, TagAttribute next) =>
        next.Name == old.Name ? next with { IsId = old.IsId } : next;

    private void EndTag()
    {
        if (pending is not var (id, tag))
            return;
        pending = null;
        var isTarget = targets.TryGetValue(id, out var target);
        InsertIf(isTarget, UpdateAction.Before);
        InsertIf(isTarget, UpdateAction.Replace);
        skipping = isTarget && (change.Removes || change.Action == UpdateAction.Set) ? 1 : 0;
        if (isTarget && change.Removes)
            return;
        output.Open(Edit(id, tag), id);
        open.Push(isTarget);
        InsertIf(isTarget, UpdateAction.Prepend);
        output.Text(target?.Value ?? "");
    }

    private void Leaf(long id, string value, Action<bool, string> write)
    {
        EndTag();
        if (skipping > 0)
            return;
        var isTarget = targets.TryGetValue(id, out var target);
        InsertIf(isTarget, UpdateAction.Before);
        if (!isTarget || !change.Removes)
            write(
                isTarget && change.Action == UpdateAction.Rename,
                target is not null && change.Action == UpdateAction.Set ? target.StoredValue : value
            );
        InsertIf(isTarget, UpdateAction.Replace);
        InsertIf(isTarget, UpdateAction.After);
    }

    private void InsertIf(bool isTarget, UpdateAction action)
    {
        if (isTarget && change.Action == action)
            change.Content.WriteTo(output);
    }
}
