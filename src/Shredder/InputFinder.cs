using XPathSql.Shredder.Sources;
using XPathSql.Shredder.Splitting;

namespace XPathSql.Shredder;

/// <summary>
/// Lists the documents in the paths that a user names, lazily. A bad path does not throw: it becomes an input that fails when it
/// is shredded. An input that <see cref="DocumentInput.HoldsSource"/> must be released before the next is listed.
/// </summary>
/// <param name="include">Globs for the files in folders and archives.</param>
/// <param name="optionsFor">Gives the options for the input with a given name.</param>
/// <param name="cancellationToken">Stops the reading.</param>
internal sealed class InputFinder(
    IReadOnlyList<string> include,
    Func<string, ShredOptions> optionsFor,
    CancellationToken cancellationToken
)
{
    /// <summary>How many archives a document may be inside.</summary>
    private const int MaxArchiveDepth = 4;

    /// <summary>Shared by the process, so that a restarted load still has the bytes that were peeked at.</summary>
    private static readonly Lazy<RawBytes> StandardInput = new(() => new(Console.OpenStandardInput(), ownsStream: false));

    private readonly IncludeFilter filter = new(include);
    private readonly ShredOptions options = optionsFor("");

    /// <summary>While measuring, an input that is slow to list or can be read only once is given an unknown length.</summary>
    private bool isMeasuring;

    /// <summary>If <paramref name="name"/> is given, it replaces the path in the documents' names.</summary>
    public IEnumerable<DocumentInput> Find(IEnumerable<string> paths, string? name = null) =>
        paths.SelectMany(path => InPath(path, name ?? NameOf(path))).SelectMany(Split);

    public IEnumerable<DocumentInput> Split(DocumentInput input) =>
        options.Splits ? FileSplitter.Split(input, optionsFor(input.Name), cancellationToken) : [input];

    /// <summary>The sum of the documents' <see cref="DocumentInput.Length"/>, or null if that is not cheap to find.</summary>
    public long? Measure(IEnumerable<string> paths)
    {
        long? total = options.Splits ? null : 0;
        isMeasuring = true;
        using (var inputs = Find(paths).GetEnumerator())
        {
            while (total is not null && inputs.MoveNext())
                total += inputs.Current.Length;
        }

        isMeasuring = false;
        return total;
    }

    private static string NameOf(string path) => path.Replace(Path.DirectorySeparatorChar, '/');

    private IEnumerable<DocumentInput> InPath(string path, string name)
    {
        if (!DiskLocation.IsValidPath(path))
            return [DocumentInput.FromFile(path, name)];
        var inputs =
            path == "-" ? InSource(new(name, () => StandardInput.Value, null) { IsRepeatable = false })
            : Directory.Exists(path) ? new FolderWalker(path, filter).Walk().SelectMany(InFolderEntry)
            : InSource(InputSource.OnDisk(path, name));
        var noMatch = $"It holds no file that matches {filter}. Choose other files with {ApiName.Of("LoadOptions.Include")}.";
        return inputs.DefaultIfEmpty(DocumentInput.Failed(name, new InputException(noMatch)));
    }

    private IEnumerable<DocumentInput> InFolderEntry((string Path, InputException? Error) entry) =>
        entry.Error is { } error
            ? [DocumentInput.Failed(NameOf(entry.Path), error)]
            : InMember(InputSource.OnDisk(entry.Path, NameOf(entry.Path)));

    /// <summary>A member whose name ends in .xml is taken to be a document, which saves opening it twice.</summary>
    private IEnumerable<DocumentInput> InMember(InputSource source) =>
        Packings.Unpacked(source.Name).EndsWith(".xml", StringComparison.OrdinalIgnoreCase)
            ? [source.ToDocument()]
            : InSource(source);

    private IEnumerable<DocumentInput> InSource(InputSource source) =>
        isMeasuring && !source.IsRepeatable
            ? [(source with { Length = null }).ToDocument()]
            : DocumentInput.UntilFailure(Unpack(source), error => DocumentInput.Failed(source.Name, error));

    private IEnumerable<DocumentInput> Unpack(InputSource source)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var stored = source.Open();
        RawBytes? owned = stored;
        try
        {
            var bytes = owned = UnpackedBytes.Of(stored, options.Limits);
            var isPlainFile = source is { DiskPath: not null, IsRepeatable: true } && bytes == stored;
            var packing =
                isPlainFile && source.Name.EndsWith(".zip", StringComparison.OrdinalIgnoreCase)
                    ? Packing.Zip
                    : Packings.Of(bytes.Peek(Packings.HeadLength));
            if (packing is not (Packing.Zip or Packing.Tar))
            {
                bytes.Budget = bytes == stored ? null : source.Budget;
                owned = source.IsRepeatable ? owned : null;
                yield return source.ToDocument(source.IsRepeatable ? null : (stored, bytes));
                yield break;
            }

            if (source.Depth == MaxArchiveDepth)
                throw new InputException(
                    $"It is an archive inside {MaxArchiveDepth} others, which is as deep as they are read. Unpack the outer ones."
                );
            var isInPlace = packing == Packing.Zip && isPlainFile;
            if (isMeasuring && !isInPlace)
            {
                yield return (source with { Length = null }).ToDocument();
                yield break;
            }

            var budget = source.Budget ?? new(options.Limits, () => source.Length ?? stored.Count);
            var entries =
                packing == Packing.Tar
                    ? new TarSource(source, optionsFor(source.Name), cancellationToken).Entries(bytes, filter.Matches, budget)
                    : ZipSource
                        .Read(
                            isInPlace ? new ReopeningFile(source.DiskPath!) : ZipSource.SeekableCopy(bytes),
                            options.Limits,
                            budget
                        )
                        .Members(source.Name, filter, isMeasuring ? null : optionsFor(source.Name).Warn);
            foreach (var input in entries.SelectMany(entry => InMember(entry with { Budget = budget, Depth = source.Depth + 1 })))
                yield return input;
        }
        finally
        {
            owned?.Dispose();
        }
    }
}
