using System.Buffers.Binary;
using System.Numerics;
using System.Text;

namespace XPathSql.Translator;

/// <summary>A hash of a text that is the same on every machine: the signed CRC-32C of its UTF-8.</summary>
internal static class ValueHash
{
    public static int Of(string value) => Of(Encoding.UTF8.GetBytes(value));

    public static int Of(ReadOnlySpan<byte> utf8)
    {
        var crc = uint.MaxValue;
        for (; utf8.Length >= sizeof(ulong); utf8 = utf8[sizeof(ulong)..])
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(utf8));
        foreach (var rest in utf8)
            crc = BitOperations.Crc32C(crc, rest);
        return (int)~crc;
    }
}
