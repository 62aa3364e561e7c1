using System.Runtime.InteropServices;
using XPathSql.Schemas.Rows;
using XPathSql.Translator.Paths;

namespace XPathSql.Schemas.Reading;

/// <summary>The namespace declarations and the IDs of one document's elements, which have tables of their own.</summary>
internal sealed class TreeNotes
{
    private readonly Dictionary<long, List<int>> declarations = [];
    private readonly HashSet<(long Element, string Value)> ids = [];

    /// <summary>Reads the rows of the xmlns table and of the ID table that meet a condition each.</summary>
    /// <returns>A function from a document's id to its notes.</returns>
    public static async Task<Func<long, TreeNotes>> ReadAsync(
        IStoreSql sql,
        string declarations,
        string ids,
        params object?[] values
    )
    {
        Dictionary<long, TreeNotes> found = [];
        TreeNotes Of(long document) => CollectionsMarshal.GetValueRefOrAddDefault(found, document, out _) ??= new();
        await sql.QueryAsync($"SELECT doc, element, name FROM {{xmlns}} WHERE {declarations}", Declare, values)
            .ConfigureAwait(false);
        await sql.QueryAsync($"SELECT doc, element, value FROM {{id}} WHERE {ids}", Identify, values).ConfigureAwait(false);
        return Of;

        bool Identify(RowReader row) => Of(row.Long(0)).ids.Add((row.Long(1), row.GetString(2)));

        bool Declare(RowReader row)
        {
            (CollectionsMarshal.GetValueRefOrAddDefault(Of(row.Long(0)).declarations, row.Long(1), out _) ??= []).Add(row.Int(2));
            return true;
        }
    }

    public bool IsId(long element, string value) => ids.Contains((element, value));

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
