using System.IO.Compression;
using System.IO.Hashing;
using System.Text;
using XPathSql.Shredder.Decoding;

namespace XPathSql.Shredder.Sources;

/// <summary>An archive whose directory is read once, and whose entries are read at any later time, from any thread.</summary>
internal sealed class ZipSource : IArchive
{
    private readonly Lock gate = new();
    private readonly Stream file;
    private readonly Dictionary<string, ZipArchiveEntry> entries = [];

    private ZipSource(Stream file, Encoding nameEncoding)
    {
        this.file = file;
        foreach (var entry in new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true, nameEncoding).Entries)
        {
            var name = entry.FullName.Replace('\\', '/');
            if (!name.EndsWith('/') && !entries.TryAdd(name, entry))
                throw new InputException($"The archive holds two entries named '{name}'. Unpack the one you want.");
        }
    }

    /// <summary>Keeps the stream, which can be read at any place, for as long as the entries live.</summary>
    public static ZipSource Read(Stream file, ArchiveBudget budget)
    {
        try
        {
            using var closing = file as ReopeningFile;
            var archive = ReadDirectory(file);
            // No entry is read past its stated length, so the sum bounds the whole archive, overlapping entries included.
            budget.Spend(archive.entries.Values.Sum(entry => (double)(ulong)entry.Length));
            return archive;
        }
        catch (InvalidDataException error)
        {
            throw new InputException("It is not a zip archive, or it is damaged or cut short. Fetch or pack it again.", error);
        }
        catch (Exception error) when (InputException.IsReadFailure(error))
        {
            throw InputException.ReadFailure(error);
        }
    }

    /// <summary>The wanted entries, in the ordinal order of their names.</summary>
    public IEnumerable<InputSource> Members(string archiveName, IncludeFilter filter)
    {
        filter = entries.ContainsKey("META-INF/container.xml") && entries.ContainsKey("mimetype") ? filter.ForBook() : filter;
        return entries
            // OpenDocument packages hold empty settings files.
            .Where(entry => filter.Matches(entry.Key) && !(entry.Value.Length == 0 && entries.ContainsKey("mimetype")))
            .OrderBy(entry => entry.Key, StringComparer.Ordinal)
            .Select(entry => new InputSource(
                $"{archiveName}/{entry.Key}",
                () => new(Open(entry.Key), ownsStream: true) { StoredLength = entry.Value.CompressedLength },
                entry.Value.Length
            )
            {
                Folder = new ArchiveLocation(this, entry.Key).Parent,
            });
    }

    public long? LengthOf(string name) => entries.GetValueOrDefault(name)?.Length;

    public Stream Open(string name)
    {
        var entry = entries[name];
        if (entry.IsEncrypted)
            throw new InputException("The entry is encrypted. Unpack the archive with its password first.");
        lock (gate)
        {
            try
            {
                return new EntryStream(this, entry, entry.Open());
            }
            catch (Exception error) when (InputException.IsReadFailure(error))
            {
                (file as ReopeningFile)?.Dispose();
                throw error is InvalidDataException
                    ? new InputException(
                        "The entry is damaged, or packed by an unsupported method: only Deflate is read. "
                            + "Unpack the archive first.",
                        error
                    )
                    : InputException.ReadFailure(error);
            }
        }
    }

    /// <summary>Names not marked as UTF-8 are UTF-8 all the same from most tools, and code page 437 from the rest.</summary>
    private static ZipSource ReadDirectory(Stream file)
    {
        try
        {
            return new(file, new UTF8Encoding(false, throwOnInvalidBytes: true));
        }
        catch (DecoderFallbackException)
        {
            return new(file, Encodings.Find("ibm437")!);
        }
    }

    /// <summary><see cref="ZipArchive"/> is not safe across threads, and does not verify checksums.</summary>
    private sealed class EntryStream(ZipSource archive, ZipArchiveEntry entry, Stream content) : ReadOnlyStream
    {
        private readonly Crc32 checksum = new();
        private long length;

        public override int Read(Span<byte> buffer)
        {
            int count;
            lock (archive.gate)
                count = content.Read(buffer);
            checksum.Append(buffer[..count]);
            length += count;
            if (length > entry.Length || (count == 0 && checksum.GetCurrentHashAsUInt32() != entry.Crc32))
                throw new InputException("The entry is damaged: its checksum is wrong. Fetch or pack the archive again.");
            return count;
        }

        protected override void Dispose(bool disposing)
        {
            lock (archive.gate)
            {
                content.Dispose();
                (archive.file as ReopeningFile)?.Dispose();
            }

            base.Dispose(disposing);
        }
    }
}
