using System.Runtime.InteropServices;
using XPathSql.Schemas.Rows;
using XPathSql.Translator.Paths;

namespace XPathSql.Storage;

/// <summary>What the store's other tables say of one document's elements.</summary>
internal sealed class TreeNotes
{
    private readonly Dictionary<long, List<int>> declarations = [];

    public HashSet<(long Element, string Value)> Ids { get; } = [];

    /// <summary>Notes a row of the xmlns table, and returns its name.</summary>
    public int Declare(long element, int name)
    {
        (CollectionsMarshal.GetValueRefOrAddDefault(declarations, element, out _) ??= []).Add(name);
        return name;
    }

    public IReadOnlyList<int> DeclarationsOf(long element) => declarations.GetValueOrDefault(element) ?? [];
}

/// <summary>A store's names, by their ids and by those of their paths. Null is for an id that the store lacks.</summary>
internal interface IStoredNames
{
    CatalogName? Name(int id);

    CatalogName? NameOnPath(int id);
}

internal sealed class SnapshotNames(CatalogSnapshot snapshot) : IStoredNames
{
    public CatalogName? Name(int id) => CatalogName.Of(snapshot.Name(id));

    public CatalogName? NameOnPath(int id) => CatalogName.Of(snapshot.NameOfPath(id));
}
