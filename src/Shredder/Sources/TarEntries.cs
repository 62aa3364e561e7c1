using System.Globalization;

namespace XPathSql.Shredder.Sources;

/// <summary>A file in a tar archive. Its content can be read until the next is asked for.</summary>
/// <param name="Name">The path, with no empty or <c>.</c> steps.</param>
/// <param name="Length">The length of the content, holes included.</param>
/// <param name="Content">Null for a link, and for the rest of a file that began in another volume.</param>
internal sealed record TarFile(string Name, long Length, Stream? Content);

/// <summary>
/// Reads the V7, ustar, pax and GNU formats. <c>System.Formats.Tar</c> cannot read sparse files or labels, takes some damaged
/// headers for the end of the archive, and on .NET 8 loses the pax records that follow a value with a newline.
/// </summary>
internal sealed class TarEntries(RawBytes bytes, ArchiveBudget budget)
{
    private const int MaxExtensionLength = 16 << 20;

    private readonly byte[] block = new byte[TarHeader.Length];

    /// <summary>The pax records from the extension headers that precede the current entry.</summary>
    private readonly List<(string Key, string Value)> records = [];

    /// <summary>The bytes of the current entry that have not been read, and the padding after them.</summary>
    private long unread;
    private int padding;

    public static InputException Damaged() => new("The tar archive is damaged or cut short. Fetch or pack it again.");

    /// <summary>Null at the end of the archive.</summary>
    public TarFile? Next()
    {
        while (true)
        {
            if (!bytes.Skip(unread + padding))
                throw Damaged();
            (unread, padding) = (0, 0);
            ReadBlock();
            if (!block.AsSpan().ContainsAnyExcept((byte)0))
                break;
            if (ReadEntry() is { } file)
                return file;
        }

        // Only zeros follow the last entry. Reading them also verifies the checksum of any compression.
        if (records.Count > 0 || !bytes.SkipAll([0]))
            throw new InputException(
                "The tar archive is damaged, or another follows its end. Fetch it again, or load the two apart."
            );
        return null;
    }

    private static string Normalize(string path) => string.Join('/', path.Split('/').Where(step => step is not ("" or ".")));

    private static long Decimal(string digits) =>
        long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number >> 62 == 0
            ? number
            : throw Damaged();

    /// <summary>Null for a header that is not a file's.</summary>
    private TarFile? ReadEntry()
    {
        var header = new TarHeader(block);
        if (!header.HasRightChecksum || header.Size is not { } size)
            throw Damaged();
        var type = header.Type;
        if (type is 'x' or 'X' or 'L' or 'K')
        {
            ReadExtension(type, size);
            return null;
        }

        var path = Record("GNU.sparse.name") ?? Record("path") ?? header.Name;
        var (name, link) = (Normalize(path), Normalize(Record("linkpath") ?? header.LinkName));

        // Links, devices, folders and pipes have no content, whatever size they state.
        Begin(
            type is >= '1' and <= '6' ? 0
            : Record("size") is { } stated ? Decimal(stated)
            : size
        );
        var sparseLength = Record("GNU.sparse.realsize") ?? Record("GNU.sparse.size");
        TarFile? file = type switch
        {
            // A file that tar is given twice is stored the second time as a link to itself.
            '1' when link == name => null,
            '1' or '2' or 'M' => new(name, 0, null),
            (>= '3' and <= '6') or 'g' or 'V' or 'D' or 'N' => null,
            _ when path.EndsWith('/') => null,
            'S' => ReadGnuSparse(name),
            _ when sparseLength is not null => Sparse(name, Decimal(sparseLength), ReadPaxMap()),
            _ => new(name, unread, new Content(this)),
        };
        records.Clear();
        return file;
    }

    private void Begin(long size)
    {
        budget.Spend(size);
        (unread, padding) = (size, (int)(-size & (TarHeader.Length - 1)));
    }

    private string? Record(string key) => records.FindLast(each => each.Key == key).Value is [_, ..] value ? value : null;

    private void ReadBlock()
    {
        if (bytes.ReadAtLeast(block, block.Length, throwOnEndOfStream: false) < block.Length)
            throw Damaged();
    }

    /// <summary>A GNU long name, or pax records, each of which is <c>LENGTH KEY=VALUE</c> and a newline.</summary>
    private void ReadExtension(char type, long size)
    {
        if (size > MaxExtensionLength || records.Count > MaxExtensionLength / 16)
            throw new InputException("A header in the tar archive is longer than 16 MB, which is not read. Unpack it first.");
        Begin(size);
        Span<byte> rest = new byte[size];
        new Content(this).ReadExactly(rest);
        if (type is 'L' or 'K')
        {
            records.Add((type == 'L' ? "path" : "linkpath", TarHeader.Text(rest) is [_, ..] name ? name : throw Damaged()));
            return;
        }

        while (!rest.IsEmpty)
        {
            var space = rest.IndexOf((byte)' ');
            var length = space > 0 ? Decimal(TarHeader.Text(rest[..space])) : 0;
            var record = length > space + 1 && length <= rest.Length ? rest[(space + 1)..(int)length] : [];
            if (record is not [.., (byte)'\n'] || record.IndexOf((byte)'=') is not (>= 0 and var equals))
                throw Damaged();
            records.Add((TarHeader.Text(record[..equals]), TarHeader.Text(record[(equals + 1)..^1])));
            rest = rest[(int)length..];
        }
    }

    /// <summary>The header holds four segments of the sparse map, and each continuation block holds 21.</summary>
    private TarFile ReadGnuSparse(string name)
    {
        const int Field = 12;
        var length = TarHeader.Number(block.AsSpan(483, Field)) ?? throw Damaged();
        List<long> map = [];
        for (var (start, end) = (386, 482); ; (start, end) = (0, 504))
        {
            for (var at = start; at < end && block[at] != 0; at += Field)
                map.Add(TarHeader.Number(block.AsSpan(at, Field)) ?? throw Damaged());
            if (block[end] == 0)
                return Sparse(name, length, map);
            budget.Spend(block.Length);
            ReadBlock();
        }
    }

    /// <summary>Versions 0.0 and 0.1 keep the map in records. Version 1.0 has it in lines before the content.</summary>
    private List<long> ReadPaxMap()
    {
        if (Record("GNU.sparse.major") is null or "0")
            return
            [
                .. records
                    .Where(each => each.Key is "GNU.sparse.map" or "GNU.sparse.offset" or "GNU.sparse.numbytes")
                    .SelectMany(each => each.Value.Split(',', StringSplitOptions.RemoveEmptyEntries))
                    .Select(Decimal),
            ];
        List<long> numbers = [];
        var line = "";
        bool IsWhole() => numbers is [var segments, ..] && numbers.Count > 2 * segments;
        while (!IsWhole())
        {
            if ((unread -= block.Length) < 0 || line.Length > 20)
                throw Damaged();
            ReadBlock();
            foreach (var next in block.TakeWhile(_ => !IsWhole()))
            {
                if (next == '\n')
                    numbers.Add(Decimal(line));
                line = next == '\n' ? "" : line + (char)next;
            }
        }

        return numbers[1..];
    }

    private TarFile Sparse(string name, long length, List<long> map) =>
        new(name, length, new SparseBytes(new Content(this), unread, map, length));

    private int ReadContent(Span<byte> buffer)
    {
        if (unread == 0 || buffer.IsEmpty)
            return 0;
        var count = bytes.Read(buffer[..(int)Math.Min(buffer.Length, unread)]);
        unread -= count;
        return count > 0 ? count : throw Damaged();
    }

    private sealed class Content(TarEntries archive) : ReadOnlyStream
    {
        public override int Read(Span<byte> buffer) => archive.ReadContent(buffer);
    }
}
