namespace XPathSql.Shredder.Decoding;

/// <summary>The characters of a document or entity.</summary>
internal interface ICharacterSource : IDisposable
{
    /// <summary>The bytes of XML read so far, after unpacking.</summary>
    long ByteCount { get; }

    /// <summary>What to say when the parser meets <see cref="Encodings.Undecodable"/>; null until one is read.</summary>
    string? UndecodableMessage { get; }

    /// <summary>Returns 0 only at the end. The buffer must have room for a surrogate pair.</summary>
    int Read(Span<char> buffer);
}
