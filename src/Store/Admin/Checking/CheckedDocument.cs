using System.Runtime.InteropServices;
using XPathSql.Schemas.Rows;
using XPathSql.Storage;

namespace XPathSql.Admin;

/// <summary>A document under check: its catalogue entry, what its tables hold, and what they should.</summary>
internal sealed class CheckedDocument(string name, StoredDocument entry, int height, int? proxyLevel)
{
    private readonly Dictionary<TableLayout, (RowDigest Stored, RowDigest Expected)> digests = [];

    public string Name { get; } = name;

    public StoredDocument Entry { get; } = entry;

    public int Height { get; } = height;

    public int? ProxyLevel { get; } = proxyLevel;

    public TreeNotes Notes { get; } = new();

    /// <summary>Where the schema keeps its labels, the rows that say what they mean.</summary>
    public List<long[]> Legend { get; } = [];

    public ref (RowDigest Stored, RowDigest Expected) Digests(TableLayout table) =>
        ref CollectionsMarshal.GetValueRefOrAddDefault(digests, table, out _);
}
