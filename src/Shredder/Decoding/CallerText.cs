using System.Text;

namespace XPathSql.Shredder.Decoding;

/// <summary>Text that the caller has decoded, and whose reader stays the caller's. Its size is counted as UTF-8.</summary>
internal sealed class CallerText(TextReader reader, Action<long> progress) : ICharacterSource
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
        catch (Exception error) when (InputException.IsReadFailure(error))
        {
            throw InputException.ReadFailure(error);
        }

        progress(ByteCount += Encoding.UTF8.GetByteCount(buffer[..count]));
        return count;
    }

    public void Dispose() { }
}
