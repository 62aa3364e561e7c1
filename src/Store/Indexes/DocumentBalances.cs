using System.Runtime.InteropServices;

namespace XPathSql.Indexes;

/// <summary>For each document, the sum of the hashes that an index should hold, minus the sum that it does hold.</summary>
internal sealed class DocumentBalances
{
    private readonly Dictionary<long, long> balances = [];

    /// <summary>The ids of the documents whose two sums differ.</summary>
    public List<long> Mismatched() => [.. balances.Where(pair => pair.Value != 0).Select(pair => pair.Key)];

    public void Expect(long document, int hash) => Weigh(document, hash, 1);

    public void Find(long document, int hash) => Weigh(document, hash, -1);

    /// <summary>The upper 32 bits count the entries, so that an entry whose hash is 0 is noticed too.</summary>
    private void Weigh(long document, int hash, int sign) =>
        CollectionsMarshal.GetValueRefOrAddDefault(balances, document, out _) += sign * ((1L << 32) + hash);
}
