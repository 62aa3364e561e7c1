namespace XPathSql.Translator.Backend;

/// <summary>The expected rows and cost of one evaluation of an operator. One without a context covers all documents.</summary>
/// <param name="Rows">The nodes that it gives, or for a test the share of contexts that pass.</param>
/// <param name="Cost">In the units of the <see cref="CostModel"/>.</param>
/// <param name="Setup">What is paid once, however many evaluations there are.</param>
internal readonly record struct Estimate(double Rows, double Cost, double Setup = 0)
{
    /// <summary>If only the nodes' labels are known so far, the cost of reading more of one node.</summary>
    public double FetchCost { get; init; }

    /// <summary>The estimate once <see cref="FetchCost"/> is paid for every node.</summary>
    public Estimate Fetched => new(Rows, Cost + (Rows * FetchCost), Setup);

    public Estimate Plus(double cost) => this with { Cost = Cost + cost };
}
