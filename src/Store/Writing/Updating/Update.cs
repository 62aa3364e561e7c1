using System.Diagnostics;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Querying;
using XPathSql.Schemas.Editing;
using XPathSql.Schemas.Reading;
using XPathSql.Schemas.Rows;
using XPathSql.Shredder;
using XPathSql.Storage;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Statements;
using XPathSql.Views;

namespace XPathSql.Writing;

/// <summary>
/// One update, in one transaction. Each document is changed in the cheapest way that its targets allow. Values are set in their
/// rows. Nodes are inserted and deleted in place if the schema can do that. Otherwise the document is rewritten.
/// </summary>
internal sealed class Update(StoreSql sql, QueryEngine engine, QueryRequest request, XmlChange wanted)
{
    private const int FirstFormat = 2;

    /// <summary>The documents that an earlier attempt could not change in place.</summary>
    private readonly HashSet<long> needsRenumbering = [];
    private bool locksStoreFirst;
    private int attempts;

    /// <summary>The catalogue for which the targets were last found.</summary>
    private CatalogSnapshot Names => engine.Catalog.Current?.Catalog ?? throw new UnreachableException();

    /// <summary>The request for a second search. The first search has already given the hints.</summary>
    private QueryRequest WithoutHints => request with { Options = request.Options with { OnHint = null } };

    public async Task<long> RunAsync()
    {
        while (true)
        {
            try
            {
                var (count, notes) = await WriteTransaction.RunAsync(sql, engine.Schema, AttemptAsync).ConfigureAwait(false);
                notes.ForEach(note => request.Options.OnHint?.Invoke(note));
                return count;
            }
            catch (LockOrderException)
            {
                locksStoreFirst = true;
            }
            catch (RenumberingRequiredException required)
            {
                needsRenumbering.Add(required.Document);
            }
            catch (UpdateRefusedException refusal)
            {
                throw ChangeRules.Refusal(refusal.Document, refusal.Message);
            }
            catch (BlockedByPolicyException blocked)
            {
                throw new StoreException(blocked.Message);
            }
            catch (TargetsChangedException)
            {
                // The next attempt fills the limit with later nodes.
            }
        }
    }

    public async Task<IReadOnlyList<UpdateTarget>> PreviewAsync()
    {
        var change = await ResolveAsync().ConfigureAwait(false);
        var documents = await Targets.FindAsync(engine, request, sql.Token).ConfigureAwait(false);
        if (documents.Count == 0)
            return [];
        Check(change, documents);
        var values = documents
            .SelectMany(document => document.Nodes, (document, node) => (Key: (document.Name, node.Id), node.Value))
            .ToDictionary();

        var query = await engine
            .StartAsync(
                RequestFor(documents.ConvertAll(document => document.Id)) with
                {
                    Kind = StatementKind.Locations,
                    Columns = [],
                },
                sql.Token
            )
            .ConfigureAwait(false);
        await using var closing = query.ConfigureAwait(false);
        List<UpdateTarget> targets = [];
        var cursor = ResultCursor.For(query);
        while (targets.Count < values.Count && await cursor.MoveNextAsync().ConfigureAwait(false))
        {
            if (values.TryGetValue((cursor.Document, cursor.Id), out var value))
                targets.Add(new(cursor.Document, cursor.Location ?? "", change.Action == UpdateAction.Set ? value : null));
        }
        return targets;
    }

    private static long Count(List<DocumentTargets> documents) => documents.Sum(document => (long)document.Nodes.Count);

    private void Check(Change change, List<DocumentTargets> documents)
    {
        if (!request.Options.Strict)
            UpdateWarnings.RefuseBareWord(wanted, Names);
        documents.ForEach(document => ChangeRules.Check(change, document, Names));
    }

    private QueryRequest RequestFor(List<long> documents) => WithoutHints with { DocumentIds = documents };

    /// <summary>Parses the argument, with the caller's prefixes and those that the documents' roots agree on.</summary>
    private async Task<Change> ResolveAsync()
    {
        var options = request.Options;
        Dictionary<string, string> prefixes = new(options.Namespaces ?? new Dictionary<string, string>())
        {
            ["xml"] = XmlNames.XmlUri,
        };
        if (wanted.Action != UpdateAction.Set && !options.Strict && wanted.Argument.Contains(':'))
        {
            var declared = await engine
                .Catalog.DeclarationsAsync(engine.Planner.Target(), request.Selection, onRoots: true, sql.Token)
                .ConfigureAwait(false);
            foreach (var prefix in declared.Where(prefix => prefix.Count() == 1))
                prefixes.TryAdd(prefix.Key, prefix.First());
        }
        return new Change(
            wanted.Action,
            wanted.Argument,
            new(prefixes, options.DefaultNamespace, options.IgnoreNamespaces)
        ).Validated();
    }

    private async Task<(long Count, List<string> Notes)> AttemptAsync(WriteTransaction write)
    {
        if (write.Header.Format < FirstFormat)
            throw new StoreException(
                $"the store '{sql.Store}' cannot be updated: {StoreFormat.HowToGet(FirstFormat, sql.Store)}"
            );
        await (locksStoreFirst ? write.Lock.TakeAsync() : write.Lock.TakeForWritingAsync()).ConfigureAwait(false);

        var change = await ResolveAsync().ConfigureAwait(false);
        var (documents, entries) = await FindAsync(write).ConfigureAwait(false);
        if (documents.Count == 0)
            return (0, []);
        Check(change, documents);

        Scope scope = new(write, Names);
        var notes = request.Options.Strict ? [] : UpdateWarnings.Hints(change, documents, Names);
        await write.BeginUpdateAsync(documents.ConvertAll(document => document.Id)).ConfigureAwait(false);
        var values = await ApplyAsync(change, documents, entries, scope, write).ConfigureAwait(false);
        await write.Catalog.Counts.LockForMarksAsync(sql, write.Lock).ConfigureAwait(false);
        var upkeep = await write.FinishAsync(write.Changes with { Revalued = values, Moved = scope.Moved }).ConfigureAwait(false);
        if (scope.Moved.Count > 0 && upkeep.WhyKeysDoNotLast is { } cause)
            notes.Add($"nodes have moved, and a generate-id() from before may now be another node's. To keep keys: {cause}");
        return (Count(documents), [.. notes, .. upkeep.Warnings.Select(TypeMismatches.AsHint)]);
    }

    /// <summary>Finds the targets, and locks their documents until this transaction ends.</summary>
    private async Task<(List<DocumentTargets> Documents, Dictionary<long, StoredDocument> Entries)> FindAsync(
        WriteTransaction write
    )
    {
        var documents = await Targets.FindAsync(engine, attempts++ > 0 ? WithoutHints : request, sql.Token).ConfigureAwait(false);
        if (documents.Count == 0)
            return ([], []);

        var entries = await write
            .Documents.LockAsync(documents.ConvertAll(document => document.Name), mustExist: false)
            .ConfigureAwait(false);
        if (write.Header.IsConcurrent)
        {
            // Another writer may have changed the documents before they were locked, so the targets are found again. From here
            // on, waiting for the store's lock could deadlock.
            write.Lock.MayNotWait = true;
            var wasCut = Count(documents) == request.Options.Limit;
            await write.Documents.TouchAsync(entries.Values).ConfigureAwait(false);
            documents = await Targets
                .FindAsync(engine, RequestFor([.. entries.Values.Select(entry => entry.Id)]), sql.Token)
                .ConfigureAwait(false);
            if (wasCut && Count(documents) < request.Options.Limit)
                throw new TargetsChangedException();
        }
        return (documents, entries.Values.ToDictionary(entry => entry.Id));
    }

    /// <summary>Returns, for the documents in which only values have changed, the ids of those rows.</summary>
    private async Task<ILookup<long, long>> ApplyAsync(
        Change change,
        List<DocumentTargets> documents,
        Dictionary<long, StoredDocument> entries,
        Scope scope,
        WriteTransaction write
    )
    {
        bool IsValue(Target target) => change.Action == UpdateAction.Set && target.ValueNode is not null;
        var editor = scope.Storage.CreateEditor(scope);
        var inPlace = documents.ToLookup(document =>
            document.Nodes.TrueForAll(IsValue) || (editor.EditsInPlace && !needsRenumbering.Contains(document.Id))
        );

        var values = inPlace[true]
            .SelectMany(
                document => document.Nodes.Where(IsValue),
                (document, target) => (document.Id, target.ValueNode ?? target)
            );
        var changed = await editor.SetValuesAsync(values).ConfigureAwait(false);
        foreach (var document in inPlace[true])
        {
            if (document.Nodes.FindAll(target => !IsValue(target)) is [_, ..] others)
                await editor.EditAsync(change, document with { Nodes = others }, entries[document.Id]).ConfigureAwait(false);
        }
        await new Renumbering(write, scope, change)
            .RunAsync([.. inPlace[false].Select(document => (document, entries[document.Id]))])
            .ConfigureAwait(false);
        return changed;
    }

    /// <summary>Lets the schema's editor write through the transaction.</summary>
    private sealed class Scope(WriteTransaction write, CatalogSnapshot names)
        : EditScope(write.Sql, write.Header.Storage, names, write.Local)
    {
        public override bool IsDistributed => write.Header.Distributed;

        public override async Task WriteAsync(RowBatch batch, long document)
        {
            using (batch)
                await write.WriteAsync(ParsedPart.Of(0, batch, Local), document, 0).ConfigureAwait(false);
            await write.Rows.FlushAsync().ConfigureAwait(false);
        }

        public override int StoredPath(int path) => write.Catalog.StoredPath(path);

        public override void Count(PathTally change) => write.Catalog.Counts.Add(change);
    }

    /// <summary>Another writer has changed some of the targets of an update with a limit, so that they no longer match.</summary>
    private sealed class TargetsChangedException() : Exception("the targets have changed");
}
