using System.Text;
using XPathSql.Shredder.Sources;

namespace XPathSql.Shredder.Decoding;

/// <summary>Text that the caller has decoded. The reader is left open, and the size is counted as UTF-8.</summary>
internal sealed class CallerText(TextReader reader, Action<long> progress, CallerSource? caller = null) : CharacterSource
{
    public override int Read(Span<char> buffer)
    {
        int count;
        try
        {
            count = reader.Read(buffer);
        }
        catch (DecoderFallbackException error)
        {
            throw InputException.ReadFailure(error);
        }
        catch (Exception error) when (CallerSourceException.ShouldWrap(error))
        {
            throw new CallerSourceException(error);
        }

        caller?.NoteRead(count);
        progress(ByteCount += Encoding.UTF8.GetByteCount(buffer[..count]));
        return count;
    }
}
