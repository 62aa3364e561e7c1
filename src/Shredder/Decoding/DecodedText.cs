using System.Buffers;
using System.Text;
using XPathSql.Shredder.Sources;

namespace XPathSql.Shredder.Decoding;

/// <summary>Decodes a stream, which it owns. No byte is ever replaced by a character that XML allows.</summary>
internal sealed class DecodedText : ICharacterSource
{
    private const int BufferLength = 1 << 15;

    private readonly Stream stream;
    private readonly EncodingChoice choice;
    private readonly Decoder decoder;
    private readonly LegacyEncodingCheck? legacyCheck;
    private byte[] bytes = ArrayPool<byte>.Shared.Rent(BufferLength);
    private int start;
    private int end;
    private bool ended;
    private InputException? failure;

    public DecodedText(Stream stream, string? encodingName, Action<string>? warn)
    {
        this.stream = stream;
        Fill();
        choice = EncodingChoice.Make(bytes.AsSpan(0, end), encodingName);
        decoder = Encodings.DecoderFor(choice.Encoding);
        if (choice.Evidence == EncodingEvidence.FirstBytes && choice.OverridesDeclaration)
        {
            warn?.Invoke(
                $"The file declares the encoding {choice.DeclaredName}, but its first bytes mark it as "
                    + $"{choice.Encoding.WebName}, and it was read as that. Correct the declaration."
            );
        }

        legacyCheck = choice.Encoding.IsLegacy() ? new(choice, warn) : null;
        legacyCheck?.InspectBytes(bytes.AsSpan(0, end), ended);
    }

    public EncodingChoice Choice => choice;

    public long ByteCount { get; private set; }

    public string? UndecodableMessage { get; private set; }

    public int Read(Span<char> buffer)
    {
        while (true)
        {
            if (start == end && !ended)
            {
                Fill();
                legacyCheck?.InspectBytes(bytes.AsSpan(0, end), ended);
            }

            // Only what the decoder still holds after the last byte is an unfinished character.
            var isPastEnd = ended && start == end;
            decoder.Convert(bytes.AsSpan(start..end), buffer, flush: isPastEnd, out var used, out var count, out _);
            start += used;
            legacyCheck?.InspectCharacters(buffer[..count]);
            if (buffer[..count].Contains(Encodings.Undecodable))
                UndecodableMessage ??= isPastEnd ? FaultWording.CutInCharacter : choice.UndecodableMessage;
            if (count > 0 || isPastEnd)
                return count;
        }
    }

    public void Dispose()
    {
        stream.Dispose();
        if (bytes.Length > 0)
            ArrayPool<byte>.Shared.Return(bytes);
        bytes = [];
    }

    private void Fill()
    {
        if (failure is not null)
            throw failure;
        (start, end) = (0, stream.Fill(bytes, ref failure));
        ended = end < bytes.Length && failure is null;
        ByteCount += end;
    }
}
