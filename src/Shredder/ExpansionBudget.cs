namespace XPathSql.Shredder;

/// <summary>
/// Keeps what entities and defaults add in proportion to the input, so that any number of small references fits, and
/// exponential or quadratic growth does not.
/// </summary>
internal sealed class ExpansionBudget(ShredLimits limits)
{
    /// <summary>The characters that each character of input may add.</summary>
    public const int Allowance = 10;

    private double remaining = limits.MaxEntityExpansion;
    private double spentOnNode;

    /// <summary>Characters given to the parser since it last finished a node, all of which it is holding.</summary>
    public long ReadForNode { get; set; }

    public void Earn(long charactersRead) => remaining += (double)Allowance * charactersRead;

    /// <summary>However much a long document has earned, one node cannot spend more than fits in memory.</summary>
    public bool TrySpend(double characters)
    {
        remaining -= characters;
        spentOnNode += characters;
        return remaining >= 0 && spentOnNode <= Math.Max(limits.MaxTextLength, limits.MaxEntityExpansion);
    }

    public void Spend(double characters, string what)
    {
        if (!TrySpend(characters))
            throw limits.TooMuchExpansion(what);
    }

    public void StartNode() => (ReadForNode, spentOnNode) = (0, 0);
}
