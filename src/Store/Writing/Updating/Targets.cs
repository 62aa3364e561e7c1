using System.Globalization;
using XPathSql.Querying;
using XPathSql.Schemas.Editing;
using XPathSql.Translator;
using XPathSql.Translator.Statements;

namespace XPathSql.Writing;

/// <summary>Finds all the targets of an update, with their new values, by one statement.</summary>
internal static class Targets
{
    /// <summary>The statement's columns begin with the document's name.</summary>
    private const int First = 1;

    public static QueryRequest Request(QueryRequest request, XmlChange change)
    {
        ArgumentNullException.ThrowIfNull(change);
        return request.Options.Offset > 0
            ? throw new ArgumentException("an update cannot have an offset; select the nodes by position")
            : request with
            {
                NeedsNodes = true,

                // An attribute that is renamed to xml:space keeps its value, which must be valid. Asking for any column also
                // fetches the old values.
                Columns = change switch
                {
                    { Action: UpdateAction.Set } => [new("value", change.Argument)],
                    { Action: UpdateAction.Rename, Argument: "xml:space" } => [new("value", "''")],
                    _ => [],
                },
            };
    }

    public static async Task<List<DocumentTargets>> FindAsync(
        QueryEngine engine,
        QueryRequest request,
        CancellationToken cancellationToken
    )
    {
        var (documents, flawed) = await ReadAsync(engine, request, cancellationToken).ConfigureAwait(false);
        if (flawed is var (index, target, flaw))
        {
            var place = await LocateAsync(engine, request, documents[index].Id, target.Id, cancellationToken)
                .ConfigureAwait(false);
            documents[index] = documents[index] with
            {
                RefusalReason = UpdateWarnings.Describe(flaw, place, target, request.Columns[0].XPath),
            };
        }
        return documents;
    }

    private static async Task<string> LocateAsync(
        QueryEngine engine,
        QueryRequest request,
        long document,
        long node,
        CancellationToken cancellationToken
    )
    {
        var places = request with
        {
            Kind = StatementKind.Locations,
            Columns = [],
            DocumentIds = [document],
            Options = request.Options with { Limit = null, OnHint = null },
        };
        var query = await engine.StartAsync(places, cancellationToken).ConfigureAwait(false);
        await using var closing = query.ConfigureAwait(false);
        for (var cursor = ResultCursor.For(query); await cursor.MoveNextAsync().ConfigureAwait(false);)
        {
            if (cursor.Id == node && cursor.Location is { } location)
                return location;
        }

        // Another writer has changed the document since.
        return "a node";
    }

    /// <summary>Also gives the first target whose value is flawed, with the index of its document.</summary>
    private static async Task<(List<DocumentTargets>, (int, Target, ValueFlaw)?)> ReadAsync(
        QueryEngine engine,
        QueryRequest request,
        CancellationToken cancellationToken
    )
    {
        var query = await engine.StartAsync(request, cancellationToken).ConfigureAwait(false);
        await using var closing = query.ConfigureAwait(false);
        List<DocumentTargets> documents = [];
        (int, Target, ValueFlaw)? flawed = null;
        for (var left = request.Options.Limit ?? long.MaxValue; left > 0 && await query.ReadAsync().ConfigureAwait(false); left--)
        {
            var row = query.Row;
            if (documents is not [.., var last] || last.Id != row.Long(First))
                documents.Add(new(row.Long(First), row.GetString(0), []));
            Target target = new(
                row.Long(First + 1),
                (NodeKind)row.Int(First + 2),
                row.IntOrNull(First + 3),
                row.IsNull(First + 4) ? null : (row.Long(First + 4), row.Int(First + 5))
            );
            if (request.Columns.Count > 0)
            {
                target = target with
                {
                    Value = row.TextOrNull(First + 6) ?? "",
                    OldValue = row.GetString(First + 7),
                    OnlyText = row.GetString(First + 8) is [_, ..] digits
                        ? long.Parse(digits, CultureInfo.InvariantCulture)
                        : null,
                };
                if (
                    flawed is null
                    && Enum.Parse<ValueFlaw>(row.GetString(First + 9)) is var flaw
                    && UpdateWarnings.HasFlaw(flaw, target.Value)
                )
                    flawed = (documents.Count - 1, target, flaw);
            }
            documents[^1].Nodes.Add(target);
        }
        return (documents, flawed);
    }
}
