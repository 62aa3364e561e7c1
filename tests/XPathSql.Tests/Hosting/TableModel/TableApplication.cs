using System.Data.Common;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Hosting.TableModel;

/// <summary>
/// Takes each step on a real database and on the model, and asserts that they agree. A step that has nothing to work on, or that
/// would wait for this same thread, is passed over.
/// </summary>
internal sealed class TableApplication(UsersDatabase database, Tally tally)
{
    private const string Lacking = "lack some values";

    private readonly Comparison comparison = new(database);
    private readonly Editor editor = new();
    private readonly List<TableStep> drafts = [];
    private readonly List<string> warnings = [];
    private TableContents model = null!;

    /// <summary>What a rollback would bring back, while the application has a transaction.</summary>
    private TableContents? committed;

    /// <summary>What the repeatable-read reader must see, while there is one.</summary>
    private TableContents? snapshot;
    private bool readerHoldsTables;

    /// <summary>The application's transaction has altered tables on PostgreSQL, and so keeps readers out until it ends.</summary>
    private bool locksTables;

    private XmlStore Store => database.Store;

    private bool IsPostgres => database.Engine == Engine.Postgres;

    private bool ViewFixesType => IsPostgres && database.Has(Built.ViewOfAmounts);

    private LoadOptions Replacing =>
        new() { IfExists = ExistingDocument.Replace, OnWarning = warning => warnings.Add(warning.Message) };

    public async Task RunAsync(TableHistory history)
    {
        try
        {
            await database.ResetAsync(history.Built, editor.First);
            model = comparison.WithNewKeys(new([.. editor.First]));
            foreach (var file in editor.First)
                Annotate(file, file.Name == "d0" ? file.Orders : [file.Orders[0]]);
            foreach (var step in history.Steps)
            {
                warnings.Clear();
                await TakeAsync(step);
                tally.Add("Steps", 1);
            }

            EndTransaction(commits: history.Steps.Length % 2 == 0);
            Read(closes: true);
            if (model.Wanted != model.Shape && !ViewFixesType)
            {
                // With the reader gone, the next load must bring the growth that was put off.
                await CheckAsync();
                drafts.Clear();
                await LoadAsync(new(TableAct.Load));
            }

            await CheckAsync();
        }
        finally
        {
            if (committed is not null)
                Store.Execute("ROLLBACK;");
            if (snapshot is not null)
                database.Reader.Execute("ROLLBACK;");
        }
    }

    private static string NameOf(int document) => $"d{document % 3}";

    private async Task TakeAsync(TableStep step)
    {
        var file = model.Find(NameOf(step.Document));
        var order = file is { Orders.Count: > 0 } ? file.Orders[step.Record % file.Orders.Count] : null;

        // Without a unique index, two records with one id could not be told apart.
        if (step.Edit == Edit.InsertDuplicate && !database.Has(Built.UniqueIndex))
            step = step with { Edit = Edit.InsertOrder };
        switch (step.Act)
        {
            case TableAct.Draft:
                drafts.Add(step);
                break;
            case TableAct.Load:
            case TableAct.Update when file is null:
                await LoadAsync(step);
                break;
            case TableAct.LoadBatch:
                await LoadBatchAsync(step);
                break;
            case TableAct.MoveRecord when order is not null:
                await MoveAsync(file!, order, step);
                break;
            case TableAct.Update:
                await UpdateAsync(file, step);
                break;
            case TableAct.Remove when file is not null:
                await RemoveAsync(file.Name);
                break;
            case TableAct.MakeTablesAgain when !IsPostgres || snapshot is null:
                await MakeTablesAgainAsync();
                break;
            case TableAct.Annotate when order is not null:
                Annotate(file!, [order]);
                break;
            case TableAct.Pin when order is not null && database.Has(Built.ForeignKeys):
                Store.Execute(UsersDatabase.Referring("pins", order));
                model = model with { Pinned = model.Pinned.Add(order.Identity) };
                break;
            case TableAct.Begin when committed is null:
                Store.Execute("BEGIN;");
                committed = model;
                break;
            case TableAct.Commit or TableAct.Rollback:
                EndTransaction(commits: step.Act == TableAct.Commit);
                break;
            case TableAct.OpenReader when snapshot is null && !locksTables:
                OpenReader(readsAtOnce: step.Record % 2 == 1);
                break;
            case TableAct.Read or TableAct.CloseReader when !locksTables:
                Read(closes: step.Act == TableAct.CloseReader);
                break;
        }
    }

    /// <summary>The next version of a document, with the edits that have been drafted for it.</summary>
    private (OrderFile File, List<Edit> Edits) NextVersion(int document)
    {
        var (file, edits) = (model.Find(NameOf(document)) ?? editor.NewFile(NameOf(document)), new List<Edit>());
        foreach (var draft in drafts.Where(draft => draft.Document == document))
        {
            var edited = editor.Apply(file, draft.Edit, draft.Record, inPlace: false);
            file = edited.File;
            edits.Add(edited.Edit);
        }

        drafts.RemoveAll(draft => draft.Document == document);
        return (file, edits);
    }

    private async Task LoadAsync(TableStep step)
    {
        drafts.Add(step);
        var (file, edits) = NextVersion(step.Document);
        var refusal = model.RefusalOf(model.With(file), isReplacement: true);
        if (await IsRefusedAsync(refusal, () => Store.LoadTextAsync(file.Name, file.Xml, Replacing)))
            return;
        tally.Add(model.Find(file.Name) is null ? Event.NewDocument : Event.Replacement);
        edits.ForEach(edit => tally.Add(edit, inPlace: false));
        Stored(file);
    }

    private async Task LoadBatchAsync(TableStep step)
    {
        drafts.Add(step);
        var batch = Enumerable.Range(step.Record, 3).Select(document => NextVersion(document % 3).File).ToList();
        var refused = batch.FindAll(file => model.RefusalOf(model.With(file), isReplacement: true) is not null);
        await LoadAllAsync(batch, refused);
        tally.Add(refused.Count == 0 ? Event.Batch : Event.BatchStoredInPart);
    }

    private async Task MoveAsync(OrderFile source, Order order, TableStep step)
    {
        var target = model.Find(NameOf(step.Document + 1)) ?? editor.NewFile(NameOf(step.Document + 1));
        source = source with { Orders = source.Orders.Remove(order) };

        // An id alone does not prove a move to another file. So a record changes on the way only if its row has its other values.
        var isWhole = model.Shape.With(order.Needs) == model.Shape;
        target = target with { Orders = target.Orders.Insert(0, isWhole ? order with { IsOpen = step.Record < 2 } : order) };
        await LoadAllAsync(step.Record % 2 == 0 ? [source, target] : [target, source], refused: []);
        tally.Add(Event.RecordMoved);
    }

    private async Task LoadAllAsync(List<OrderFile> batch, List<OrderFile> refused)
    {
        var summary = await Store.LoadDocumentsAsync(
            batch.Select(file => new NamedXml(file.Name, file.Xml)).ToAsyncEnumerable(),
            Replacing
        );
        Assert.Equal(
            refused.Select(file => (file.Name, ErrorCode.Conflict)).Order(),
            summary.Failures.Select(failure => (failure.Document!, failure.Code)).Order()
        );
        Assert.Equal(batch.Count - refused.Count, summary.Loaded);
        if (summary.Loaded > 0)
            Stored([.. batch.Except(refused)]);
        else
            Compare();
    }

    private async Task UpdateAsync(OrderFile file, TableStep step)
    {
        var (edit, next, xpath, change) = editor.Apply(file, step.Edit, step.Record, inPlace: true);
        var refusal =
            edit == Edit.Rewrite && database.Has(Built.ForeignKeys)
                ? Event.RefusedNewKey
                : model.RefusalOf(model.With(next), isReplacement: false);
        QueryOptions listening = new() { OnHint = warnings.Add };
        if (database.Has(Built.Trigger))
            Store.Execute("DELETE FROM written");
        if (await IsRefusedAsync(refusal, () => Store.UpdateAsync(xpath, change, document: file.Name, options: listening)))
            return;

        // An element that is put in another's place is a new node, with a key of its own.
        var (shape, target) = (model.Shape, file.Orders.ElementAtOrDefault(step.Record % Math.Max(1, file.Orders.Count)));
        if (edit == Edit.Rewrite)
            model = model with
            {
                Keys = model.Keys.RemoveRange([target!.Identity, .. target.Lines.Select(line => line.Identity)]),
            };
        tally.Add(Event.Update);
        tally.Add(edit, inPlace: true);
        Stored(next);

        static (string Id, bool, string, string?) RowOf(Order order) => (order.Id, order.IsOpen, order.Amount, order.Extra);
        if (database.Has(Built.Trigger) && model.Shape == shape && edit != Edit.Rewrite)
            Assert.Empty(
                Store
                    .Rows("SELECT id FROM written")
                    .Except(next.Orders.Select(RowOf).Except(file.Orders.Select(RowOf)).Select(row => row.Id))
            );
    }

    private async Task RemoveAsync(string name)
    {
        if (await IsRefusedAsync(model.RefusalOf(model.Without(name), isReplacement: false), () => Store.RemoveAsync(name)))
            return;
        model = model.Without(name);
        tally.Add(Event.Removal);
        Compare();
    }

    private async Task MakeTablesAgainAsync()
    {
        var needed = default(Shape).With(model.Orders);

        // A column of text stays text while something of the user's reads it.
        if (database.Has(Built.ViewOfAmounts) && model.Shape.Width == Width.Text)
            needed = needed with { Width = Width.Text };
        if (model.Wanted != default)
            Altered();
        if (ViewFixesType && needed.Width != model.Shape.Width)
            Assert.Contains("view", (await Assert.ThrowsAsync<StoreException>(database.MakeTablesAsync)).Message);
        else
        {
            await database.MakeTablesAsync();
            model = model with { Shape = needed, Wanted = needed };
            tally.Add(Event.TablesMadeAgain);
        }

        Assert.Equal(model.Shape, comparison.ReadShape());
        Compare();
    }

    /// <summary>Makes a change. If the model refuses it, so must the store, and everything must stay as it was.</summary>
    private async Task<bool> IsRefusedAsync(Event? refusal, Func<Task> change)
    {
        if (refusal is not { } cause)
        {
            await change();
            return false;
        }

        Assert.Equal(ErrorCode.Conflict, (await Assert.ThrowsAsync<StoreException>(change)).Code);
        tally.Add(cause);
        Compare();
        return true;
    }

    /// <summary>The tables must have grown to hold these, unless something is in the way and the user has been told.</summary>
    private void Stored(params OrderFile[] files)
    {
        var (before, written) = (model, files.SelectMany(file => file.Orders).ToList());
        var (old, wanted) = (before.Shape, before.Wanted.With(written));
        if (wanted != default)
            database.NoteAltered();
        var shape = wanted == default ? old : comparison.ReadShape();
        model = files.Aggregate(model, (contents, file) => contents.With(file)) with { Shape = shape, Wanted = wanted };
        if (shape != old)
            Altered();
        if (shape != wanted)
        {
            var (widens, hasReader) = (wanted.Width > old.Width, IsPostgres && snapshot is not null);
            var isBlocked = widens && ViewFixesType;
            Assert.Equal(old, shape);
            Assert.True(isBlocked || (hasReader && (widens || readerHoldsTables)), $"The tables are {shape}, and not {wanted}");
            if (shape.With(written) != shape)
                Assert.Contains(warnings, warning => warning.Contains(Lacking));
            tally.Add(isBlocked ? Event.GrowthBlockedByView : Event.GrowthGaveWayToReader);
        }

        var staying = model.Orders.Select(order => order.Identity).ToHashSet();
        tally.Add(
            Event.UsersRowsWentWithRecord,
            before.Orders.Select(order => order.Identity).Except(staying).Any(before.Annotated.Contains)
        );
        tally.Add(Event.NewColumn, shape.HasExtra != old.HasExtra);
        tally.Add(Event.NewTable, shape.HasParts != old.HasParts);
        tally.Add(Event.WiderType, shape.Width != old.Width);
        tally.Add(Event.GrowthCaughtUp, before.Wanted != old && shape == wanted);
        model = comparison.WithNewKeys(model);
        Compare();
    }

    private void Altered()
    {
        database.NoteAltered();
        locksTables |= IsPostgres && committed is not null;
    }

    private void Compare()
    {
        comparison.AssertSeenBy(Store, model);
        if (!database.Has(Built.Policy))
            return;
        comparison.AssertSeenByRole(model);
        tally.Add(Event.RoleReadNewTable, model.Shape.HasParts);
    }

    private void Annotate(OrderFile file, IReadOnlyList<Order> orders)
    {
        Store.Execute(
            string.Concat(orders.Select(database.Annotating))
                + $"UPDATE {{document}} SET tenant = name WHERE name = '{file.Name}'"
        );
        model = model.With(file with { Tenant = file.Name });
        if (database.Has(Built.Columns) || database.Has(Built.ForeignKeys))
        {
            var records = orders.SelectMany(order => order.Lines.Select(line => line.Identity).Append(order.Identity));
            model = model with { Annotated = model.Annotated.Union(records) };
        }
    }

    private void EndTransaction(bool commits)
    {
        if (committed is null)
            return;
        Store.Execute(commits ? "COMMIT;" : "ROLLBACK;");
        tally.Add(commits ? Event.ChangeCommitted : Event.ChangeRolledBack, model.Files != committed.Files);
        (model, committed, locksTables) = (commits ? model : committed, null, false);
        Compare();
    }

    /// <summary>A reader that has yet to read the tables has no lock on them, and only its snapshot protects it.</summary>
    private void OpenReader(bool readsAtOnce)
    {
        database.Reader.Execute(IsPostgres ? "BEGIN ISOLATION LEVEL REPEATABLE READ;" : "BEGIN;");
        (snapshot, readerHoldsTables) = (committed ?? model, false);
        database.Reader.Rows("SELECT 1 FROM {store}");
        if (readsAtOnce)
            Read(closes: false);
    }

    private void Read(bool closes)
    {
        if (snapshot is null)
            return;
        try
        {
            comparison.AssertSeenBy(database.Reader, snapshot);
            tally.Add(Event.OldSnapshotRead, snapshot.Files != (committed ?? model).Files);
            readerHoldsTables = true;
        }
        catch (DbException error) when (error.SqlState == "40001")
        {
            closes = true;
        }

        if (!closes)
            return;
        database.Reader.Execute("ROLLBACK;");
        snapshot = null;
    }

    /// <summary>The documents themselves must be the model's, and check must report what the tables lack and no more.</summary>
    private async Task CheckAsync()
    {
        Assert.Equal(
            model
                .Files.SelectMany(file => file.Orders.Select(order => $"{file.Name} {model.Keys[order.Identity]} {order.Xml}"))
                .Order(),
            (await DocumentsAsync()).Order()
        );
        var problems = await Store.CheckAsync();
        Assert.Equal(model.Wanted == model.Shape ? 0 : 1, problems.Count(problem => problem.Description.Contains(Lacking)));
        Assert.DoesNotContain(problems, problem => !problem.Description.Contains(Lacking));
    }

    private async Task<List<string>> DocumentsAsync()
    {
        await using var table = await Store.ReadTableAsync(
            "//o",
            [XPathColumn.DocumentName("d"), new("key", "generate-id()"), new("markup", ".", XPathColumnType.Xml)]
        );
        List<string> records = [];
        while (await table.ReadAsync())
            records.Add($"{table[0]} {table[1]} {table[2]}".Replace('"', '\''));
        return records;
    }
}
