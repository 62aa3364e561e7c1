using XPathSql.Tests.Support;

namespace XPathSql.Tests.Hosting.TableModel;

/// <summary>What a run must have met, for it to prove anything.</summary>
internal enum Event
{
    NewDocument,
    Replacement,
    Batch,
    BatchStoredInPart,
    RecordMoved,
    Update,
    Removal,
    UsersRowsWentWithRecord,
    RefusedByForeignKey,
    RefusedByUniqueIndex,
    RefusedAsUnrecognisable,
    RefusedNewKey,
    NewColumn,
    NewTable,
    WiderType,
    TablesMadeAgain,
    ChangeCommitted,
    ChangeRolledBack,
    OldSnapshotRead,

    // Only PostgreSQL has the rest.
    GrowthGaveWayToReader,
    GrowthBlockedByView,
    GrowthCaughtUp,
    RoleReadNewTable,
}

/// <summary>Counts the steps of a run, and what has happened in them.</summary>
internal sealed class Tally
{
    private readonly SortedDictionary<string, int> counts = [];

    public void Add(Event happened, bool when = true) => Add($"{happened}", when ? 1 : 0);

    public void Add(Edit stored, bool inPlace) => Add(NameOf(stored, inPlace), 1);

    public void Add(string name, int count) => counts[name] = counts.GetValueOrDefault(name) + count;

    /// <summary>The events that have never happened, and the edits that no load or no update has stored.</summary>
    public IEnumerable<string> Missing(Engine engine) =>
        Enum.GetValues<Event>()
            .Where(each => engine == Engine.Postgres || each < Event.GrowthGaveWayToReader)
            .Select(each => $"{each}")
            .Concat(
                Enum.GetValues<Edit>()
                    .Where(edit => edit is not (Edit.InsertDuplicate or Edit.Rewrite))
                    .SelectMany(edit => new[] { NameOf(edit, inPlace: false), NameOf(edit, inPlace: true) })
            )
            .Where(name => counts.GetValueOrDefault(name) == 0);

    public override string ToString() => string.Join("\n", counts.Select(each => $"{each.Key}: {each.Value}"));

    private static string NameOf(Edit edit, bool inPlace) => $"{edit} by {(inPlace ? "update" : "load")}";
}
