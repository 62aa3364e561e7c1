using System.Diagnostics;
using XPathSql.Schemas.Reading;
using XPathSql.Schemas.Rows;
using XPathSql.Shredder;
using XPathSql.Translator;
using XPathSql.Translator.Paths;

namespace XPathSql.Schemas.Editing;

/// <summary>A document cannot be changed in place, and must be renumbered.</summary>
internal sealed class RenumberingRequiredException(long document) : Exception("the document must be renumbered")
{
    public long Document => document;
}

/// <summary>
/// Changes stored nodes without rewriting their document. Every schema can set values in this way. A schema whose labels leave
/// gaps can also insert and delete nodes.
/// </summary>
internal class NodeEditor(EditScope scope)
{
    public EditScope Scope => scope;

    public StoredElements Elements { get; } = new(scope);

    /// <summary>Whether <see cref="EditAsync"/> is worth trying.</summary>
    public virtual bool EditsInPlace => false;

    /// <summary>SQL for the document of the row that an <c>UPDATE</c> has changed.</summary>
    protected virtual string DocumentOfRow => "doc";

    /// <summary>Makes a change that adds or removes nodes of one document.</summary>
    /// <exception cref="RenumberingRequiredException">The change does not fit in place. Roll the transaction back.</exception>
    public virtual Task EditAsync(Change change, DocumentTargets document, StoredDocument entry) =>
        throw new RenumberingRequiredException(entry.Id);

    /// <summary>
    /// Sets the values of attributes, text nodes, comments and processing instructions. Returns the ids of the rows that have
    /// changed, by document.
    /// </summary>
    public async Task<ILookup<long, long>> SetValuesAsync(IEnumerable<(long Document, Target Node)> targets)
    {
        // An element and its only text node may both be targets. The element comes first, and its value wins.
        var all = targets.DistinctBy(each => (each.Document, each.Node.Id)).ToList();
        foreach (var document in all.GroupBy(each => each.Document, each => each.Node))
        {
            await UpdateIdsAsync(document.Key, [.. document.Where(node => node.Kind == NodeKind.Attribute)])
                .ConfigureAwait(false);
            foreach (var node in document)
                await MarkAndDeclareAsync(document.Key, node).ConfigureAwait(false);
        }

        // Citus allows a join in an UPDATE only within one document.
        List<(long Document, long Row)> changed = [];
        foreach (
            var some in all.GroupBy(each => scope.IsDistributed ? each.Document : 0)
                .SelectMany(group => group.Chunk(SqlList.Longest))
        )
            changed.AddRange(await UpdateAsync(some).ConfigureAwait(false));
        return changed.ToLookup(each => each.Document, each => each.Row);
    }

    /// <summary>
    /// The places where a node's value may be stored, each as the assignments and the condition of an <c>UPDATE</c>. They may use
    /// <c>node</c>, <c>new_value</c>, <c>new_num</c>, and <c>text_parent</c>, which is -1 unless the node is text.
    /// </summary>
    protected virtual IEnumerable<(string Assignments, string Condition)> ValuePlaces(bool anyText) =>
        [("value = new_value, num = new_num", $"{scope.Storage.Id} = node")];

    private static long TextParent(Target node) => node is { Kind: NodeKind.Text, Parent: var (parent, _) } ? parent : -1;

    private async Task<List<(long Document, long Row)>> UpdateAsync((long Document, Target Node)[] some)
    {
        var values = some.Select(
            (each, index) =>
                $"({SqlList.Integers([each.Document, each.Node.Id, TextParent(each.Node)])}, "
                + $"${(2 * index) + 1}, CAST(${(2 * index) + 2} AS double precision))"
        );
        object?[] parameters =
        [
            .. some.Select(each => each.Node.StoredValue)
                .SelectMany(value =>
                    new object?[] { value, XPathNumber.Parse(value) is var number && double.IsNaN(number) ? null : number }
                ),
        ];
        var changed =
            "(SELECT column1 AS document, column2 AS node, column3 AS text_parent, column4 AS new_value, column5 AS new_num "
            + $"FROM (VALUES {string.Join(", ", values)}) AS v) AS changed";
        var within = scope.Storage.Within(scope.IsDistributed ? $"{some[0].Document}" : "document");

        List<(long, long)> holders = [];
        foreach (
            var (assignments, condition) in ValuePlaces(anyText: Array.Exists(some, each => each.Node.Kind == NodeKind.Text))
        )
        {
            holders.AddRange(
                await scope
                    .Sql.QueryAsync(
                        $"UPDATE {{node}} SET {assignments} FROM {changed} "
                            + $"WHERE {within}{condition} RETURNING {DocumentOfRow}, {scope.Storage.Id}",
                        row => (row.Long(0), row.Long(1)),
                        parameters
                    )
                    .ConfigureAwait(false)
            );
        }
        return holders.Count == some.Length ? holders : throw new BlockedByPolicyException();
    }

    /// <summary>Keeps the ID table in step with attributes. Call it while their rows have the old values.</summary>
    private async Task UpdateIdsAsync(long document, List<Target> attributes)
    {
        var owners = attributes.ToLookup(attribute => attribute.Parent ?? default);
        var ids = await Elements
            .FindIdsAsync(document, attributes.Select(attribute => (attribute.Parent?.Id ?? 0, attribute.OldValue)))
            .ConfigureAwait(false);
        foreach (var owner in owners.Where(owner => owner.Any(attribute => ids.Contains((owner.Key.Id, attribute.OldValue)))))
        {
            var tag = await Elements.TagAsync(document, owner.Key.Id, owner.Key.Path).ConfigureAwait(false);
            var changed = tag.WithResolvedIds.Select(attribute =>
                attribute with
                {
                    Value = owner.FirstOrDefault(each => each.Id == attribute.Id)?.Value ?? attribute.Value,
                }
            );
            await Elements.RetagAsync(document, owner.Key.Id, tag, tag with { Attributes = [.. changed] }).ConfigureAwait(false);
        }
    }

    /// <summary>Adds the path marks and the namespace declaration that a new value may need.</summary>
    private async Task MarkAndDeclareAsync(long document, Target node)
    {
        var (parent, parentPath) = node.Parent ?? throw new UnreachableException();
        if (node.Value.AsSpan().ContainsAny(XmlNames.Whitespace))
            scope.Mark(node.Path ?? parentPath, PathMarks.Spaced);
        if (node.Kind == NodeKind.Text && node.Value.Length > node.OldValue.Length)
            scope.MarkUpwards(parentPath, PathMarks.Large);
        if (
            node.Kind == NodeKind.Text
            && XPathString.StartsWithNonSpace(node.Value)
            && !XPathString.StartsWithNonSpace(node.OldValue)
        )
            scope.MarkUpwards(parentPath, PathMarks.Tight);
        if (node.Kind is NodeKind.Text or NodeKind.Attribute)
            await Elements
                .RedeclarePrefixAsync(
                    document,
                    parent,
                    node.Value,
                    node.Path is { } path ? CatalogName.Of(scope.Names.NameOfPath(path)).Name : null
                )
                .ConfigureAwait(false);
    }
}
