using CsCheck;
using XPathSql.Tests.Hosting.Model;

namespace XPathSql.Tests.Hosting.TableModel;

/// <summary>What the user has built on the tables before a history begins.</summary>
internal enum Built
{
    ForeignKeys,
    Columns,
    View,
    ViewOfAmounts,
    UniqueIndex,
    Trigger,
    Policy,
}

internal enum TableAct
{
    /// <summary>Keeps an edit for the document's next load, so that one replacement can bring several.</summary>
    Draft,
    Load,
    LoadBatch,
    MoveRecord,
    Update,
    Remove,
    MakeTablesAgain,
    Annotate,
    Pin,
    Begin,
    Commit,
    Rollback,
    OpenReader,
    Read,
    CloseReader,
}

/// <summary>One thing that an application does. The numbers choose a document and one of its records.</summary>
internal sealed record TableStep(TableAct Act, Edit Edit = Edit.Unrelated, int Document = 0, int Record = 0)
{
    public override string ToString() => $"new(TableAct.{Act}, Edit.{Edit}, {Document}, {Record})";
}

internal sealed record TableHistory(Built[] Built, TableStep[] Steps)
{
    private static readonly Gen<Built[]> AnyBuilt =
        from dice in Gen.Int[0, 3].Array[Enum.GetValues<Built>().Length]
        select Array.FindAll(Enum.GetValues<Built>(), each => each == TableModel.Built.ViewOfAmounts ^ dice[(int)each] > 0);

    /// <summary>
    /// Each history draws on a few of the acts and edits, as <see cref="History"/> does. Many begin with a reader or a
    /// transaction, since those matter only for the steps that follow.
    /// </summary>
    private static readonly Gen<TableStep[]> AnySteps =
        from opening in Gen.OneOf<TableAct>([TableAct.OpenReader, TableAct.Begin, TableAct.Pin, TableAct.Draft])
        from acts in Gen.Enum<TableAct>().Array[2, 6]
        from edits in Gen.Enum<Edit>().Array[2, 5]
        from documents in Gen.Int[0, 2].Array[1, 3]
        from steps in Gen.Select(
            Gen.OneOf<TableAct>([TableAct.Load, TableAct.Update, .. acts]),
            Gen.OneOf(edits),
            Gen.OneOf(documents),
            Gen.Int[0, 3],
            (act, edit, document, record) => new TableStep(act, edit, document, record)
        ).Array[4, 12]
        select (TableStep[])[steps[0] with { Act = opening }, .. steps[1..]];

    /// <summary>Several histories in a row have the same things built, so that they can use the same tables.</summary>
    public static IEnumerable<TableHistory> Sample() =>
        Histories
            .Sample(Gen.Select(AnyBuilt, AnySteps.Array[8]))
            .SelectMany(run => run.Item2.Select(steps => new TableHistory(run.Item1, steps)));

    public async Task<TableHistory> ShrinkAsync(Func<TableHistory, Task<bool>> fails)
    {
        var steps = await Histories.ShrinkAsync(Steps, fewer => fails(new(Built, fewer)));
        return new(await Histories.ShrinkAsync(Built, less => fails(new(less, steps))), steps);
    }

    public override string ToString() =>
        $"[{string.Join(", ", Built.Select(each => $"Built.{each}"))}],\n{string.Join(",\n", Steps.AsEnumerable())}";
}
