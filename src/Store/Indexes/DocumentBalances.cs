using System.Runtime.InteropServices;

namespace XPathSql.Indexes;

/// <summary>For each document, the hashes of what an index should hold, less those of what it does hold.</summary>
internal sealed class DocumentBalances
{
    private readonly Dictionary<long, long> balances = [];

    /// <summary>The ids of the documents for which the two differ.</summary>
    public List<long> Mismatched() => [.. balances.Where(pair => pair.Value != 0).Select(pair => pair.Key)];

    public void Expect(long document, int hash) => Weigh(document, hash, 1);

    public void Find(long document, int hash) => Weigh(document, hash, -1);

    /// <summary>The upper half counts, so that a hash of 0 weighs something too.</summary>
    private void Weigh(long document, int hash, int sign) =>
        CollectionsMarshal.GetValueRefOrAddDefault(balances, document, out _) += sign * ((1L << 32) + hash);
}
