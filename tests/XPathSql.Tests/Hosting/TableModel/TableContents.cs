using System.Collections.Immutable;

namespace XPathSql.Tests.Hosting.TableModel;

/// <summary>The model: the documents with their records, and the identities of those on which the user has built.</summary>
internal sealed record TableContents(ImmutableList<OrderFile> Files)
{
    /// <summary>Each of these has values in the user's columns, and a row of the user's that is deleted with it.</summary>
    public ImmutableHashSet<int> Annotated { get; init; } = [];

    /// <summary>A plain foreign key refers to each of these.</summary>
    public ImmutableHashSet<int> Pinned { get; init; } = [];

    /// <summary>The key with which each record was first seen, including those that have gone.</summary>
    public ImmutableDictionary<int, string> Keys { get; init; } = ImmutableDictionary<int, string>.Empty;

    public Shape Shape { get; init; }

    /// <summary>All that documents have needed since the tables were made. It is ahead while growth is put off.</summary>
    public Shape Wanted { get; init; }

    public IEnumerable<Order> Orders => Files.SelectMany(file => file.Orders);

    public IEnumerable<Line> Lines => Orders.SelectMany(order => order.Lines);

    public OrderFile? Find(string name) => Files.Find(file => file.Name == name);

    public TableContents Without(string name) => this with { Files = Files.RemoveAll(file => file.Name == name) };

    public TableContents With(OrderFile file) => this with { Files = Without(file.Name).Files.Add(file) };

    /// <summary>Why a change to these contents must be refused, if it must.</summary>
    public Event? RefusalOf(TableContents next, bool isReplacement)
    {
        var staying = next.Orders.ToDictionary(order => order.Identity);
        if (staying.Values.DistinctBy(order => order.Id).Count() < staying.Count)
            return Event.RefusedByUniqueIndex;
        if (!Pinned.All(staying.ContainsKey))
            return Event.RefusedByForeignKey;

        // Where one line goes and another comes, nobody can tell whether it is the same line with another text.
        bool IsInDoubt(Order before) =>
            staying.TryGetValue(before.Identity, out var after)
            && after.Lines.Except(before.Lines).Any()
            && before.Lines.Except(after.Lines).Any(line => Annotated.Contains(line.Identity));
        return isReplacement && Orders.Any(IsInDoubt) ? Event.RefusedAsUnrecognisable : null;
    }
}
