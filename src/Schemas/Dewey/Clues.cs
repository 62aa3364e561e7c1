using System.Runtime.InteropServices;
using XPathSql.Schemas.Rows;

namespace XPathSql.Schemas.Dewey;

/// <summary>
/// One document's clues: for each name, the names that its nodes' children have, in the order in which they first came. They
/// turn a step of a label into the next name of its path.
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

    /// <summary>From rows of the <see cref="Table"/>.</summary>
    public static Clues Of(IEnumerable<long[]> rows, bool areWritten)
    {
        Clues clues = new();
        foreach (var row in rows.OrderBy(row => row[2]))
            clues[(int)row[1]].Add((int)row[3], isLate: row[4] != 0);
        if (areWritten)
            clues.TakeUnwritten();
        return clues;
    }

    public Clue this[int parent] => CollectionsMarshal.GetValueRefOrAddDefault(clues, parent, out _) ??= new();

    /// <summary>The rows of the <see cref="Table"/> that have not been asked for before.</summary>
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

/// <summary>The names of one name's children. Those that came after the labels were made cannot change the modulus.</summary>
internal sealed class Clue
{
    private readonly Dictionary<int, int> places = [];

    public List<int> Names { get; } = [];

    public int Modulus { get; private set; }

    /// <summary>How many of the names have rows.</summary>
    public int Written { get; set; }

    /// <summary>The name's place, which it is given if it has none.</summary>
    public int Add(int name, bool isLate)
    {
        if (places.TryAdd(name, Names.Count))
        {
            Names.Add(name);
            Modulus = isLate ? Modulus : Names.Count;
        }
        return places[name];
    }

    /// <summary>The step for a child of this name, between two others.</summary>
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
