using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using XPathSql.Shredder.Sources;

namespace XPathSql.Shredder.Dtd;

/// <summary>Caches a few DTDs, since many small documents often share a DTD that is far larger than they are.</summary>
internal static class DtdCache
{
    private const int Capacity = 16;
    private const int MaxCachedLength = 2_000_000;

    /// <summary>File times are coarse: a file written this recently may change again and keep its time.</summary>
    private static readonly TimeSpan SettlingTime = TimeSpan.FromSeconds(2);

    private static readonly ConcurrentDictionary<ITuple, DocumentType> Shared = [];
    private static readonly ConditionalWeakTable<IArchive, ConcurrentDictionary<ITuple, DocumentType>> ByArchive = [];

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
        var cache = folder is ArchiveLocation entry ? ByArchive.GetValue(entry.Archive, _ => []) : Shared;
        var workingFolder = options.DtdPath is null ? null : Environment.CurrentDirectory;
        ITuple key = (prolog.Doctype, prolog.IsHtml, folder, options.DtdPath, workingFolder, options.Limits, options.Recover);
        if (cache.TryGetValue(key, out var known) && known.Files.All(file => file.Key.Stamp() == file.Value))
            return known;
        var type = new DtdReader(options, reserve, cancellationToken).Read(prolog, folder);
        if (!IsWorthKeeping(type, prolog))
            return type;
        if (cache.Count >= Capacity)
            cache.Clear();
        return cache[key] = type;
    }

    private static bool IsWorthKeeping(DocumentType type, Prolog prolog) =>
        type.Files.Values.All(stamp => stamp is not { } file || (DateTime.UtcNow - file.Written).Duration() > SettlingTime)
        && (prolog.Doctype?.Length ?? 0)
            + type.Files.Values.Sum(stamp => stamp?.Length ?? 0)
            + type.Entities.All.Concat<Declaration>(type.Attributes).Sum(declaration => (long)declaration.Markup.Length)
            < MaxCachedLength;
}
