using System.Collections.Concurrent;
using XPathSql.Translator.Binding;

namespace XPathSql.Translator.Paths;

internal sealed record StoredName(int Id, NodeKind Kind, string Uri, string LocalName, string Prefix)
{
    public string Qualified { get; } = Prefix.Length == 0 ? LocalName : $"{Prefix}:{LocalName}";

    public bool Passes(NodeTest test) =>
        test.Kinds.Meets(Kind.AsSet()) && (test.LocalName ?? LocalName) == LocalName && (test.Uri ?? Uri) == Uri;
}

internal sealed record StoredPath(int Id, int Parent, int Name, long Nodes, PathMarks Marks);

/// <summary>A store's names and paths as they were at one generation.</summary>
internal sealed class CatalogSnapshot
{
    private readonly Dictionary<int, StoredName> _names = [];
    private readonly Dictionary<int, StoredName> _namesByPath = [];
    private readonly IReadOnlyList<StoredPath> _paths;
    private readonly ILookup<string, StoredName> _namesByLocalName;
    private readonly Lazy<PathSummary> _summary;

    public CatalogSnapshot(long generation, IReadOnlyList<StoredName> names, IReadOnlyList<StoredPath> paths)
    {
        (Generation, _paths) = (generation, paths);
        foreach (var name in names)
        {
            _names.Add(name.Id, name);
            HasDeclarations |= name is { Kind: NodeKind.Namespace, LocalName: not "xml" };
        }

        foreach (var path in paths)
        {
            _namesByPath.Add(path.Id, _names[path.Name]);
            Documents = path.Id == 0 ? path.Nodes : Documents;
            Nodes += path.Nodes;
        }

        _namesByLocalName = names.ToLookup(name => name.LocalName);
        _summary = new(() => new PathSummary(paths, _names));
    }

    public long Generation { get; }

    /// <summary>Like every count here, this may be off by a factor of two. Counts only choose between plans.</summary>
    public long Documents { get; }

    public long Nodes { get; }

    public int PathCount => _namesByPath.Count;

    public bool HasDeclarations { get; }

    public PathSummary Summary => _summary.Value;

    /// <summary>Samples of values by path id. Each is read when a plan first wants it.</summary>
    public ConcurrentDictionary<int, ValueSample> Samples { get; } = [];

    /// <summary>Some entries of the text index, once a plan has wanted them.</summary>
    public IReadOnlyList<string>? TextSample { get; set; }

    /// <summary>The order of the sequence index, if the store has one.</summary>
    public SequenceOrder? Sequences { get; init; }

    public IEnumerable<StoredName> NamesInUse => _namesByPath.Values.DistinctBy(name => name.Id);

    private Dictionary<int, StoredPath> PathsById => field ??= _paths.ToDictionary(path => path.Id);

    private Dictionary<int, int> AttributeCounts =>
        field ??= _paths.Where(path => _names[path.Name].Kind == NodeKind.Attribute).CountBy(path => path.Parent).ToDictionary();

    /// <summary>A path, and those above it up to the document node's.</summary>
    public IEnumerable<StoredPath> Lineage(int path)
    {
        for (; path != 0; path = PathsById[path].Parent)
            yield return PathsById[path];
        yield return PathsById[0];
    }

    /// <summary>The most attributes that an element on the path can have.</summary>
    public int AttributePaths(int path) => AttributeCounts.GetValueOrDefault(path);

    public StoredName Name(int id) => _names[id];

    public StoredName NameOfPath(int path) => _namesByPath[path];

    public IEnumerable<StoredName> Matching(NodeTest test) =>
        (test.LocalName is { } local ? _namesByLocalName[local] : _names.Values).Where(name => name.Passes(test));
}
