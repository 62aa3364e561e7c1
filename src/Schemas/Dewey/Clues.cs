using System.Runtime.InteropServices;
using XPathSql.Schemas.Rows;

namespace XPathSql.Schemas.Dewey;

internal sealed record ClueRow(long Document, int Parent, int Place, int? Name, bool IsLate);

/// <summary>
/// One document's clues. An element name's clue lists the names of those elements' children, in order of first appearance. A clue
/// decodes one step of a label into the next name on the path.
/// </summary>
internal sealed class Clues
{
    public static readonly TableLayout Table = new(
        "clue",
        TableLayout.Doc,
        new("parent", ColumnType.Name),
        new("place", ColumnType.Int32),
        new("name", ColumnType.Name),
        new("late", ColumnType.Boolean)
    );

    private readonly Dictionary<int, Clue> clues = [];

    /// <summary>The rows that some documents have in the <see cref="Table"/>.</summary>
    public static Task<List<ClueRow>> ReadAsync(IStoreSql sql, IEnumerable<long> documents) =>
        sql.QueryAsync(
            $"SELECT doc, parent, place, name, late FROM {{clue}} WHERE doc IN ({SqlList.Integers(documents)})",
            row => new ClueRow(row.Long(0), row.Int(1), row.Int(2), row.IntOrNull(3), row.GetBoolean(4))
        );

    /// <param name="rows">One document's rows.</param>
    /// <param name="localName">Maps a stored name's id to the encoder's local number.</param>
    /// <param name="areWritten">Whether these rows are stored already, so that the encoder must not make them again.</param>
    public static Clues Of(IEnumerable<ClueRow> rows, Func<int, int> localName, bool areWritten)
    {
        Clues clues = new();
        foreach (var row in rows.OrderBy(row => row.Place))
            clues[localName(row.Parent)].Add(row.Name is { } name ? localName(name) : (int)RowBatch.Null, row.IsLate);
        if (areWritten)
            clues.TakeUnwritten();
        return clues;
    }

    public Clue this[int parent] => CollectionsMarshal.GetValueRefOrAddDefault(clues, parent, out _) ??= new();

    /// <summary>Returns the rows of the <see cref="Table"/> that are not written yet, and counts them as written.</summary>
    public List<long[]> TakeUnwritten()
    {
        List<long[]> rows = [];
        foreach (var (parent, clue) in clues)
        {
            for (; clue.Written < clue.Names.Count; clue.Written++)
                rows.Add([0, parent, clue.Written, clue.Names[clue.Written], clue.Written < clue.Modulus ? 0 : 1]);
        }
        return rows;
    }
}

/// <summary>The child names of one element name. A name that an update adds later does not change the modulus.</summary>
internal sealed class Clue
{
    private readonly Dictionary<int, int> places = [];

    public List<int> Names { get; } = [];

    public int Modulus { get; private set; }

    /// <summary>How many of the names have rows.</summary>
    public int Written { get; set; }

    /// <summary>Returns the name's position in the list, and appends the name if it is new.</summary>
    public int Add(int name, bool isLate)
    {
        if (places.TryAdd(name, Names.Count))
        {
            Names.Add(name);
            Modulus = isLate ? Modulus : Names.Count;
        }
        return places[name];
    }

    /// <summary>The label step for a new child of this name, between two siblings.</summary>
    public DeweyStep Between(long[]? before, long[]? after, int name) =>
        Add(name, isLate: true) is var place && place < Modulus
            ? new(DeweyStep.Between(before, after, place, Modulus))
            : new(DeweyStep.Between(before, after, 0, 1), place);

    /// <summary>The name that a step stands for, if any.</summary>
    public int? Decode(DeweyStep step) =>
        step.Place is { } place ? (place < Names.Count ? Names[place] : null)
        : Modulus > 0 ? Names[(int)DeweyStep.Remainder(step.Value, Modulus)]
        : null;
}
