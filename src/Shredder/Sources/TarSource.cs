using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace XPathSql.Shredder.Sources;

/// <summary>
/// A tar file, which can only be read from its start to its end. A DTD may come after its documents, and so may a newer copy of
/// a document. So one that can be opened again is surveyed in a pass of its own.
/// </summary>
internal sealed class TarSource(InputSource source, ShredOptions options, CancellationToken cancellationToken) : IArchive
{
    private const int LongestHeld = 4 << 20;
    private const int MostDtdBytes = 32 << 20;

    private readonly Dictionary<string, byte[]> dtds = [];

    /// <summary>The wanted files, in the order in which they are stored. Of several with one name, the last counts.</summary>
    public IEnumerable<InputSource> Entries(RawBytes bytes, Func<string, bool> isWanted, ArchiveBudget budget)
    {
        // For each name, the copies that are still to come. A hash stands for the name, since there may be millions.
        var copies = source.IsRepeatable ? Survey(isWanted, budget.ForSurvey) : [];
        foreach (var file in Files(bytes, budget).Where(file => isWanted(file.Name)))
        {
            var key = Hash(file.Name);
            var later = copies[key] = copies.GetValueOrDefault(key, 1) - 1;
            if (later > 0 || (later < 0 && options is { Replaces: true, Splits: false }))
                options.Warn?.Invoke($"The archive holds '{file.Name}' more than once. The last copy counts.");
            else if (later < 0)
                yield return TooLate(file.Name);
            if (later == 0 || (later < 0 && options is { Replaces: true, Splits: false }))
                yield return SourceOf(file, budget);
        }
    }

    public long? LengthOf(string name) => dtds.GetValueOrDefault(name)?.Length;

    public Stream Open(string name) => new MemoryStream(dtds[name]);

    private static UInt128 Hash(string name) => XxHash128.HashToUInt128(MemoryMarshal.AsBytes(name.AsSpan()));

    private static InputSource Refused(string name, string cause) => new(name, () => throw new InputException(cause), 0);

    private static byte[] ReadAll(Stream content, long length)
    {
        var bytes = new byte[length];
        content.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>It fails under the archive's name: under its own, it would be skipped as a document that is stored.</summary>
    private InputSource TooLate(string name) =>
        Refused(
            source.Name,
            $"The archive holds '{name}' again, and the older copy has been read already, as it comes first. "
                + "Save the archive as a file of its own and read that, which takes the last copy."
        );

    private InputSource SourceOf(TarFile file, ArchiveBudget budget)
    {
        var name = $"{source.Name}/{file.Name}";
        if (file.Content is not { } content)
            return Refused(
                name,
                "It is a link, or the rest of a file from another volume, which is not read. Unpack the archive first."
            );
        if (content is SparseBytes)
            budget.Spend(file.Length);
        var held = file.Length <= LongestHeld ? ReadAll(content, file.Length) : null;
        return new(name, () => new(held is null ? content : new MemoryStream(held), ownsStream: false), file.Length)
        {
            IsRepeatable = held is not null,
            HoldsSource = held is null,
            Folder = source.IsRepeatable ? new ArchiveLocation(this, file.Name).Parent : null,
        };
    }

    private IEnumerable<TarFile> Files(RawBytes bytes, ArchiveBudget budget)
    {
        for (var entries = new TarEntries(bytes, budget); entries.Next() is { } file;)
        {
            cancellationToken.ThrowIfCancellationRequested();
            yield return file;
        }
    }

    /// <summary>Keeps the DTDs, and returns how many copies there are of each wanted name.</summary>
    private Dictionary<UInt128, int> Survey(Func<string, bool> isWanted, ArchiveBudget budget)
    {
        Dictionary<UInt128, int> copies = [];
        try
        {
            using var stored = source.Open();
            using var bytes = UnpackedBytes.Of(stored, options.Limits);
            var room = (long)MostDtdBytes;
            foreach (var (name, length, content) in Files(bytes, budget))
            {
                if (isWanted(name))
                    CollectionsMarshal.GetValueRefOrAddDefault(copies, Hash(name), out _)++;
                if (!Dtd.DtdFiles.IsDtdName(name))
                    continue;
                dtds.Remove(name);
                if (content is not null && length <= room)
                    room -= (dtds[name] = ReadAll(content, length)).Length;
            }
        }
        catch (InputException)
        {
            // The pass for the documents will come to the same place, and report it.
        }

        return copies;
    }
}
