using System.Buffers;
using System.Text;
using XPathSql.Shredder.Decoding;
using XPathSql.Shredder.Dtd;

namespace XPathSql.Shredder;

/// <summary>
/// The text on its way to the parser. The prolog can be looked at and edited before the parser starts, and the limits that
/// the parser would notice too late, with the memory already spent, are enforced here.
/// </summary>
internal sealed class DocumentText(
    ICharacterSource source,
    ShredLimits limits,
    ExpansionBudget budget,
    CancellationToken cancellationToken
) : TextReader
{
    private const int BufferLength = 1 << 15;
    private const int SmallestRead = 1 << 10;

    // start <= approved <= end: the parser has had what is before start, and may have what is before approved.
    private char[] buffer = ArrayPool<char>.Shared.Rent(BufferLength);
    private int start;
    private int approved;
    private int end;
    private InputException? refusal;
    private InputException? failure;
    private bool hasSkipped;

    public ICharacterSource Source => source;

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

    /// <summary>The last tag that the parser was given has no end so far.</summary>
    public bool IsInTag { get; private set; }

    /// <summary>See <see cref="XmlNames.LaterCharacterInReference"/>. The parser does not say what it refuses there.</summary>
    public int? LaterCharacterInReference { get; private set; }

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
            if (buffer.Length - end < SmallestRead)
                MakeRoom();
            var count = source.Read(buffer.AsSpan(end));
            end += count;
            IsComplete = count == 0;
            budget.Earn(count);
        }

        return end - start >= length;
    }

    /// <summary>Buffers text that is not needed yet, so a failure waits until it is.</summary>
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

    /// <summary>For a reader that takes <see cref="Buffered"/> itself.</summary>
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
            LaterCharacterInReference ??= XmlNames.LaterCharacterInReference(buffer[..total]);
        if (buffer[..total].LastIndexOfAny('<', '>') is >= 0 and var last)
            IsInTag = buffer[last] == '<';
        // A refusal waits until the parser has come up to it, and so knows the place.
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
            approved = start + entities.Pay(text, budget, limits, out refusal);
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
