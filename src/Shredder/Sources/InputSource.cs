using XPathSql.Shredder.Decoding;

namespace XPathSql.Shredder.Sources;

/// <summary>A file, a pipe or an archive's entry, before it is known to be a document or an archive.</summary>
/// <param name="Name">What its document is called, or the names of its entries begin with.</param>
/// <param name="Open">Gives its bytes as they are stored.</param>
/// <param name="Length">Their number, if that is known.</param>
internal sealed record InputSource(string Name, Func<RawBytes> Open, long? Length)
{
    /// <summary>It can be opened again, at any later time.</summary>
    public bool IsRepeatable { get; init; } = true;

    /// <summary>It is a stretch of an archive that is being read, which cannot go on until it is done with.</summary>
    public bool HoldsSource { get; init; }

    public bool IsInMemory { get; init; }

    public string? DiskPath { get; init; }

    public FileLocation? Folder { get; init; }

    /// <summary>That of the outermost archive around it.</summary>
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

    /// <param name="opened">Its stored and its unpacked bytes, if it has been opened and cannot be again.</param>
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
