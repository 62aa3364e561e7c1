using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace XPathSql.Cli.Output;

/// <summary>Hashes text. The hash is not a cryptographic one, which on Linux would need libssl.</summary>
internal sealed class HashWriter(NonCryptographicHashAlgorithm hash) : SpanWriter
{
    public override void Write(ReadOnlySpan<char> text) => hash.Append(MemoryMarshal.AsBytes(text));
}
