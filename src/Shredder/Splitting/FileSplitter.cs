using System.Buffers;
using System.Diagnostics.CodeAnalysis;
using System.Text;
using XPathSql.Shredder.Markup;

namespace XPathSql.Shredder.Splitting;

/// <summary>
/// Reads one file once, and gives its parts as documents named <c>FILE#1</c>, <c>FILE#2</c> and so on. It only finds where they
/// begin and end, so a part that is malformed fails by itself.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The enumerator disposes of the text.")]
internal abstract class FileSplitter(DocumentInput file, ShredOptions options, CancellationToken cancellationToken)
{
    private readonly ArrayBufferWriter<char> held = new();
    private DocumentText? text;
    private MarkupTokens? tokens;
    private InputException? failure;
    private bool isInPart;

    protected DocumentInput File => file;

    protected ShredOptions Options => options;

    protected MarkupTokens Tokens => tokens ?? throw new InvalidOperationException();

    protected Outside Outside { get; } = new();

    /// <summary>Pays for what the splitting itself adds. Its reserve is that of all the parts.</summary>
    protected ExpansionBudget Budget { get; } =
        new(options.Limits, file.Reserve ?? new(options.Limits.MaxEntityExpansion) { IsShared = true });

    protected long Parts { get; private set; }

    public static IEnumerable<DocumentInput> Split(
        DocumentInput file,
        ShredOptions options,
        CancellationToken cancellationToken
    ) =>
        options.SplitAt is { } name ? new RecordSplitter(file, name, options, cancellationToken).Run()
        : options.Concatenated ? new DocumentSplitter(file, options, cancellationToken).Run()
        : [file];

    /// <summary>Reads what comes before the tokens.</summary>
    protected abstract void Begin(DocumentText whole, FaultLocator faults, CancellationToken token);

    /// <summary>Moves to the first token of the next part; false if there is none.</summary>
    protected abstract bool FindPart();

    /// <summary>What the part that has just begun takes from the file.</summary>
    protected virtual FilePart Describe(TextPosition origin) => new(origin, null, IsFirst: Parts == 1);

    /// <summary>Writes the current token of a part, and moves to its next one; false if there is none.</summary>
    protected abstract bool Copy(IBufferWriter<char> part);

    /// <summary>Says what was left over, and throws if the file as a whole is at fault.</summary>
    protected abstract void End();

    /// <summary>A reason to refuse a part that the parser would not see.</summary>
    protected virtual string? Objection(ReadOnlySpan<char> part) => null;

    private IEnumerable<DocumentInput> Run()
    {
        var faults = new FaultLocator(file);
        try
        {
            DocumentInput? part;
            do
            {
                DocumentFault? fault = null;
                try
                {
                    part = Next(faults);
                }
                catch (InputException error)
                {
                    var placed =
                        error is { Position: null, DtdPlace: null } && tokens is not null
                            ? new(error.Message, error.InnerException) { Position = tokens.Position }
                            : error;
                    (part, fault) = (null, faults.Locate(placed, null));
                }

                if ((fault is null ? part : DocumentInput.Failed(fault)) is { } input)
                    yield return input;
            } while (part is not null);
        }
        finally
        {
            text?.Dispose();
        }
    }

    private DocumentInput? Next(FaultLocator faults)
    {
        if (text is null)
        {
            text = new(file.Open(options), options.Limits, Budget, cancellationToken);
            Begin(text, faults, cancellationToken);
            tokens = new(text);
        }

        // Whatever a load has left of a long part is passed over.
        while (isInPart)
        {
            held.ResetWrittenCount();
            CopyMore(held);
        }

        if (failure is not null)
            throw failure;
        if (!FindPart())
        {
            End();
            return null;
        }

        held.ResetWrittenCount();
        var (name, origin, source) = ($"{file.Name}#{++Parts}", Tokens.Position, text.Source);
        isInPart = true;
        while (isInPart && held.WrittenCount < FilePart.LongestHeld)
            CopyMore(held);
        if (Objection(held.WrittenSpan) is { } objection)
            return DocumentInput.Failed(new DocumentFault(name, origin.Line, origin.Column, objection));

        // UTF-8 takes half the memory while a group of parts waits.
        var start = new byte[Encoding.UTF8.GetByteCount(held.WrittenSpan)];
        Encoding.UTF8.GetBytes(held.WrittenSpan, start);
        var (rest, undecodable) = (isInPart ? this : null, source.UndecodableMessage);
        return new(name, () => start.Length, (_, progress) => new PartText(start, rest, undecodable, progress))
        {
            Folder = file.Folder,
            Part = Describe(origin),
            Reserve = Budget.Reserve,
            HoldsSource = isInPart,
        };
    }

    /// <summary>A failure of the file is kept, since a long part's parser may be the one that meets it.</summary>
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
        private long bytes = -1;

        public override long ByteCount => bytes;

        public override string? UndecodableMessage => rest?.text?.Source.UndecodableMessage ?? undecodable;

        protected override bool MakeMore()
        {
            var before = Made.WrittenCount;
            if (bytes < 0)
            {
                Made.Advance(Encoding.UTF8.GetChars(start, Made.GetSpan(start.Length)));
                progress(bytes = start.Length);
                return true;
            }

            if (rest is not { isInPart: true })
                return false;
            rest.CopyMore(Made);
            bytes += Encoding.UTF8.GetByteCount(Made.WrittenSpan[before..]);
            return true;
        }
    }
}
