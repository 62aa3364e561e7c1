using System.Diagnostics;
using XPathSql.Databases;
using XPathSql.Schemas.Rows;
using XPathSql.Shredder;
using XPathSql.Translator;
using XPathSql.Translator.Paths;

namespace XPathSql.Writing;

/// <summary>Gives attributes, text, comments and processing instructions new values in their own rows, in any schema.</summary>
internal sealed class ValueWriter(UpdateWriter rows, StoredNodes nodes)
{
    /// <summary>Returns the ids of the rows that have changed, by document.</summary>
    public async Task<ILookup<long, long>> WriteAsync(IEnumerable<(long Document, Target Node)> targets)
    {
        // An element and its only text may both be targets. The element comes first, and its value counts.
        var all = targets.DistinctBy(each => (each.Document, each.Node.Id)).ToList();
        foreach (var document in all.GroupBy(each => each.Document, each => each.Node))
        {
            await KeepIdsAsync(document.Key, [.. document.Where(node => node.Kind == NodeKind.Attribute)]).ConfigureAwait(false);
            foreach (var node in document)
                await NoteAsync(document.Key, node).ConfigureAwait(false);
        }

        // Citus takes a join in an update only for one document at a time.
        List<(long Document, long Row)> changed = [];
        foreach (
            var some in all.GroupBy(each => rows.Header.Distributed ? each.Document : 0)
                .SelectMany(group => group.Chunk(SqlList.Longest))
        )
            changed.AddRange(await UpdateAsync(some).ConfigureAwait(false));
        return changed.ToLookup(each => each.Document, each => each.Row);
    }

    private static string ValueOf(Target node) =>
        node.Kind == NodeKind.ProcessingInstruction ? node.Value.AsSpan().TrimStart(XmlNames.Whitespace).ToString() : node.Value;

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
            .. some.Select(each => ValueOf(each.Node))
                .SelectMany(value =>
                    new object?[] { value, XPathNumber.Parse(value) is var number && double.IsNaN(number) ? null : number }
                ),
        ];
        var changed =
            "(SELECT column1 AS document, column2 AS node, column3 AS text_parent, column4 AS new_value, column5 AS new_num "
            + $"FROM (VALUES {string.Join(", ", values)}) AS v) AS changed";
        var runsOn = rows.Schema.NumbersAcrossDocuments(rows.Database.Kind);
        var within =
            runsOn ? ""
            : rows.Header.Distributed ? $"doc = {some[0].Document} AND "
            : "doc = document AND ";

        List<(long, long)> holders = [];
        foreach (
            var (assignments, condition) in rows.Schema.ValuePlaces(
                rows.Database.Kind,
                anyText: Array.Exists(some, each => each.Node.Kind == NodeKind.Text)
            )
        )
        {
            var owner = runsOn
                ? "(SELECT d.id FROM {document} AS d WHERE d.root <= {node}.id ORDER BY d.root DESC LIMIT 1)"
                : "doc";
            holders.AddRange(
                await rows.QueryAsync(
                        $"UPDATE {{node}} SET {assignments} FROM {changed} "
                            + $"WHERE {within}{condition} RETURNING {owner}, {rows.Schema.TreeColumns.Id}",
                        row => (row.Long(0), row.Long(1)),
                        parameters
                    )
                    .ConfigureAwait(false)
            );
        }
        return holders.Count == some.Length ? holders : throw UpdateWriter.Hindered();
    }

    /// <summary>Call it while the rows have their old values.</summary>
    private async Task KeepIdsAsync(long document, List<Target> attributes)
    {
        var owners = attributes.ToLookup(attribute => attribute.Parent ?? default);
        var ids = await nodes
            .FindIdsAsync(document, attributes.Select(attribute => (attribute.Parent?.Id ?? 0, attribute.OldValue)))
            .ConfigureAwait(false);
        foreach (var owner in owners.Where(owner => owner.Any(attribute => ids.Contains((owner.Key.Id, attribute.OldValue)))))
        {
            var tag = await nodes.TagAsync(document, owner.Key.Id, owner.Key.Path).ConfigureAwait(false);
            var changed = tag.Settled.Select(attribute =>
                attribute with
                {
                    Value = owner.FirstOrDefault(each => each.Id == attribute.Id)?.Value ?? attribute.Value,
                }
            );
            await nodes.RetagAsync(document, owner.Key.Id, tag, tag with { Attributes = [.. changed] }).ConfigureAwait(false);
        }
    }

    /// <summary>Sees to the marks and the declaration that a new value may need.</summary>
    private async Task NoteAsync(long document, Target node)
    {
        var (parent, parentPath) = node.Parent ?? throw new UnreachableException();
        if (node.Value.AsSpan().ContainsAny(XmlNames.Whitespace))
            rows.Mark(node.Path ?? parentPath, PathMarks.Spaced);
        if (node.Kind == NodeKind.Text && node.Value.Length > node.OldValue.Length)
            rows.MarkUpwards(parentPath, PathMarks.Large);
        if (
            node.Kind == NodeKind.Text
            && XPathString.StartsWithNonSpace(node.Value)
            && !XPathString.StartsWithNonSpace(node.OldValue)
        )
            rows.MarkUpwards(parentPath, PathMarks.Tight);
        if (node.Kind is NodeKind.Text or NodeKind.Attribute)
            await nodes
                .RepeatForAsync(
                    document,
                    parent,
                    node.Value,
                    node.Path is { } path ? CatalogName.Of(rows.Names.NameOfPath(path)).Name : null
                )
                .ConfigureAwait(false);
    }
}
