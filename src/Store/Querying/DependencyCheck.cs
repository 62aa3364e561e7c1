using System.Globalization;
using XPathSql.Translator.Statements;

namespace XPathSql.Querying;

/// <summary>
/// One statement finds the violations. A second, on the same snapshot and only in their documents, tells where the nodes are.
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

    /// <summary>The violations alone. The records are counted only if it takes that to give a hint.</summary>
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
                    .OrderBy(member => (member.DocumentId, member.Node))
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

            // A key such as d3n17, or d3n17xp for a namespace node.
            var parts = query.Row.GetString(1)[1..].Split(['n', 'x'], 3);
            groups[^1]
                .Members.Add(
                    new(
                        query.Row.GetString(0),
                        Number(parts[0]),
                        Number(parts[1]),
                        parts.ElementAtOrDefault(2),
                        query.Row.GetString(FirstKey + keys)
                    )
                );
        }

        return groups[(int)Math.Min(page.Offset, groups.Count)..];

        static long Number(string digits) => long.Parse(digits, CultureInfo.InvariantCulture);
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
            DocumentIds = [.. members.Select(member => member.DocumentId).Distinct()],
            Options = request.Options with { Limit = null, Offset = 0, OnHint = null },
        };
        var query = await engine.StartAsync(places, cancellationToken).ConfigureAwait(false);
        await using var closing = query.ConfigureAwait(false);
        for (var cursor = ResultCursor.For(query); await cursor.MoveNextAsync().ConfigureAwait(false);)
        {
            var place = (cursor.Document, cursor.Id, cursor.Kind == XPathResultKind.Namespace ? cursor.Name?.LocalName : null);
            if (locations.ContainsKey(place))
                locations[place] = cursor.Location ?? "";
        }

        return locations;
    }

    private sealed record Member(string Document, long DocumentId, long Node, string? Prefix, string Value)
    {
        public (string, long, string?) Place => (Document, Node, Prefix);
    }
}
