using System.Diagnostics;
using System.Text;
using XPathSql.Shredder.Sources;

namespace XPathSql.Views;

/// <summary>Keeps rows' values until they are needed: in memory while they are few, and then in a temporary file.</summary>
internal sealed class RowSpool : IDisposable
{
    private const int MostHeld = 1 << 20;

    private Stream stream = new MemoryStream();
    private long end;

    private enum Tag : byte
    {
        Null,
        Integer,
        Real,
        Text,
        False,
        True,
        Bytes,
    }

    /// <summary>Writes a value so that different ones, of different types too, never give the same bytes.</summary>
    public static void Write(BinaryWriter output, object? value)
    {
        switch (value)
        {
            case long integer:
                output.Write((byte)Tag.Integer);
                output.Write7BitEncodedInt64(integer);
                break;
            case double real:
                // SQLite does not keep the sign of a zero.
                output.Write((byte)Tag.Real);
                output.Write(real == 0 ? 0 : real);
                break;
            case string text:
                output.Write((byte)Tag.Text);
                output.Write(text);
                break;
            case byte[] bytes:
                output.Write((byte)Tag.Bytes);
                output.Write7BitEncodedInt(bytes.Length);
                output.Write(bytes);
                break;
            case bool truth:
                output.Write((byte)(truth ? Tag.True : Tag.False));
                break;
            default:
                output.Write(value is null ? (byte)Tag.Null : throw new UnreachableException());
                break;
        }
    }

    /// <summary>Takes values that <see cref="Write"/> has written, and returns where they are.</summary>
    public long Add(ReadOnlySpan<byte> values)
    {
        if (end > MostHeld && stream is MemoryStream held)
            held.WriteTo(stream = TemporaryFile.Create());
        if (stream.Position != end)
            stream.Position = end;
        stream.Write(values);
        return (end += values.Length) - values.Length;
    }

    public object?[] Read(long offset, int count)
    {
        stream.Position = offset;
        using BinaryReader input = new(stream, Encoding.UTF8, leaveOpen: true);
        var values = new object?[count];
        for (var index = 0; index < count; index++)
        {
            values[index] = (Tag)input.ReadByte() switch
            {
                Tag.Integer => input.Read7BitEncodedInt64(),
                Tag.Real => input.ReadDouble(),
                Tag.Text => input.ReadString(),
                Tag.Bytes => input.ReadBytes(input.Read7BitEncodedInt()),
                Tag.True => true,
                Tag.False => false,
                _ => null,
            };
        }
        return values;
    }

    public void Dispose() => stream.Dispose();
}
