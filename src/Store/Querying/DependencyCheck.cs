using System.Diagnostics;
using XPathSql.Schemas.Editing;
using XPathSql.Translator.Statements;

namespace XPathSql.Querying;

/// <summary>
/// Checks a functional dependency. One statement finds the violations. A second statement, on the same snapshot, finds the
/// locations of their nodes, and reads only the documents that have them.
/// </summary>
internal sealed class DependencyCheck(QueryEngine engine, QueryRequest request, CancellationToken cancellationToken)
{
    private const int FirstKey = 2;

    public static XPathColumn[] Columns(IEnumerable<string> keys, string value) =>
        [
            XPathColumn.DocumentName("document"),
            new("node", "."),
            .. keys.Select((key, index) => new XPathColumn($"key{index + 1}", key, XPathColumnType.List)),
            new("dependent", value, XPathColumnType.List),
        ];

    /// <summary>Finds the violations. The records are counted only when a hint needs the count.</summary>
    public async Task<IReadOnlyList<DependencyViolation>> FindAsync()
    {
        var violations = await ViolationsAsync().ConfigureAwait(false);
        if (
            violations.Count == 0
            && request.Options is { Strict: false, OnHint: { } tell }
            && await CountAsync().ConfigureAwait(false) is (0, var skipped)
        )
            tell($"no record was checked: {(skipped == 0 ? "the expression selects none" : "each lacks a key or the value")}");
        return violations;
    }

    public async Task<DependencyReport> ReportAsync()
    {
        var violations = await ViolationsAsync().ConfigureAwait(false);
        var (complete, skipped) = await CountAsync().ConfigureAwait(false);
        return new(violations, complete, skipped);
    }

    private async Task<(long Complete, long Skipped)> CountAsync()
    {
        var counting = request with
        {
            Kind = StatementKind.Coverage,
            Columns = [.. request.Columns.Skip(FirstKey)],
            Options = request.Options with { Limit = null, Offset = 0, OnHint = null },
        };
        var query = await engine.StartAsync(counting, cancellationToken).ConfigureAwait(false);
        await using var closing = query.ConfigureAwait(false);
        var counts = new long[2];
        while (await query.ReadAsync().ConfigureAwait(false))
            counts[query.Row.Int(0)] += query.Row.Long(1);
        return (counts[1], counts[0]);
    }

    private async Task<IReadOnlyList<DependencyViolation>> ViolationsAsync()
    {
        var groups = await ReadGroupsAsync().ConfigureAwait(false);
        var locations = await LocateAsync([.. groups.SelectMany(group => group.Members)]).ConfigureAwait(false);
        return groups.ConvertAll(group => new DependencyViolation(
            group.Key,
            [
                .. group
                    .Members.Distinct()
                    .OrderBy(member => (member.Node.Origin, member.Node.Number))
                    .ThenBy(member => member.Value, StringComparer.Ordinal)
                    .Select(member => new DependentValue(member.Value, member.Document, locations[member.Place])),
            ]
        ));
    }

    private async Task<List<(string[] Key, List<Member> Members)>> ReadGroupsAsync()
    {
        var (page, keys) = (request.Options, request.Columns.Count - FirstKey - 1);
        var query = await engine
            .StartAsync(request with { Options = page with { Limit = null, Offset = 0 } }, cancellationToken)
            .ConfigureAwait(false);
        await using var closing = query.ConfigureAwait(false);
        List<(string[] Key, List<Member> Members)> groups = [];
        while (await query.ReadAsync().ConfigureAwait(false))
        {
            string[] key = [.. Enumerable.Range(FirstKey, keys).Select(query.Row.GetString)];
            if (groups is not [.., var last] || !last.Key.SequenceEqual(key))
            {
                if (groups.Count - page.Offset >= page.Limit)
                    break;
                groups.Add((key, []));
            }

            var node = NodeKey.Parse(query.Row.GetString(1)) ?? throw new UnreachableException();
            groups[^1].Members.Add(new(query.Row.GetString(0), node, query.Row.GetString(FirstKey + keys)));
        }

        return groups[(int)Math.Min(page.Offset, groups.Count)..];
    }

    private async Task<Dictionary<(string, long, string?), string>> LocateAsync(List<Member> members)
    {
        var locations = members.Select(member => member.Place).Distinct().ToDictionary(place => place, _ => "");
        if (members.Count == 0)
            return locations;
        var places = request with
        {
            Kind = StatementKind.Locations,
            Columns = [],
            DocumentIds = [.. members.Select(member => member.Node.Origin).Distinct()],
            Options = request.Options with { Limit = null, Offset = 0, OnHint = null },
        };
        var query = await engine.StartAsync(places, cancellationToken).ConfigureAwait(false);
        await using var closing = query.ConfigureAwait(false);
        for (var cursor = ResultCursor.For(query); await cursor.MoveNextAsync().ConfigureAwait(false);)
        {
            var place = (cursor.Document, cursor.Id, cursor.NamespacePrefix);
            if (locations.ContainsKey(place))
                locations[place] = cursor.Location ?? "";
        }

        return locations;
    }

    /// <summary><c>Node</c> is an address in the form of a key: the id of the node's document, and the node's id.</summary>
    private sealed record Member(string Document, NodeKey Node, string Value)
    {
        public (string, long, string?) Place => (Document, Node.Number, Node.Prefix);
    }
}
