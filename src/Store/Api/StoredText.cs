using System.Buffers;
using System.Text;

namespace XPathSql;

internal static class StoredText
{
    /// <summary>Whether a name is one that both databases keep unchanged: not empty, with no NUL and no lone surrogate.</summary>
    public static bool IsValid(string? name)
    {
        var rest = name.AsSpan();
        while (Rune.DecodeFromUtf16(rest, out var rune, out var length) == OperationStatus.Done && rune.Value != 0)
            rest = rest[length..];
        return rest.IsEmpty && !string.IsNullOrEmpty(name);
    }
}
