namespace XPathSql.Shredder.Sources;

/// <summary>An archive whose directory is read once, and whose entries are read at any later time, from any thread.</summary>
internal sealed class ZipSource : IArchive
{
    private readonly Lock gate = new();
    private readonly Stream file;
    private readonly ShredLimits limits;
    private readonly Dictionary<string, ZipEntry> entries = [];
    private readonly List<string> unlisted;

    private ZipSource(Stream file, ShredLimits limits)
    {
        var directory = new ZipDirectory(file);
        (this.file, this.limits, unlisted) = (file, limits, directory.Unlisted);
        foreach (var entry in directory.Entries.Where(entry => !entry.Name.EndsWith('/') || entry.Start is null))
        {
            if (!entries.TryAdd(entry.Name, entry))
                throw new InputException($"The archive holds two entries named '{entry.Name}'. Unpack the one you want.");
        }
    }

    /// <summary>The stream must be seekable. The archive keeps it for as long as its entries are in use.</summary>
    public static ZipSource Read(Stream file, ShredLimits limits, ArchiveBudget budget)
    {
        try
        {
            using var closing = file as ReopeningFile;
            var archive = new ZipSource(file, limits);
            // No entry is read past its stated length, so the sum bounds the whole archive, overlapping entries included.
            budget.Spend(archive.entries.Values.Sum(entry => (double)entry.Length));
            return archive;
        }
        catch (InvalidDataException error)
        {
            throw new InputException(
                "It is not a zip archive, or it is damaged, cut short or joined to another. Fetch or pack it again.",
                error
            );
        }
        catch (Exception error) when (InputException.IsReadFailure(error))
        {
            throw InputException.ReadFailure(error);
        }
    }

    /// <summary>Copies an archive that can only be read forwards: to memory if it is small, or else to a file.</summary>
    public static Stream SeekableCopy(RawBytes bytes)
    {
        const int MaxInMemoryLength = 4 << 20;
        try
        {
            // The short peek spares a small archive the large buffer.
            var isSmall = bytes.Peek(1 << 16).Length < 1 << 16 || bytes.Peek(MaxInMemoryLength).Length < MaxInMemoryLength;
            Stream copy = isSmall ? new MemoryStream() : TemporaryFile.Create();
            bytes.CopyTo(copy);
            return copy;
        }
        catch (IOException error)
        {
            throw new InputException($"It cannot be copied to a temporary file: {error.Message}", error);
        }
    }

    /// <summary>The wanted entries in ordinal order. Damaged entries are included, as their names cannot be trusted.</summary>
    public IEnumerable<InputSource> Members(string archiveName, IncludeFilter filter, Action<string>? warn)
    {
        var isPackage = entries.ContainsKey("mimetype");
        filter = isPackage && entries.ContainsKey("META-INF/container.xml") ? filter.ForBook() : filter;

        // OpenDocument packages hold empty settings files.
        bool IsWanted(ZipEntry entry) => filter.Matches(entry.Name) && !(isPackage && entry is { Length: 0, Crc32: 0 });
        var chosen = entries.Values.Where(entry => entry.Start is null || IsWanted(entry));
        foreach (var entry in chosen.OrderBy(entry => entry.Name, StringComparer.Ordinal))
        {
            yield return new(
                $"{archiveName}/{entry.Name}",
                () => new(Open(entry.Name), ownsStream: true) { StoredLength = entry.PackedLength },
                entry.Length
            )
            {
                Folder = new ArchiveLocation(this, entry.Name).Parent,
            };
        }

        foreach (var name in unlisted.Distinct().Where(name => filter.Matches(name) && !entries.ContainsKey(name)))
            warn?.Invoke($"The archive's directory lacks the entry '{name}', so that was not loaded. It was removed, or lost.");
    }

    public long? LengthOf(string name) => entries.GetValueOrDefault(name)?.Length;

    public Stream Open(string name) =>
        entries[name] switch
        {
            { IsEncrypted: true } => throw new InputException(
                "The entry is encrypted. Unpack the archive with its password first."
            ),
            { Start: { } start } entry => new ZipEntryBytes(
                new(new PackedRange(this, start, start + entry.PackedLength), ownsStream: true),
                entry,
                limits
            ),
            _ => throw new InputException(
                "The entry is damaged: its header does not match the archive's directory. Fetch or pack the archive again."
            ),
        };

    /// <summary>The packed bytes of one entry. All the entries share the file, so each keeps its own position.</summary>
    private sealed class PackedRange(ZipSource archive, long position, long end) : ReadOnlyStream
    {
        public override int Read(Span<byte> buffer)
        {
            lock (archive.gate)
            {
                archive.file.Position = position;
                var count = archive.file.Read(buffer[..(int)Math.Min(buffer.Length, end - position)]);
                position += count;
                return count;
            }
        }

        protected override void Dispose(bool disposing)
        {
            lock (archive.gate)
                (archive.file as ReopeningFile)?.Dispose();
            base.Dispose(disposing);
        }
    }
}
