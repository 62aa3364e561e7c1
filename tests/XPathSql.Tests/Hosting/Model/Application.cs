using System.Data.Common;
using Dapper;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Hosting.Model;

/// <summary>
/// Takes each step on a real database and on the model, and asserts that they agree. A step that the database itself forbids
/// at that moment, or that would wait for this same thread, is passed over.
/// </summary>
internal sealed class Application(Engine engine, DbConnection connection, Func<DbConnection> connect, XmlStore other)
{
    private static readonly LoadOptions Replacing = new() { IfExists = ExistingDocument.Replace };

    private readonly List<Results> readers = [];

    /// <summary>What a rollback would bring back: the committed contents, then those at each savepoint.</summary>
    private readonly List<Contents> undo = [];
    private Contents contents = Contents.Empty;
    private XmlStore store = null!;
    private DbTransaction? transaction;
    private bool holdsStore;
    private int lastRow;

    private bool InTransaction => undo.Count > 0;

    private bool IsReading => readers.Exists(reader => reader.IsRunning);

    /// <summary>A PostgreSQL connection runs one statement at a time.</summary>
    private bool IsBusy => engine == Engine.Postgres && IsReading;

    public async Task RunAsync(IEnumerable<Step> steps)
    {
        store = await XmlStore.OpenAsync(connection);
        foreach (var step in steps)
            await (IsBusy ? TakeWhileBusyAsync(step) : TakeAsync(step));
        while (readers.Count > 0)
            await DisposeAsync(readers[0]);
        await CompareAsync(store, contents);
        await CommitAsync();
        await CompareAsync(other, contents);
        Assert.Empty(await other.CheckAsync());
    }

    private static async Task CompareAsync(XmlStore seen, Contents expected)
    {
        Assert.Equal(expected.Rows, await seen.Session.Database.Connection.QueryAsync<int>("SELECT n FROM own ORDER BY n"));
        Assert.Equal(expected.Values, seen.Query("//t").Select(node => $"{node.Document} {node.Value}"));
    }

    private Task TakeWhileBusyAsync(Step step) =>
        step.Act switch
        {
            Act.ReadToEnd or Act.DisposeReader or Act.Reopen or Act.OtherReplaces or Act.OtherLooks => TakeAsync(step),
            Act.Rollback when transaction is not null => TakeAsync(step),
            Act.Replace => Assert.ThrowsAsync<StoreException>(() => ReplaceAsync(step)),
            Act.Ask => Assert.ThrowsAsync<StoreException>(() => store.CountAsync("//t")),
            _ => TakeAsync(step with { Act = Act.ReadToEnd }),
        };

    private Task TakeAsync(Step step) =>
        step.Act switch
        {
            Act.Load or Act.LoadMalformed or Act.LoadCancelled => LoadAsync(step),
            Act.Replace => ReplaceAsync(step),
            Act.Remove => RemoveAsync(Document.Of(step).Name),
            Act.Ask => AskAsync(step),
            Act.BreakEarly => BreakEarlyAsync(step),
            Act.AskCancelled => AskCancelledAsync(step),
            Act.WriteWhileAsking => WriteWhileAskingAsync(step),
            Act.OpenReader => OpenReaderAsync(step),
            Act.ReadToEnd => readers.Count == 0 ? Task.CompletedTask : ReadToEndAsync(readers[step.Variant % readers.Count]),
            Act.DisposeReader => readers.Count == 0 ? Task.CompletedTask : DisposeAsync(readers[step.Variant % readers.Count]),
            Act.Insert => InsertAsync(),
            Act.Begin => BeginAsync(inSql: step.Variant % 3 == 0),
            Act.Commit => CommitAsync(),
            Act.Rollback => RollbackAsync(),
            Act.Savepoint or Act.RollbackToSavepoint or Act.ReleaseSavepoint => UseSavepointAsync(step.Act),
            Act.Reopen => ReopenAsync(handleIsTaken: step.Variant % 2 == 0),
            Act.OpenStoreAgain => OpenStoreAgainAsync(),
            Act.OtherReplaces => OtherReplacesAsync(Document.Of(step)),
            Act.OtherLooks => CompareAsync(other, InTransaction ? undo[0] : contents),
            _ => throw new ArgumentOutOfRangeException(nameof(step)),
        };

    private async Task LoadAsync(Step step)
    {
        var document = Document.Of(step);
        holdsStore = InTransaction;
        if (step.Act == Act.LoadCancelled)
        {
            using var cancellation = new CancellationTokenSource();

            // The warning comes from the parser, in the middle of the load's transaction.
            var options = Replacing with
            {
                OnWarning = _ => cancellation.Cancel(),
            };
            using var source = new StringReader("<!DOCTYPE r SYSTEM 'absent.dtd'>" + document.Xml);
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
                store.LoadAsync(source, document.Name, options, cancellation.Token)
            );
        }
        else if (step.Act == Act.LoadMalformed)
            await Assert.ThrowsAsync<DocumentException>(() => store.LoadTextAsync(document.Name, document.Xml[..^1], Replacing));
        else if (contents.Find(document.Name) is not null)
            await Assert.ThrowsAsync<DocumentException>(() => store.LoadTextAsync(document.Name, document.Xml));
        else
        {
            await store.LoadTextAsync(document.Name, document.Xml);
            contents = contents.With(document);
        }
    }

    private async Task ReplaceAsync(Step step)
    {
        var document = Document.Of(step);
        await store.LoadTextAsync(document.Name, document.Xml, Replacing);
        (contents, holdsStore) = (contents.With(document), InTransaction);
    }

    private async Task RemoveAsync(string name)
    {
        await (
            contents.Find(name) is null
                ? Assert.ThrowsAsync<DocumentException>(() => store.RemoveAsync(name))
                : store.RemoveAsync(name)
        );
        (contents, holdsStore) = (contents.Without(name), InTransaction);
    }

    private async Task AskAsync(Step step)
    {
        if (step.Variant % 4 == 0 && contents.Find(Document.Of(step).Name) is { } document)
            Assert.Equal(document.Value * 11, await store.EvaluateAsync<double>("sum(//t)", document: document.Name));
        else if (step.Variant % 4 == 1)
        {
            Assert.Equal(
                contents.Documents.Count(each => each.Value == step.Value),
                await store.CountAsync("/r[t = $value]", new { value = step.Value })
            );
        }
        else
            await CompareAsync(store, contents);
    }

    private async Task BreakEarlyAsync(Step step)
    {
        await using var results = await Results.OpenAsync(store, step.Variant, contents.Values);
        await results.ReadOneAsync();
    }

    /// <summary>The cancellation may come before the statement, during it or after it.</summary>
    private async Task AskCancelledAsync(Step step)
    {
        using var cancellation = new CancellationTokenSource();
        var cancelling = Task.Run(() =>
        {
            Thread.SpinWait(step.Value * step.Value * 300);
            cancellation.Cancel();
        });
        try
        {
            await (step.Name == 0 ? ListAsync() : ReadAsync());
        }
        catch (OperationCanceledException)
        {
            Assert.True(cancellation.IsCancellationRequested);
        }

        await cancelling;

        async Task ListAsync() =>
            Assert.Equal(contents.Documents.Count, (await store.ListDocumentsAsync(cancellation.Token)).Count);

        async Task ReadAsync()
        {
            await using var results = await Results.OpenAsync(store, step.Variant, contents.Values, cancellation.Token);
            await results.ReadToEndAsync();
        }
    }

    /// <summary>The results must be those of the moment when the question was asked.</summary>
    private async Task WriteWhileAskingAsync(Step step)
    {
        await using var results = await Results.OpenAsync(store, step.Variant, contents.Values);
        await (engine == Engine.Postgres ? results.ReadToEndAsync() : results.ReadOneAsync());
        await InsertAsync();
        await ReplaceAsync(step);
        await results.ReadToEndAsync();
    }

    private async Task OpenReaderAsync(Step step)
    {
        readers.Add(await Results.OpenAsync(store, step.Variant, contents.Values));
        if (step.Name == 1)
            await readers[^1].ReadOneAsync();
        else if (step.Name == 2)
            await readers[^1].ReadToEndAsync();
    }

    private async Task ReadToEndAsync(Results reader)
    {
        if (!reader.IsCutOff)
        {
            await reader.ReadToEndAsync();
            return;
        }

        // Results that had been fetched already may still come. Whatever does come must be right and whole.
        Assert.True(await Record.ExceptionAsync(reader.ReadToEndAsync) is null or StoreException);
        await DisposeAsync(reader);
    }

    private async Task DisposeAsync(Results reader)
    {
        readers.Remove(reader);
        await reader.DisposeAsync();
    }

    private async Task InsertAsync()
    {
        await connection.ExecuteAsync($"INSERT INTO own VALUES ({++lastRow})");
        contents = contents.With(lastRow);
    }

    private async Task BeginAsync(bool inSql)
    {
        if (InTransaction)
            return;
        if (inSql)
            await connection.ExecuteAsync("BEGIN;");
        else
            transaction = await connection.BeginTransactionAsync();
        undo.Add(contents);
    }

    private async Task CommitAsync()
    {
        if (InTransaction)
            await (transaction?.CommitAsync() ?? connection.ExecuteAsync("COMMIT;"));
        await EndTransactionAsync();
    }

    private async Task RollbackAsync()
    {
        if (!InTransaction)
            return;
        await BeforeUndoingAsync();
        if (transaction is null)
            await connection.ExecuteAsync("ROLLBACK;");
        contents = undo[0];
        await EndTransactionAsync();
    }

    private async Task EndTransactionAsync()
    {
        if (transaction is not null)
            await transaction.DisposeAsync();
        (transaction, holdsStore) = (null, false);
        undo.Clear();
    }

    /// <summary>Npgsql closes the open reader. SQLite would let it run on over rows that change under it.</summary>
    private async Task BeforeUndoingAsync()
    {
        foreach (var reader in readers.FindAll(reader => reader.IsRunning))
        {
            if (engine == Engine.Postgres)
                reader.CutOff();
            else
                await DisposeAsync(reader);
        }
    }

    private async Task UseSavepointAsync(Act act)
    {
        if (undo.Count < (act == Act.Savepoint ? 1 : 2))
            return;
        if (act == Act.Savepoint)
        {
            await connection.ExecuteAsync("SAVEPOINT mine");
            undo.Add(contents);
        }
        else if (act == Act.ReleaseSavepoint)
        {
            await connection.ExecuteAsync("RELEASE SAVEPOINT mine");
            undo.RemoveAt(undo.Count - 1);
        }
        else
        {
            await BeforeUndoingAsync();
            await connection.ExecuteAsync("ROLLBACK TO SAVEPOINT mine");
            contents = undo[^1];
        }
    }

    private async Task ReopenAsync(bool handleIsTaken)
    {
        // SQLite's pool keeps a transaction that its driver does not know of.
        if (engine == Engine.Sqlite && transaction is null)
            await RollbackAsync();
        readers.ForEach(reader => reader.CutOff());
        await connection.CloseAsync();
        contents = InTransaction ? undo[0] : contents;
        await EndTransactionAsync();

        await using var stranger = connect();
        if (handleIsTaken)
            await stranger.OpenAsync();
        await connection.OpenAsync();
    }

    private async Task OpenStoreAgainAsync() => store = await XmlStore.OpenAsync(connection);

    private async Task OtherReplacesAsync(Document document)
    {
        if (engine == Engine.Sqlite ? InTransaction || IsReading : holdsStore)
            return;
        await other.LoadTextAsync(document.Name, document.Xml, Replacing);
        contents = contents.With(document);
        for (var level = 0; level < undo.Count; level++)
            undo[level] = undo[level].With(document);
    }
}
