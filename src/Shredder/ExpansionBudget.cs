namespace XPathSql.Shredder;

/// <summary>
/// Limits the text that entities and defaults add, in proportion to the input. Any number of small references fits, but
/// exponential or quadratic growth does not. A document earns budget by reading input. When that is spent, it draws on its file's
/// reserve.
/// </summary>
internal sealed class ExpansionBudget(ShredLimits limits, ExpansionReserve? shared = null)
{
    /// <summary>The characters that each character of input may add.</summary>
    public const int Allowance = 10;

    private double earned;
    private double spentOnNode;

    public ShredLimits Limits => limits;

    public ExpansionReserve Reserve { get; } = shared ?? new(limits.MaxEntityExpansion);

    /// <summary>The characters that the parser has read, and is holding in memory, for the current node.</summary>
    public long ReadForNode { get; set; }

    public void Earn(long charactersRead) => earned += (double)Allowance * charactersRead;

    /// <summary>However much a long document has earned, one node cannot spend more than fits in memory.</summary>
    public bool TrySpend(double characters)
    {
        var isAffordable =
            spentOnNode + characters <= Math.Max(limits.MaxTextLength, limits.MaxEntityExpansion)
            && (characters <= earned || Reserve.TryTake(characters - earned));
        if (isAffordable)
            (earned, spentOnNode) = (Math.Max(earned - characters, 0), spentOnNode + characters);
        return isAffordable;
    }

    public void Spend(double characters, string what)
    {
        if (!TrySpend(characters))
            throw Exceeded(what);
    }

    public InputException Exceeded(string what) => limits.TooMuchExpansion(what, Reserve.IsShared);

    /// <summary>The budget that will be available after reading this many more characters.</summary>
    public double AvailableAfter(long characters) => Reserve.Remaining + earned + ((double)Allowance * characters);

    public void StartNode() => (ReadForNode, spentOnNode) = (0, 0);

    /// <summary>Leaves what has not been spent to the later documents of the file.</summary>
    public void Close()
    {
        Reserve.Add(Math.Max(earned, 0));
        earned = 0;
    }
}
