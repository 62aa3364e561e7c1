using XPathSql.Schemas.Editing;
using XPathSql.Schemas.Reading;
using XPathSql.Schemas.Rows;
using XPathSql.Translator;
using XPathSql.Translator.Paths;

namespace XPathSql.Schemas.Dewey;

/// <summary>Applies one change to one document in place. Only the inserted and deleted nodes are written.</summary>
internal sealed class DeweyEdit(NodeEditor editor, Change change, DocumentTargets document, StoredDocument entry)
{
    /// <summary>
    /// A label encodes the names of all the ancestors, so a renamed subtree must be written again. That is done in memory, for up
    /// to this many nodes.
    /// </summary>
    private const int MostRenamed = 50_000;

    private static readonly Comparer<byte[]> InOrder = Comparer<byte[]>.Create(
        (left, right) => left.AsSpan().SequenceCompareTo(right)
    );

    private readonly DeweyRows tree = new(editor, entry);
    private readonly Dictionary<long, Target> targets = document.Nodes.ToDictionary(node => node.Id);
    private readonly HashSet<long> retagged = [];

    /// <summary>Where two text nodes may now be adjacent. They are merged last, since either may be a target.</summary>
    private readonly List<(DeweyParent Parent, byte[] Place)> textBoundaries = [];

    public async Task RunAsync()
    {
        foreach (var target in document.Nodes)
        {
            // If a target is gone, it was inside an earlier target.
            if (await tree.FindAsync(target.Id).ConfigureAwait(false) is { } node)
                await ApplyAsync(target, node).ConfigureAwait(false);
        }
        foreach (var places in textBoundaries.GroupBy(boundary => boundary.Parent.Id))
        {
            byte[] done = [];
            foreach (var (parent, place) in places.OrderBy(boundary => boundary.Place, InOrder))
                done =
                    InOrder.Compare(place, done) <= 0
                        ? done
                        : await tree.MergeTextAsync(document.Name, parent, place).ConfigureAwait(false);
        }
        await tree.SaveAsync().ConfigureAwait(false);
    }

    private async Task ApplyAsync(Target target, DeweyNode node)
    {
        var isInside =
            change.Action is UpdateAction.Append or UpdateAction.Prepend or UpdateAction.AddAttributes
            || (change.Action, target.Kind) is (UpdateAction.Set, NodeKind.Element);
        var parent = isInside ? node.AsParent(target.Path ?? 0) : node.Parent(target.Parent?.Path ?? 0);
        if (target.Kind == NodeKind.Attribute || change.Action == UpdateAction.AddAttributes)
        {
            if (retagged.Add(parent.Id))
                await RetagAsync(parent).ConfigureAwait(false);
            return;
        }

        // The start of the range of labels to delete, and the place to insert at.
        var start = change.Action switch
        {
            UpdateAction.Append or UpdateAction.After => node.End,
            _ => isInside ? await tree.ContentStartAsync(parent).ConfigureAwait(false) : node.Label,
        };

        var renamed =
            change.Action == UpdateAction.Rename
                ? await tree.ReadAsync(node, MostRenamed).ConfigureAwait(false)
                    ?? throw new RenumberingRequiredException(entry.Id)
                : null;
        if (change.Removes || change.Action is UpdateAction.Set or UpdateAction.Rename)
            await tree.DeleteAsync(start, node.End).ConfigureAwait(false);

        // With nothing to insert, skip the search for neighbours. On PostgreSQL each search would scan all the deleted rows.
        List<byte[]> meetsText = [start];
        if (renamed is not null || target.Value.Length > 0 || !change.Content.IsEmpty)
        {
            var scope = parent.Path == 0 ? null : await editor.Elements.ScopeAsync(entry.Id, parent.Id).ConfigureAwait(false);
            meetsText = await tree.InsertAsync(parent, start, scope, Write).ConfigureAwait(false);
        }
        textBoundaries.AddRange(meetsText.Select(place => (parent, place)));

        // The remaining text may now be the first text of any ancestor, and may be longer.
        editor.Scope.Mark(parent.Path, PathMarks.Mixed | PathMarks.Spaced);
        editor.Scope.MarkUpwards(parent.Path, PathMarks.Tight | PathMarks.Large);

        void Write(TreeWriter output)
        {
            output.Moves = renamed is null ? null : tree.Moves;
            renamed?.Invoke(new ChangeFilter(change, document.Name, targets, output));
            output.Text(target.Value);
            change.Content.WriteTo(output);
        }
    }

    /// <summary>Makes all the changes to one element's attributes. Those that are not changed keep their rows.</summary>
    private async Task RetagAsync(DeweyParent element)
    {
        var before = await editor.Elements.TagAsync(entry.Id, element.Id, element.Path).ConfigureAwait(false);
        using NodeSpool unused = new();
        TreeWriter around = new(unused, await editor.Elements.ScopeAsync(entry.Id, element.Id).ConfigureAwait(false));
        var after = around.Complete(new ChangeFilter(change, document.Name, targets, around).Edit(element.Id, before));
        await editor.Elements.RetagAsync(entry.Id, element.Id, before, after).ConfigureAwait(false);

        var place = element.Start;
        var stored = await tree.AttributesAsync(element).ConfigureAwait(false);
        foreach (var gone in stored.Where(node => !after.Attributes.Exists(attribute => attribute.Id == node.Id)))
            await tree.DeleteRowAsync(gone).ConfigureAwait(false);
        for (var rest = after.Attributes; rest.Count > 0;)
        {
            var added = rest.TakeWhile(attribute => attribute.Id is null).ToList();
            if (added.Count > 0)
                await tree.InsertAsync(
                        element,
                        place,
                        null,
                        output =>
                        {
                            output.Moves = added.Exists(attribute => attribute.OldId is not null) ? tree.Moves : null;
                            added.ForEach(attribute => output.Attribute(attribute with { IsId = false }));
                        }
                    )
                    .ConfigureAwait(false);
            if (added.Count < rest.Count)
                place = stored.Single(node => node.Id == rest[added.Count].Id).End;
            rest = [.. rest.Skip(added.Count + 1)];
        }
    }
}
