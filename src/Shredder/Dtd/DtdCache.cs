using System.Runtime.CompilerServices;
using XPathSql.Shredder.Sources;

namespace XPathSql.Shredder.Dtd;

/// <summary>Remembers the last few DTDs, since a collection of small documents often shares one that dwarfs them.</summary>
internal sealed class DtdCache
{
    private const int Capacity = 16;
    private const int LargestKept = 2_000_000;

    /// <summary>File times are coarse: a file written this recently may change again and keep its time.</summary>
    private static readonly TimeSpan SettlingTime = TimeSpan.FromSeconds(2);

    private static readonly DtdCache Shared = new();
    private static readonly ConditionalWeakTable<IArchive, DtdCache> ByArchive = [];

    private readonly Lock gate = new();
    private readonly Dictionary<Key, DocumentType> types = [];

    /// <summary>Returns null for a document that has no DTD.</summary>
    public static DocumentType? Read(
        Prolog prolog,
        FileLocation? folder,
        ShredOptions options,
        ExpansionReserve reserve,
        CancellationToken cancellationToken
    )
    {
        if (prolog is { Doctype: null, IsHtml: false } && options.DtdPath is null)
            return null;
        var cache = folder is ArchiveLocation entry ? ByArchive.GetValue(entry.Archive, _ => new()) : Shared;
        var key = new Key(
            prolog.Doctype,
            prolog.IsHtml,
            folder,
            options.DtdPath,
            Base(options.DtdPath),
            options.Limits,
            options.Recover
        );
        if (cache.Find(key) is { } known && known.Files.All(file => file.Key.Stamp() == file.Value))
            return known;
        var type = new DtdReader(options, reserve, cancellationToken).Read(prolog, folder);
        if (IsWorthKeeping(type, prolog))
            cache.Keep(key, type);
        return type;
    }

    private static string? Base(string? dtdPath) => dtdPath is null ? null : Environment.CurrentDirectory;

    private static bool IsWorthKeeping(DocumentType type, Prolog prolog) =>
        type.Files.Values.All(stamp => stamp is not { } file || (DateTime.UtcNow - file.Written).Duration() > SettlingTime)
        && (prolog.Doctype?.Length ?? 0)
            + type.Files.Values.Sum(stamp => stamp?.Length ?? 0)
            + type.Entities.All.Concat<Declaration>(type.Attributes).Sum(declaration => (long)declaration.Markup.Length)
            < LargestKept;

    private DocumentType? Find(Key key)
    {
        lock (gate)
            return types.GetValueOrDefault(key);
    }

    private void Keep(Key key, DocumentType type)
    {
        lock (gate)
        {
            if (types.Count == Capacity)
                types.Clear();
            types[key] = type;
        }
    }

    private sealed record Key(
        string? Doctype,
        bool IsHtml,
        FileLocation? Folder,
        string? DtdPath,
        string? WorkingFolder,
        ShredLimits Limits,
        bool Recover
    );
}
