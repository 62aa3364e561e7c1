using XPathSql.Schemas.Editing;
using XPathSql.Schemas.Reading;
using XPathSql.Schemas.Rows;
using XPathSql.Shredder;
using XPathSql.Translator;

namespace XPathSql.Schemas.Dewey;

/// <summary>
/// Reads and changes one document's rows and counts in a <c>dewey</c> store. A place is a position in label order, given as any
/// byte string. A place that equals a label lies just before that label's row.
/// </summary>
internal sealed class DeweyRows(NodeEditor editor, StoredDocument entry)
{
    private readonly EditScope scope = editor.Scope;
    private readonly string range = $"FROM {{node}} WHERE doc = {entry.Id} AND label >= $1 AND label < $2";
    private readonly Dictionary<int, long> census = [];
    private Clues? clues;
    private long count = entry.Nodes;
    private long last = entry.Last;
    private int height;

    /// <summary>Records the new id of each node that is written again. All other nodes keep their ids.</summary>
    public NodeMoves Moves
    {
        get
        {
            if (!scope.Moved.TryGetValue(entry.Id, out var moves))
                (moves = scope.Moved[entry.Id] = new(entry.Last)).Add(0, 0, entry.Last + 1);
            return moves;
        }
    }

    public async Task<DeweyNode?> FindAsync(long id) =>
        (
            await scope
                .Sql.QueryAsync(
                    $"SELECT {DeweyNode.Columns} FROM {{node}} WHERE doc = {entry.Id} AND id = $1",
                    DeweyNode.Read,
                    id
                )
                .ConfigureAwait(false)
        ).FirstOrDefault();

    public async Task<List<DeweyNode>> AttributesAsync(DeweyParent element) =>
        [
            .. (
                await InOrderAsync(element.Start, element.End, "", scope.Names.AttributePaths(element.Path)).ConfigureAwait(false)
            ).TakeWhile(node => node.Kind == NodeKind.Attribute),
        ];

    /// <summary>The place between the attributes and the children.</summary>
    public async Task<byte[]> ContentStartAsync(DeweyParent parent) =>
        (await AttributesAsync(parent).ConfigureAwait(false)).LastOrDefault()?.End ?? parent.Start;

    /// <summary>
    /// Reads a subtree into memory, and returns an action that sends its nodes to a sink. The action still works after the rows
    /// are deleted. Returns null if the subtree is too large.
    /// </summary>
    public async Task<Action<INodeSink>?> ReadAsync(DeweyNode top, int most)
    {
        var counting = $"SELECT count(*) FROM (SELECT 1 {range} LIMIT {most + 1}) AS counted";
        if (await scope.Sql.IntegerAsync(counting, top.Label, top.End).ConfigureAwait(false) > most)
            return null;
        var extrasOf = await DeclarationsAndIds.ReadAsync(scope.Sql, Declarations, Ids, top.Label, top.End).ConfigureAwait(false);
        var nodes = await scope
            .Sql.QueryAsync(
                $"SELECT id, par, path, value {range} ORDER BY label",
                row => new StoredNode(row.Long(0), row.LongOrNull(1), row.IntOrNull(2), row.TextOrNull(3)),
                top.Label,
                top.End
            )
            .ConfigureAwait(false);
        return sink =>
        {
            TreeBuilder tree = new(top.ParentId ?? 0, new SnapshotNames(scope.Names), extrasOf(entry.Id), sink, keepsIds: true);
            nodes.ForEach(tree.Add);
            tree.CloseUpTo(null);
        };
    }

    /// <summary>Deletes whole subtrees, with their declarations and IDs.</summary>
    public async Task DeleteAsync(byte[] start, byte[] end)
    {
        if (scope.Names.HasDeclarations)
            await scope.Sql.ExecuteAsync($"DELETE FROM {{xmlns}} WHERE {Declarations}", start, end).ConfigureAwait(false);
        await scope.Sql.ExecuteAsync($"DELETE FROM {{id}} WHERE {Ids}", start, end).ConfigureAwait(false);
        var before = count;
        await scope
            .Sql.QueryAsync(
                $"SELECT path, count(*) {range} GROUP BY path",
                row => Count(row.IntOrNull(0), -row.Long(1)),
                start,
                end
            )
            .ConfigureAwait(false);
        await DeleteRangeAsync(start, end, before - count).ConfigureAwait(false);
    }

    /// <summary>Deletes a node that has no children.</summary>
    public Task DeleteRowAsync(DeweyNode node)
    {
        Count(node.Path, -1);
        return DeleteRangeAsync(node.Label, node.End, 1);
    }

    /// <summary>Inserts the nodes that the action writes. Returns the places where they touch stored text.</summary>
    public async Task<List<byte[]>> InsertAsync(
        DeweyParent parent,
        byte[] place,
        IReadOnlyDictionary<string, string>? bindings,
        Action<TreeWriter> write
    )
    {
        var (before, after) = await NeighboursAsync(parent, place).ConfigureAwait(false);
        clues ??= Clues.Of(await Clues.ReadAsync(scope.Sql, [entry.Id]).ConfigureAwait(false), scope.LocalName, areWritten: true);

        List<RowBatch> batches = [];
        List<string> texts = [];
        TreeNode under = new()
        {
            Pre = parent.Id,
            Kind = parent.Path == 0 ? NodeKind.Document : NodeKind.Element,
            Name = scope.LocalName(scope.Names.NameOfPath(parent.Path).Id),
            Path = scope.LocalPath(parent.Path),
        };
        EncodedDocument added;
        try
        {
            added = new DeweyEncoder(new(scope.Local, batches.Add, null, 0), clues).Insert(
                under,
                parent.Label,
                parent.Cuts,
                (parent.StepTo(before), parent.StepTo(after)),
                sink =>
                {
                    TreeWriter output = new(sink, bindings, last);
                    write(output);
                    output.Flush();
                    (last, texts) = (output.LastNumber, output.OuterTexts);
                }
            );
        }
        catch (DocumentRefusedException)
        {
            throw new RenumberingRequiredException(entry.Id);
        }

        foreach (var batch in batches.Append(added.Rows))
            await scope.WriteAsync(batch, entry.Id).ConfigureAwait(false);
        foreach (var tally in added.Tallies)
            Count(tally with { Path = scope.StoredPath(tally.Path) });
        (count, height) = (count + added.Nodes, Math.Max(height, parent.Cuts.Length - 1 + added.Height));
        foreach (var text in texts)
            await editor.Elements.RedeclarePrefixAsync(entry.Id, parent.Id, text, null).ConfigureAwait(false);
        return
        [
            .. new[]
            {
                parent.HasText(before) ? before?.End : null,
                parent.HasText(after) ? after?.Label : null,
            }.OfType<byte[]>(),
        ];
    }

    /// <summary>
    /// If there is text on both sides of a place, merges that run of text nodes into its first. Returns the place up to which the
    /// parent now has no adjacent text nodes.
    /// </summary>
    public async Task<byte[]> MergeTextAsync(string document, DeweyParent parent, byte[] place)
    {
        var (first, last) = await NeighboursAsync(parent, place).ConfigureAwait(false);
        if (first is null || last is null || !parent.HasText(first) || !parent.HasText(last))
            return last?.Label ?? parent.End;
        for (var page = 2; ; page *= 4)
        {
            var run = (await InOrderAsync(last.End, parent.End, "", page).ConfigureAwait(false))
                .TakeWhile(parent.HasText)
                .ToList();
            last = run.LastOrDefault() ?? last;
            if (run.Count < page)
                break;
        }

        var pieces = await scope
            .Sql.QueryAsync($"SELECT value {range} ORDER BY label", row => row.GetString(0), first.Label, last.End)
            .ConfigureAwait(false);
        Count(null, 1 - pieces.Count);
        await DeleteRangeAsync(first.End, last.End, pieces.Count - 1).ConfigureAwait(false);
        Target merged = new(first.Id, NodeKind.Text, null, (parent.Id, parent.Path)) { Value = string.Concat(pieces) };
        if (LoadableRules.OnText(merged.Value, pieces.Max(piece => piece.Length)) is { } reason)
            throw new UpdateRefusedException(document, reason);
        await editor.SetValuesAsync([(entry.Id, merged)]).ConfigureAwait(false);
        return last.Label;
    }

    /// <summary>Writes the document's own counts.</summary>
    public async Task SaveAsync()
    {
        scope.Moved.GetValueOrDefault(entry.Id)?.Last = last;
        await scope
            .Sql.ExecuteAsync(
                $"UPDATE {{document}} SET nodes = {count}, last = {last}, height = CASE WHEN height < {height} THEN {height} "
                    + $"ELSE height END WHERE id = {entry.Id}"
            )
            .ConfigureAwait(false);
        var (had, has) = (entry.Nodes >= EncodedDocument.CensusNodes, count >= EncodedDocument.CensusNodes);
        const string insert = "INSERT INTO {census} AS own (doc, path, nodes)";
        if (has && !had)
            await scope
                .Sql.ExecuteAsync(
                    $"{insert} SELECT doc, path, count(*) FROM {{node}} WHERE doc = {entry.Id} "
                        + "AND path IS NOT NULL GROUP BY doc, path"
                )
                .ConfigureAwait(false);
        foreach (var some in has && had ? census.Chunk(SqlList.Longest) : [])
        {
            var changes = SqlList.Rows(some.Select(change => new[] { entry.Id, change.Key, change.Value }));
            await scope
                .Sql.ExecuteAsync($"{insert} {changes} ON CONFLICT (doc, path) DO UPDATE SET nodes = own.nodes + excluded.nodes")
                .ConfigureAwait(false);
        }
        if (had)
            await scope
                .Sql.ExecuteAsync($"DELETE FROM {{census}} WHERE doc = {entry.Id}{(has ? " AND nodes = 0" : "")}")
                .ConfigureAwait(false);
    }

    private string Declarations => $"doc = {entry.Id} AND element IN (SELECT id {range} AND kind = {(int)NodeKind.Element})";

    private string Ids =>
        $"{Declarations} AND "
        + editor.Elements.IsIdAmong(key => $"SELECT {key("value")} {range} AND kind = {(int)NodeKind.Attribute}");

    private long Count(int? path, long change)
    {
        if (path is { } stored)
            Count(new(stored, change));
        return count += change;
    }

    private void Count(PathTally change)
    {
        scope.Count(change);
        census[change.Path] = census.GetValueOrDefault(change.Path) + change.Nodes;
    }

    private async Task DeleteRangeAsync(byte[] start, byte[] end, long expected)
    {
        if (await scope.Sql.ExecuteAsync($"DELETE {range}", start, end).ConfigureAwait(false) != expected)
            throw new BlockedByPolicyException();
    }

    /// <summary>The nearest rows before and after a place, within a parent.</summary>
    private async Task<(DeweyNode? Before, DeweyNode? After)> NeighboursAsync(DeweyParent parent, byte[] place) =>
        (
            (await InOrderAsync(parent.Start, place, " DESC", 1).ConfigureAwait(false)).FirstOrDefault(),
            (await InOrderAsync(place, parent.End, "", 1).ConfigureAwait(false)).FirstOrDefault()
        );

    private Task<List<DeweyNode>> InOrderAsync(byte[] start, byte[] end, string direction, int most) =>
        scope.Sql.QueryAsync(
            $"SELECT {DeweyNode.Columns} {range} ORDER BY label{direction} LIMIT {most}",
            DeweyNode.Read,
            start,
            end
        );
}
