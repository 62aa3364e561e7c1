using XPathSql.Shredder.Decoding;

namespace XPathSql.Shredder.Sources;

/// <summary>A file, a pipe or an archive's entry, before it is known to be a document or an archive.</summary>
/// <param name="Name">The document's name, or the prefix of the names of an archive's entries.</param>
/// <param name="Open">Opens the bytes as they are stored.</param>
/// <param name="Length">The number of stored bytes, if it is known.</param>
internal sealed record InputSource(string Name, Func<RawBytes> Open, long? Length)
{
    /// <summary>The source can be opened again, at any later time.</summary>
    public bool IsRepeatable { get; init; } = true;

    /// <summary>The source streams from an archive, which cannot move to its next entry until this one is finished.</summary>
    public bool HoldsSource { get; init; }

    public bool IsInMemory { get; init; }

    public string? DiskPath { get; init; }

    public FileLocation? Folder { get; init; }

    /// <summary>The budget of the outermost archive that contains this source.</summary>
    public ArchiveBudget? Budget { get; init; }

    public CallerSource? Caller { get; init; }

    public int Depth { get; init; }

    public static InputSource OnDisk(string path, string name)
    {
        var file = DiskLocation.Of(path);
        var length = file.Stamp()?.Length is > 0 and var known ? known : (long?)null;

        // A pipe or a device has no length.
        return new(name, () => new(file.Open(), ownsStream: true), length)
        {
            IsRepeatable = length is not null,
            DiskPath = file.FullName,
            Folder = file.Parent,
        };
    }

    /// <param name="opened">The stored and unpacked bytes, for a source that is already open and cannot be reopened.</param>
    public DocumentInput ToDocument((RawBytes Stored, RawBytes Unpacked)? opened = null) =>
        new(Name, () => Length, (options, progress) => Decode(opened?.Stored ?? Open(), opened?.Unpacked, options, progress))
        {
            Folder = Folder,
            HoldsSource = HoldsSource,
            IsInMemory = IsInMemory,
            Reserve = Budget?.ForEntry(),
            Caller = Caller,
        };

    private DecodedText Decode(RawBytes stored, RawBytes? unpacked, ShredOptions options, Action<long> progress)
    {
        try
        {
            stored.Progress = progress;
            return new(unpacked ?? UnpackedBytes.Of(stored, options.Limits, Budget), options.EncodingName, options.Warn);
        }
        catch
        {
            stored.Dispose();
            throw;
        }
    }
}
