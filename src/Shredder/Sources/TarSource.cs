using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace XPathSql.Shredder.Sources;

/// <summary>
/// A tar file, which can only be read from start to end. A DTD may come after its documents, and so may a newer copy of a
/// document. An archive that can be reopened is therefore prescanned for both.
/// </summary>
internal sealed class TarSource(InputSource source, ShredOptions options, CancellationToken cancellationToken) : IArchive
{
    private const int MaxInMemoryLength = 4 << 20;
    private const int MaxDtdBytes = 32 << 20;

    private readonly Dictionary<string, byte[]> dtds = [];

    /// <summary>The wanted files, in the order in which they are stored. Of several with one name, the last counts.</summary>
    public IEnumerable<InputSource> Entries(RawBytes bytes, Func<string, bool> isWanted, ArchiveBudget budget)
    {
        // For each name, the copies that are still to come. A hash stands for the name, since there may be millions.
        var copies = source.IsRepeatable ? Prescan(isWanted, budget.ForPrescan) : [];
        foreach (var file in Files(bytes, budget).Where(file => isWanted(file.Name)))
        {
            var key = Hash(file.Name);
            var later = copies[key] = copies.GetValueOrDefault(key, 1) - 1;
            var replaces = later < 0 && options is { Replaces: true, Splits: false };
            if (later > 0 || replaces)
                options.Warn?.Invoke($"The archive holds '{file.Name}' more than once. The last copy counts.");
            if (later == 0 || replaces)
                yield return SourceOf(file, budget);
            else if (later < 0)
                yield return RefusedLateCopy(file.Name);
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

    /// <summary>The failure has the archive's name. Under the entry's name it would be skipped as already stored.</summary>
    private InputSource RefusedLateCopy(string name) =>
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
        var held = file.Length <= MaxInMemoryLength ? ReadAll(content, file.Length) : null;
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
    private Dictionary<UInt128, int> Prescan(Func<string, bool> isWanted, ArchiveBudget budget)
    {
        Dictionary<UInt128, int> copies = [];
        try
        {
            using var stored = source.Open();
            using var bytes = UnpackedBytes.Of(stored, options.Limits);
            var room = (long)MaxDtdBytes;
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
