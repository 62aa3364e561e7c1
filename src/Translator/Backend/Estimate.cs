namespace XPathSql.Translator.Backend;

/// <summary>
/// What one evaluation of an operator is expected to give and to cost. With no context, that is over all documents.
/// </summary>
/// <param name="Rows">Its nodes; for a test, the share of contexts that pass.</param>
/// <param name="Cost">In the units of the <see cref="CostModel"/>.</param>
/// <param name="Setup">What is paid once, however many evaluations there are.</param>
internal readonly record struct Estimate(double Rows, double Cost, double Setup = 0)
{
    /// <summary>The nodes are known only by their labels, and reading more of one costs this.</summary>
    public double FetchCost { get; init; }

    /// <summary>With that cost paid for every node.</summary>
    public Estimate Fetched => new(Rows, Cost + (Rows * FetchCost), Setup);

    public Estimate Plus(double cost) => this with { Cost = Cost + cost };
}
