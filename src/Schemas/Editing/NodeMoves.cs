namespace XPathSql.Schemas.Editing;

/// <summary>Maps the old ids of a changed document's nodes to their new ids.</summary>
/// <param name="oldLast">The highest id that the document had.</param>
internal sealed class NodeMoves(long oldLast)
{
    private readonly List<Move> moves = [];
    private List<Move>? byOldId;

    /// <summary>The highest id that the document has now.</summary>
    public long Last { get; set; }

    /// <summary>What to add to a node's new number to get its id.</summary>
    public long FirstId { get; set; }

    /// <summary>The id for each new number, in a schema that leaves gaps between its ids.</summary>
    public List<long>? Ids { get; set; }

    /// <summary>Records a node, or a run of nodes, that survives the change. Call it in the order of the new numbers.</summary>
    public void Add(long oldId, long number, long count = 1)
    {
        if (moves is [.., var last] && (last.Old + last.Count, last.New + last.Count) == (oldId, number))
            moves[^1] = last with { Count = last.Count + count };
        else
            moves.Add(new(oldId, number, count));
    }

    /// <summary>Null for a node that is gone.</summary>
    public long? NewIdOf(long oldId)
    {
        byOldId ??= [.. moves.OrderBy(move => move.Old)];
        var index = LastAtOrBefore(byOldId, oldId, move => move.Old);

        // After an edit in place, the first run covers all the old ids. So it is the fallback for a node that did not move.
        var number = index < 0 ? null : byOldId[index].NumberOf(oldId) ?? byOldId[0].NumberOf(oldId);
        return number is { } found ? Ids?[(int)found] ?? FirstId + found : null;
    }

    /// <summary>
    /// The document's keys after the change. A surviving node keeps its key. Every other id gets a key that the document has
    /// never used. That includes the ids after the last one, which later insertions in place will take.
    /// </summary>
    /// <param name="document">The document's id.</param>
    /// <param name="before">Its rows in the key table, in order.</param>
    public List<KeyRun> KeysAfter(long document, List<KeyRun> before)
    {
        List<KeyRun> runs = [];
        void Append(long first, long end, NodeKey key)
        {
            KeyRun run = new(document, first, end, key.Origin, key.Number - first);
            if (runs is [.., var previous] && (previous.Origin, previous.Shift) == (run.Origin, run.Shift))
                runs[^1] = previous with { Last = end };
            else
                runs.Add(run);
        }

        // Gives the next nodes consecutive keys, from the one given.
        var number = 0L;
        void Give(long count, NodeKey key)
        {
            if (Ids is null && count > 0)
                Append(FirstId + number, FirstId + number + count - 1, key);
            for (var index = 0; Ids is not null && index < count; index++)
                Append(Ids[(int)number + index], Ids[(int)number + index], key with { Number = key.Number + index });
            number += count;
        }

        var unused = oldLast + 1 + RunAt(oldLast + 1).Shift;
        void GiveUnused(long upTo)
        {
            var count = upTo - number;
            Give(count, new(document, unused));
            unused += count;
        }

        foreach (var move in moves)
        {
            GiveUnused(move.New);
            for (var id = move.Old; id < move.Old + move.Count; id = move.Old + (number - move.New))
            {
                var run = RunAt(id);
                Give(Math.Min(run.Last, move.Old + move.Count - 1) - id + 1, new(run.Origin, id + run.Shift));
            }
        }
        GiveUnused(Ids?.Count ?? Last - FirstId + 1);
        Append(Last + 1, long.MaxValue, new(document, unused));
        return runs;

        // The run of old keys that contains an id.
        KeyRun RunAt(long id)
        {
            var index = LastAtOrBefore(before, id, run => run.First);
            return index >= 0 && before[index].Last >= id
                ? before[index]
                : new(document, id, index + 1 < before.Count ? before[index + 1].First - 1 : long.MaxValue, document, 0);
        }
    }

    /// <summary>The index of the last item that starts at or before an id, or -1.</summary>
    private static int LastAtOrBefore<T>(List<T> sorted, long id, Func<T, long> start)
    {
        var (low, high) = (0, sorted.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = start(sorted[middle]) <= id ? (middle + 1, high) : (low, middle);
        }
        return low - 1;
    }

    private readonly record struct Move(long Old, long New, long Count)
    {
        public long? NumberOf(long oldId) => oldId < Old + Count ? New + (oldId - Old) : null;
    }
}
