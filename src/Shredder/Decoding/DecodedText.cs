using System.Buffers;
using System.Text;
using XPathSql.Shredder.Sources;

namespace XPathSql.Shredder.Decoding;

/// <summary>Decodes a stream, which it owns. Invalid bytes become <see cref="Encodings.Undecodable"/>.</summary>
internal sealed class DecodedText : CharacterSource
{
    private const int BufferLength = 1 << 15;

    private readonly RawBytes stream;
    private readonly EncodingChoice choice;
    private readonly Decoder decoder;
    private readonly LegacyEncodingCheck? legacyCheck;
    private byte[] bytes = ArrayPool<byte>.Shared.Rent(BufferLength);
    private int start;
    private int end;
    private bool ended;
    private string? undecodableMessage;

    public DecodedText(RawBytes stream, string? encodingName, Action<string>? warn)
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

    public override string? UndecodableMessage => undecodableMessage;

    public override int Read(Span<char> buffer)
    {
        while (true)
        {
            if (start == end && !ended)
            {
                Fill();
                legacyCheck?.InspectBytes(bytes.AsSpan(0, end), ended);
            }

            // Bytes that the decoder still holds at the end of the stream are a truncated character.
            var isPastEnd = ended && start == end;
            decoder.Convert(bytes.AsSpan(start..end), buffer, flush: isPastEnd, out var used, out var count, out _);
            start += used;
            legacyCheck?.InspectCharacters(buffer[..count]);
            if (buffer[..count].Contains(Encodings.Undecodable))
                undecodableMessage ??= isPastEnd ? FaultWording.CutInCharacter : choice.UndecodableMessage;
            if (count > 0 || isPastEnd)
                return count;
        }
    }

    protected override void Close()
    {
        stream.Dispose();
        if (bytes.Length > 0)
            ArrayPool<byte>.Shared.Return(bytes);
        bytes = [];
    }

    private void Fill()
    {
        (start, end) = (0, stream.Fill(bytes));
        ended = end < bytes.Length && !stream.HasFailed;
        ByteCount += end;
    }
}
