using XPathSql.Shredder.Sources;
using XPathSql.Shredder.Splitting;

namespace XPathSql.Shredder;

/// <summary>
/// Turns the paths that a user names into documents. It lists lazily, and throws for no bad path: that becomes an input which
/// fails when it is shredded. An input that <see cref="DocumentInput.HoldsSource"/> must be done with before the next is asked
/// for.
/// </summary>
/// <param name="include">Globs for the files in folders and archives.</param>
/// <param name="optionsFor">The options for the input of some name.</param>
/// <param name="cancellationToken">Stops the reading.</param>
internal sealed class InputFinder(
    IReadOnlyList<string> include,
    Func<string, ShredOptions> optionsFor,
    CancellationToken cancellationToken
)
{
    /// <summary>How many archives a document may be inside.</summary>
    private const int DeepestArchive = 4;

    /// <summary>One for the process, so that a load which starts again still has the first bytes that were looked at.</summary>
    private static readonly Lazy<RawBytes> StandardInput = new(() => new(Console.OpenStandardInput(), ownsStream: false));

    private readonly IncludeFilter filter = new(include);
    private readonly ShredOptions options = optionsFor("");

    /// <summary>Nothing is read that could not be read again, or would take long to: it counts as of unknown length.</summary>
    private bool isMeasuring;

    /// <summary>With <paramref name="name"/>, that stands for the path in the documents' names.</summary>
    public IEnumerable<DocumentInput> Find(IEnumerable<string> paths, string? name = null) =>
        paths.SelectMany(path => InPath(path, name ?? NameOf(path))).SelectMany(Split);

    public IEnumerable<DocumentInput> Split(DocumentInput input) =>
        options.Splits ? FileSplitter.Split(input, optionsFor(input.Name), cancellationToken) : [input];

    /// <summary>What the documents' <see cref="DocumentInput.Length"/> add up to; null if that cannot be told cheaply.</summary>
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

    /// <summary>The inputs until a failure, which becomes the last of them.</summary>
    private static IEnumerable<DocumentInput> Guarded(string name, IEnumerable<DocumentInput> inputs)
    {
        using var each = inputs.GetEnumerator();
        for (var hasFailed = false; !hasFailed;)
        {
            DocumentInput input;
            try
            {
                if (!each.MoveNext())
                    break;
                input = each.Current;
            }
            catch (InputException error)
            {
                (input, hasFailed) = (DocumentInput.Failed(name, error), true);
            }

            yield return input;
        }
    }

    private IEnumerable<DocumentInput> InPath(string path, string name)
    {
        if (path.Length == 0 || path.Contains('\0'))
            return [DocumentInput.FromFile(path, name)];
        var inputs =
            path == "-" ? In(new(name, () => StandardInput.Value, null) { IsRepeatable = false })
            : Directory.Exists(path)
                ? new FolderWalker(path, filter)
                    .Walk()
                    .SelectMany(found =>
                        found.Error is { } error
                            ? [DocumentInput.Failed(NameOf(found.Path), error)]
                            : InMember(InputSource.OnDisk(found.Path, NameOf(found.Path)))
                    )
            : In(InputSource.OnDisk(path, name));
        return inputs.DefaultIfEmpty(
            DocumentInput.Failed(
                name,
                new InputException(
                    $"It holds no file that matches {filter}. Choose other files with {ApiName.Of("LoadOptions.Include")}."
                )
            )
        );
    }

    /// <summary>A member of a folder or archive that is named as XML is not opened twice, to look for an archive.</summary>
    private IEnumerable<DocumentInput> InMember(InputSource source) =>
        Packings.Unpacked(source.Name).EndsWith(".xml", StringComparison.OrdinalIgnoreCase) ? [source.ToDocument()] : In(source);

    private IEnumerable<DocumentInput> In(InputSource source) =>
        isMeasuring && !source.IsRepeatable ? [(source with { Length = null }).ToDocument()] : Guarded(source.Name, Look(source));

    private IEnumerable<DocumentInput> Look(InputSource source)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var stored = source.Open();
        RawBytes? owned = stored;
        try
        {
            var bytes = owned = UnpackedBytes.Of(stored, options.Limits);
            var isBareFile = source is { DiskPath: not null, IsRepeatable: true } && bytes == stored;
            var packing =
                isBareFile && source.Name.EndsWith(".zip", StringComparison.OrdinalIgnoreCase)
                    ? Packing.Zip
                    : Packings.Of(bytes.Peek(Packings.HeadLength));
            if (packing is not (Packing.Zip or Packing.Tar))
            {
                bytes.Budget = bytes == stored ? null : source.Budget;
                owned = source.IsRepeatable ? owned : null;
                yield return source.ToDocument(source.IsRepeatable ? null : (stored, bytes));
                yield break;
            }

            if (source.Depth == DeepestArchive)
                throw new InputException(
                    $"It is an archive inside {DeepestArchive} others, which is as deep as they are read. Unpack the outer ones."
                );
            var isInPlace = packing == Packing.Zip && isBareFile;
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
                        .Read(isInPlace ? new ReopeningFile(source.DiskPath!) : TemporaryFile.Copy(bytes), options.Limits, budget)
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
