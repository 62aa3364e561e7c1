using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace XPathSql.Cli.Output;

/// <summary>Hashes text. A cryptographic hash is avoided because it would need libssl on Linux.</summary>
internal sealed class HashWriter(NonCryptographicHashAlgorithm hash) : SpanWriter
{
    public override void Write(ReadOnlySpan<char> text) => hash.Append(MemoryMarshal.AsBytes(text));
}
