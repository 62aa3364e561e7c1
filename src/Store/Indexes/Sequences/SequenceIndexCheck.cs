using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Storage;

namespace XPathSql.Indexes;

/// <summary>
/// Compares each document's sequence with its branch of the trie. Removals leave nodes that lead to no document. Those are not
/// reported, since they cannot affect a query.
/// </summary>
internal sealed class SequenceIndexCheck(StoreSql sql, SequenceIndex index)
{
    private readonly DocumentBalances balances = new();

    public async Task<List<StoreProblem>> RunAsync(string advice)
    {
        await foreach (var (document, sequence) in index.ComputeAsync(null).ConfigureAwait(false))
            balances.Expect(document, sequence.Aggregate(0, Extend));
        await sql.ScanAsync(
                "SELECT lo, hi, symbol, owner, NULL AS doc, 0 AS is_end FROM {sequence_trie} "
                    + "UNION ALL SELECT lo, NULL, NULL, NULL, doc, 1 FROM {sequence_end} ORDER BY lo, is_end",
                ReadBranches
            )
            .ConfigureAwait(false);

        var problems = await new DocumentTable(sql)
            .ProblemsOfAsync(
                balances.Mismatched(),
                $"its sequence in the sequence index does not match it; {advice}",
                $"the sequence index has a sequence of no stored document; {advice}"
            )
            .ConfigureAwait(false);

        // Nodes outside any segment are damage, since a later trie could be given their labels.
        var strays = await sql.IntegerAsync(
                $"SELECT count(*) FROM {{sequence_trie}} WHERE lo / {TrieSegment.Labels} NOT IN (SELECT id "
                    + "FROM {sequence_segment})"
            )
            .ConfigureAwait(false);
        return strays > 0 ? [.. problems, new(null, $"the sequence index has nodes of no segment; {advice}")] : problems;
    }

    private static int Extend(int digest, SequenceEntry entry) =>
        HashCode.Combine(digest, entry.Symbol >> 32, (int)entry.Symbol, entry.Back);

    /// <summary>A node is on a branch only if its range holds the branch's end, which is what a query relies on.</summary>
    private void ReadBranches(RowReader rows)
    {
        List<long> branch = [];
        Stack<(long Hi, int Digest)> open = [];
        while (rows.Read())
        {
            var lo = rows.Long(0);
            for (; open.TryPeek(out var last) && last.Hi < lo; open.Pop())
                branch.RemoveAt(branch.Count - 1);
            var (hi, digest) = open.TryPeek(out var parent) ? parent : (long.MaxValue, 0);
            if (rows.Int(5) == 1)
            {
                balances.Find(rows.Long(4), lo == 0 || (branch is [.., var end] && end == lo) ? digest : 1);
                continue;
            }

            // An owner that is not on the branch gives a distance that no sequence has.
            var back = rows.Long(3) is not 0 and var owner ? branch.Count - branch.BinarySearch(owner) : 0;
            open.Push((Math.Min(hi, rows.Long(1)), Extend(digest, new(rows.Long(2), back))));
            branch.Add(lo);
        }
    }
}
