using System.Text;
using XPathSql.Shredder.Sources;

namespace XPathSql.Shredder.Decoding;

/// <summary>Text that the caller has decoded, and whose reader stays the caller's. Its size is counted as UTF-8.</summary>
internal sealed class CallerText(TextReader reader, Action<long> progress, CallerSource? caller = null) : ICharacterSource
{
    public long ByteCount { get; private set; }

    public string? UndecodableMessage => null;

    public int Read(Span<char> buffer)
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
        catch (Exception error) when (CallerSourceException.IsNeededFor(error))
        {
            throw new CallerSourceException(error);
        }

        caller?.NoteRead(count);
        progress(ByteCount += Encoding.UTF8.GetByteCount(buffer[..count]));
        return count;
    }

    public void Dispose() { }
}
