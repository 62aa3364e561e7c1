using System.Buffers;
using System.Text;
using XPathSql.Shredder.Decoding;
using XPathSql.Shredder.Markup;

namespace XPathSql.Shredder.Splitting;

/// <summary>
/// Reads one file once, and gives its parts as documents named <c>FILE#1</c>, <c>FILE#2</c> and so on. It only finds where they
/// begin and end, so a part that is malformed fails by itself.
/// </summary>
internal abstract class FileSplitter(DocumentInput file, ShredOptions options)
{
    private readonly ArrayBufferWriter<char> held = new();
    private MarkupTokens? tokens;
    private InputException? failure;
    private bool isInPart;

    protected DocumentInput File => file;

    protected ShredOptions Options => options;

    protected CharacterSource? Source { get; private set; }

    protected FaultLocator Faults { get; } = new(file);

    protected MarkupTokens Tokens => tokens ?? throw new InvalidOperationException();

    protected SkippedContent Skipped { get; } = new();

    /// <summary>Pays for the text that splitting adds. All the parts share its reserve.</summary>
    protected ExpansionBudget Budget { get; } =
        new(options.Limits, file.Reserve ?? new(options.Limits.MaxEntityExpansion) { IsShared = true });

    protected long Parts { get; private set; }

    /// <summary>Splits at <see cref="ShredOptions.SplitAt"/> if that is set, and otherwise into concatenated documents.</summary>
    public static IEnumerable<DocumentInput> Split(DocumentInput file, ShredOptions options, CancellationToken cancellationToken)
    {
        FileSplitter splitter = options.SplitAt is { } name
            ? new RecordSplitter(file, name, options)
            : new DocumentSplitter(file, options);
        return DocumentInput.UntilFailure(splitter.ReadParts(cancellationToken), splitter.Failed);
    }

    /// <summary>Reads what comes before the tokens.</summary>
    protected virtual void Begin(DocumentText whole, CancellationToken cancellationToken) { }

    /// <summary>Moves to the first token of the next part; false if there is none.</summary>
    protected abstract bool FindPart();

    /// <summary>What the current part inherits from the file.</summary>
    protected virtual FilePart Describe(TextPosition origin) => new(origin, null, IsFirst: Parts == 1);

    /// <summary>Writes the current token of a part, and moves to its next one; false if there is none.</summary>
    protected abstract bool Copy(IBufferWriter<char> part);

    /// <summary>Warns about skipped content, and throws if the file as a whole is at fault.</summary>
    protected abstract void End();

    /// <summary>A fault in the part that the parser could not detect.</summary>
    protected virtual string? ReasonToRefuse(ReadOnlySpan<char> part) => null;

    private IEnumerable<DocumentInput> ReadParts(CancellationToken cancellationToken)
    {
        using var text = new DocumentText(Source = file.Open(options), Budget, cancellationToken);
        Begin(text, cancellationToken);
        tokens = new(text);
        while (FindPart())
        {
            yield return ReadPart();

            // The load may not have read a long part to its end.
            while (isInPart)
            {
                held.ResetWrittenCount();
                CopyMore(held);
            }

            if (failure is not null)
                throw failure;
        }

        End();
    }

    private DocumentInput Failed(InputException error)
    {
        var placed = error is { Position: null, DtdPlace: null } && tokens is not null ? error.At(tokens.Position) : error;
        return DocumentInput.Failed(file.Name, Faults.Locate(placed, null));
    }

    private DocumentInput ReadPart()
    {
        held.ResetWrittenCount();
        var (name, origin) = ($"{file.Name}#{++Parts}", Tokens.Position);
        isInPart = true;
        while (isInPart && held.WrittenCount < FilePart.MaxBufferedLength)
            CopyMore(held);
        if (ReasonToRefuse(held.WrittenSpan) is { } reason)
            return DocumentInput.Failed(name, new DocumentFault(name, origin.Line, origin.Column, reason));

        // UTF-8 takes half the memory while a group of parts waits.
        var start = new byte[Encoding.UTF8.GetByteCount(held.WrittenSpan)];
        Encoding.UTF8.GetBytes(held.WrittenSpan, start);
        var (rest, undecodable) = (isInPart ? this : null, Source?.UndecodableMessage);
        return new(name, () => start.Length, (_, progress) => new PartText(start, rest, undecodable, progress))
        {
            Folder = file.Folder,
            Part = Describe(origin),
            Reserve = Budget.Reserve,
            HoldsSource = isInPart,
        };
    }

    /// <summary>The parser of a long part may meet a failure first. It is kept so that the file fails too.</summary>
    private void CopyMore(IBufferWriter<char> part)
    {
        try
        {
            isInPart = Copy(part);
        }
        catch (InputException error)
        {
            (isInPart, failure) = (false, error);
            throw;
        }
    }

    private sealed class PartText(byte[] start, FileSplitter? rest, string? undecodable, Action<long> progress) : TokenText
    {
        private bool hasStarted;

        public override string? UndecodableMessage => rest?.Source?.UndecodableMessage ?? undecodable;

        protected override bool WriteMore()
        {
            var before = Output.WrittenCount;
            if (!hasStarted)
            {
                hasStarted = true;
                Output.Advance(Encoding.UTF8.GetChars(start, Output.GetSpan(start.Length)));
                progress(ByteCount = start.Length);
                return true;
            }

            if (rest is not { isInPart: true })
                return false;
            rest.CopyMore(Output);
            ByteCount += Encoding.UTF8.GetByteCount(Output.WrittenSpan[before..]);
            return true;
        }
    }
}
