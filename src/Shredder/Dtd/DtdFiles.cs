using XPathSql.Shredder.Decoding;
using XPathSql.Shredder.Sources;

namespace XPathSql.Shredder.Dtd;

/// <summary>Finds and reads the files of one document's DTD. This is the only code that decides which may be read.</summary>
internal sealed class DtdFiles(ExpansionBudget budget, CancellationToken cancellationToken)
{
    private readonly Dictionary<FileLocation, DtdCursor> opened = [];

    /// <summary>Every file that was looked for, with its stamp, or null if it was missing.</summary>
    public Dictionary<FileLocation, FileStamp?> Consulted { get; } = [];

    /// <summary>The first DTD or module that could not be read.</summary>
    public string? Unavailable { get; private set; }

    public static bool IsDtdName(string path) => Path.GetExtension(path).ToLowerInvariant() is ".dtd" or ".ent" or ".mod";

    public DtdCursor OpenChosen(string path)
    {
        var file = DiskLocation.IsValidPath(path) ? DiskLocation.Of(path) : null;
        if (file is null || (Consulted[file] = file.Stamp()) is null)
            throw new InputException(
                $"The DTD '{path}' does not exist. Check the path given to {ApiName.Of("LoadOptions.DtdPath")}."
            );
        return Read(file, path);
    }

    /// <summary>Returns null for a file that is missing, or that the document may not read.</summary>
    public DtdCursor? Open(ExternalId id)
    {
        // A DTD that is named by its URL, or by a path on its author's machine, is often saved beside the document.
        var fileName = id.SystemId[(id.SystemId.AsSpan().LastIndexOfAny('/', '\\') + 1)..];
        var beside = id with { SystemId = fileName };
        if (id.Folder is not null && (Permitted(id.LocalFile()) ?? Permitted(beside.LocalFile())) is { } file)
            return Consulted[file]?.Length == 0 ? new("", null) : Read(file, Path.GetFileName(file.FullName));
        if (!XhtmlEntities.IsEntitySet(id))
            Unavailable ??= id.SystemId;
        return XhtmlEntities.IsEntitySet(id) || XhtmlEntities.IsDtd(id) ? XhtmlEntities.Open() : null;
    }

    private FileLocation? Permitted(FileLocation? file) =>
        file is not null && IsDtdName(file.FullName) && file.IsConfined && (Consulted[file] = file.Stamp()) is not null
            ? file
            : null;

    private DtdCursor Read(FileLocation file, string name)
    {
        if (!opened.TryGetValue(file, out var cursor))
            opened[file] = cursor = new(DtdCursor.NormalizeLineEnds(ReadText(file, name)), file.Parent) { File = name };
        return cursor with { };
    }

    private string ReadText(FileLocation file, string name)
    {
        try
        {
            using var bytes = new RawBytes(file.Open(), ownsStream: true);
            using var text = new DocumentText(new DecodedText(bytes, null, null), budget, cancellationToken);
            text.SkipByteOrderMarks();
            text.Buffer(int.MaxValue);
            return text.Buffered.ToString();
        }
        catch (InputException error)
        {
            throw new InputException(
                $"The DTD '{name}' cannot be used; give another with {ApiName.Of("LoadOptions.DtdPath")}. {error.Message}",
                error
            );
        }
    }
}
