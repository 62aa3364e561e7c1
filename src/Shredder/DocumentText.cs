using System.Buffers;
using System.Text;
using XPathSql.Shredder.Decoding;
using XPathSql.Shredder.Dtd;

namespace XPathSql.Shredder;

/// <summary>
/// The text that the parser reads. The prolog can be inspected and edited here before the parser starts. This class also enforces
/// the limits that the parser would notice only after spending the memory.
/// </summary>
internal sealed class DocumentText(CharacterSource source, ExpansionBudget budget, CancellationToken cancellationToken)
    : TextReader
{
    private const int BufferLength = 1 << 15;
    private const int MinReadLength = 1 << 10;

    private readonly ShredLimits limits = budget.Limits;

    // start <= approved <= end. The parser has read up to start, and may read up to approved.
    private char[] buffer = ArrayPool<char>.Shared.Rent(BufferLength);
    private int start;
    private int approved;
    private int end;
    private InputException? refusal;
    private InputException? failure;
    private bool hasSkipped;

    public CharacterSource Source => source;

    /// <summary>The text that has been read and not yet given to the parser.</summary>
    public Span<char> Buffered => buffer.AsSpan(start..end);

    /// <summary>Whether nothing follows <see cref="Buffered"/>.</summary>
    public bool IsComplete { get; private set; }

    /// <summary>The entities whose references must be paid for before the parser sees them.</summary>
    public EntityTable? CostlyEntities { get; set; }

    /// <summary>Called each time that the parser asks for more.</summary>
    public Action? BeforeRead { get; set; }

    /// <summary>The parser has asked for more than there is.</summary>
    public bool IsExhausted { get; private set; }

    /// <summary>The text given to the parser so far ends inside a tag.</summary>
    public bool IsInTag { get; private set; }

    /// <summary>The first such character in an entity reference, where the parser does not say what it refused.</summary>
    public int? FifthEditionCharacterInReference { get; private set; }

    /// <summary>Reads on until <see cref="Buffered"/> has this length, and returns whether it does.</summary>
    public bool Buffer(int length)
    {
        while (end - start < length && !IsComplete)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (failure is not null)
                throw failure;
            if (end - start > limits.MaxMarkupLength)
                throw limits.TooLong(hasSkipped ? "A text node, comment or tag" : "The prolog or DTD");
            if (buffer.Length - end < MinReadLength)
                MakeRoom();
            var count = source.Read(buffer.AsSpan(end));
            end += count;
            IsComplete = count == 0;
            budget.Earn(count);
        }

        return end - start >= length;
    }

    /// <summary>
    /// Buffers text before it is needed. A failure to decode it is kept, and thrown when the parser gets that far.
    /// </summary>
    public void ReadAhead(int length)
    {
        try
        {
            Buffer(length);
        }
        catch (InputException error) when (start < end)
        {
            failure = error;
        }
    }

    /// <summary>Consumes text, for a tokenizer that reads <see cref="Buffered"/> directly.</summary>
    public void Skip(int length) => (approved, hasSkipped) = (start += length, true);

    /// <summary>Adds a space before the last character of a text that is complete.</summary>
    public void PadLastCharacter()
    {
        if (end == buffer.Length)
            MakeRoom();
        (buffer[end - 1], buffer[end]) = (' ', buffer[end - 1]);
        end++;
    }

    public void SkipByteOrderMarks()
    {
        while (Buffer(1) && Buffered[0] == '\uFEFF')
            approved = ++start;
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    /// <summary>Fills the whole request: the parser rescans an unfinished tag after each read.</summary>
    public override int Read(Span<char> buffer)
    {
        BeforeRead?.Invoke();
        if (budget.ReadForNode > limits.MaxMarkupLength)
            throw limits.TooLong("A text node, comment or tag");
        var wanted = (int)Math.Min(buffer.Length, limits.MaxMarkupLength - budget.ReadForNode + 1);
        var total = 0;
        while (total < wanted && (start < approved || Approve()))
        {
            var count = Math.Min(wanted - total, approved - start);
            Buffered[..count].CopyTo(buffer[total..]);
            start += count;
            total += count;
        }

        budget.ReadForNode += total;
        IsExhausted = total == 0;
        if (!Ascii.IsValid(buffer[..total]))
            FifthEditionCharacterInReference ??= FifthEditionNames.FindInReferences(buffer[..total]);
        if (buffer[..total].LastIndexOfAny('<', '>') is >= 0 and var last)
            IsInTag = buffer[last] == '<';
        // A refusal is thrown only once the parser has reached it, so that the parser's position is right.
        return total == 0 && refusal is not null ? throw refusal : total;
    }

    protected override void Dispose(bool disposing)
    {
        source.Dispose();
        ReplaceBuffer([]);
        base.Dispose(disposing);
    }

    private bool Approve()
    {
        if (refusal is not null)
            return false;
        if (CostlyEntities is not { } entities)
        {
            Buffer(1);
            approved = end;
        }
        else
        {
            Buffer(entities.LongestReference + 1);
            var text = Buffered;
            // A reference that the buffer cuts in two is left for the next round.
            if (!IsComplete && text.LastIndexOf('&') is >= 0 and var last && text.Length - last < entities.LongestReference)
                text = text[..last];
            approved = start + entities.Pay(text, budget, out refusal);
        }

        return start < approved;
    }

    private void MakeRoom()
    {
        var kept = end - start;
        var target = kept > buffer.Length / 2 ? new char[buffer.Length * 2] : buffer;
        Buffered.CopyTo(target);
        if (target != buffer)
            ReplaceBuffer(target);
        (start, approved, end) = (0, approved - start, kept);
    }

    private void ReplaceBuffer(char[] replacement)
    {
        if (buffer.Length == BufferLength)
            ArrayPool<char>.Shared.Return(buffer);
        buffer = replacement;
    }
}
