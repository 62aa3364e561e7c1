namespace XPathSql.Shredder.Decoding;

/// <summary>The characters of a document or entity.</summary>
internal abstract class CharacterSource : IDisposable
{
    /// <summary>The bytes of XML read so far, after unpacking. A source that filters another one does not count.</summary>
    public long ByteCount { get; protected set; }

    /// <summary>What to say when the parser meets <see cref="Encodings.Undecodable"/>; null until one is read.</summary>
    public virtual string? UndecodableMessage => null;

    /// <summary>Returns 0 only at the end. The buffer must have room for a surrogate pair.</summary>
    public abstract int Read(Span<char> buffer);

    public void Dispose() => Close();

    protected virtual void Close() { }
}
