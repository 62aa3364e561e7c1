using System.Formats.Tar;

namespace XPathSql.Shredder.Sources;

/// <summary>A tar file, which can only be read from its start to its end.</summary>
internal sealed class TarSource(InputSource source, ShredLimits limits) : IArchive
{
    private const int LongestHeld = 4 << 20;
    private const int MostDtdBytes = 32 << 20;

    private readonly Lock gate = new();
    private Dictionary<string, byte[]>? dtds;

    /// <summary>The wanted files, in the order in which they are stored.</summary>
    public IEnumerable<InputSource> Entries(RawBytes bytes, Func<string, bool> isWanted, ArchiveBudget budget)
    {
        foreach (var (name, entry, content) in Files(bytes))
        {
            budget.Spend(entry.Length);
            if (!isWanted(name))
                continue;
            if (content is null)
            {
                var refusal = new InputException(
                    "It is a link or a sparse file, which is not read from an archive. Unpack the archive first."
                );
                yield return new($"{source.Name}/{name}", () => throw refusal, 0);
                continue;
            }

            var held = entry.Length <= LongestHeld ? ReadAll(content, entry.Length) : null;
            yield return new(
                $"{source.Name}/{name}",
                () => new(held is null ? content : new MemoryStream(held), ownsStream: false),
                entry.Length
            )
            {
                IsRepeatable = held is not null,
                HoldsSource = held is null,
                Folder = source.IsRepeatable ? new ArchiveLocation(this, name).Parent : null,
            };
        }
    }

    public long? LengthOf(string name) => Dtds().GetValueOrDefault(name)?.Length;

    public Stream Open(string name) => new MemoryStream(Dtds()[name]);

    private static InputException Damaged(Exception? cause) =>
        new("The tar archive is damaged or cut short. Fetch or pack it again.", cause);

    private static byte[] ReadAll(Stream content, long length)
    {
        var bytes = new byte[length];
        return content.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == length ? bytes : throw Damaged(null);
    }

    /// <summary>An entry that has no content of its own has null.</summary>
    private static IEnumerable<(string Name, TarEntry Entry, Stream? Content)> Files(RawBytes bytes)
    {
        using var reader = new TarReader(bytes, leaveOpen: true);
        while (Next(reader) is { } entry)
        {
            var name = string.Join('/', entry.Name.Split('/').Where(step => step is not ("" or ".")));
            if (entry.EntryType is TarEntryType.RegularFile or TarEntryType.V7RegularFile or TarEntryType.ContiguousFile)
                yield return (name, entry, entry.DataStream ?? Stream.Null);
            else if (entry.EntryType is TarEntryType.HardLink or TarEntryType.SymbolicLink or TarEntryType.SparseFile)
                yield return (name, entry, null);
        }

        // Only zeros follow the last entry. Reading them also verifies the checksum of any compression.
        var rest = new byte[1 << 14];
        while (bytes.Read(rest) is > 0 and var count)
        {
            if (rest.AsSpan(0, count).ContainsAnyExcept((byte)0))
                throw new InputException(
                    "The tar archive is damaged, or another follows its end. Fetch it again, or load the two apart."
                );
        }
    }

    private static TarEntry? Next(TarReader reader)
    {
        try
        {
            return reader.GetNextEntry();
        }
        catch (Exception error)
            when (InputException.IsReadFailure(error)
                || error is FormatException or OverflowException or InvalidOperationException
            )
        {
            throw Damaged(error);
        }
    }

    /// <summary>
    /// A DTD may come after its documents, so the first that is wanted takes a pass of its own through the archive.
    /// </summary>
    private Dictionary<string, byte[]> Dtds()
    {
        lock (gate)
        {
            if (dtds is not null)
                return dtds;
            dtds = [];
            try
            {
                using var stored = source.Open();
                using var bytes = UnpackedBytes.Of(stored, limits);
                var room = (long)MostDtdBytes;
                foreach (var (name, entry, content) in Files(bytes))
                {
                    if (content is not null && Dtd.DtdFiles.IsDtdName(name) && (room -= entry.Length) >= 0)
                        dtds[name] = ReadAll(content, entry.Length);
                }
            }
            catch (InputException)
            {
                // The pass for the documents will come to the same place, and report it.
            }

            return dtds;
        }
    }
}
