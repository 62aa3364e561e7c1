using System.Runtime.InteropServices;

namespace XPathSql.Schemas.Reading;

/// <summary>The namespace declarations and the IDs of one document's elements, which have tables of their own.</summary>
internal sealed class DeclarationsAndIds
{
    private readonly Dictionary<long, List<int>> declarations = [];
    private readonly HashSet<(long Element, string Value)> ids = [];

    /// <summary>Reads the rows of the xmlns table and of the ID table that meet a condition each.</summary>
    /// <returns>A function from a document's id to its declarations and IDs.</returns>
    public static async Task<Func<long, DeclarationsAndIds>> ReadAsync(
        IStoreSql sql,
        string declarations,
        string ids,
        params object?[] values
    )
    {
        Dictionary<long, DeclarationsAndIds> found = [];
        DeclarationsAndIds Of(long document) => CollectionsMarshal.GetValueRefOrAddDefault(found, document, out _) ??= new();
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
