namespace XPathSql.Translator.Backend;

/// <summary>
/// What one database's operations cost, in about microseconds, and the sizes at which plans change. Only the ratios matter, and
/// no value here can change an answer.
/// </summary>
internal sealed record CostModel
{
    /// <summary>Finding a place in an index, and starting the subquery or loop that reads it.</summary>
    public required double Probe { get; init; }

    /// <summary>Reading the next entry of an index.</summary>
    public required double Entry { get; init; }

    /// <summary>Reading and testing the next row of a table.</summary>
    public required double Row { get; init; }

    /// <summary>Going from an index entry to its row.</summary>
    public required double Fetch { get; init; }

    /// <summary>One function of strings or numbers.</summary>
    public required double Function { get; init; }

    public required double SetEntry { get; init; }

    public required double SetTest { get; init; }

    /// <summary>One row's share of sorting, grouping or removing repeats.</summary>
    public required double Sort { get; init; }

    /// <summary>One row's share of a window function.</summary>
    public required double Window { get; init; }

    /// <summary>Starting one search of the text index.</summary>
    public double TextSearch { get; init; } = 300;

    /// <summary>Reading and checking one entry that the text index finds.</summary>
    public double TextEntry { get; init; } = 10;

    /// <summary>With up to this many documents, each may search an index range that covers them all.</summary>
    public int FewDocuments { get; init; } = 4;

    /// <summary>With fewer siblings than this, reading them again is cheaper than building a lookup table.</summary>
    public int FewSiblings { get; init; } = 12;

    /// <summary>The values of fewer nodes than this are not worth a sample.</summary>
    public int FewNodes { get; init; } = 200;

    /// <summary>The most arms in one probe's <c>CASE</c>, each of which maps a context's path to a result's path.</summary>
    public int MostArms { get; init; } = 600;

    /// <summary>Up to this many ancestors of a node are found by one probe each. More are found by climbing.</summary>
    public int MostAncestors { get; init; } = 16;

    /// <summary>The most nodes in a hash table, which PostgreSQL cannot move to disk.</summary>
    public int LargestSet { get; init; } = 2_000_000;

    /// <summary>A factor for the cost of a plan that the named strategy proposes. Tests force each strategy with it.</summary>
    public Func<string, double> Weight { get; init; } = _ => 1;
}
