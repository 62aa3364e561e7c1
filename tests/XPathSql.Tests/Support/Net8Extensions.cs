#if NET8_0
using System.Text.Json;
using CsCheck;

namespace XPathSql.Tests;

/// <summary>The methods that the tests use of later versions of .NET, and of the CsCheck that needs .NET 10.</summary>
internal static class Net8Extensions
{
    extension(Gen)
    {
        public static Gen<T> OneOf<T>(params T[] constants) => Gen.OneOfConst(constants);

        public static Gen<T> Frequency<T>(params (int, T)[] constants) => Gen.FrequencyConst(constants);
    }

    extension(JsonElement)
    {
        public static JsonElement Parse(string json) => JsonSerializer.Deserialize<JsonElement>(json);
    }

    public static string GetString(this Random random, ReadOnlySpan<char> choices, int length) =>
        new(random.GetItems(choices, length));

    public static void AddRange<T>(this List<T> list, T first, params T[] others) => list.AddRange([first, .. others]);

    /// <summary>Without it, C# 14 picks the method that reverses a span in place.</summary>
    public static IEnumerable<T> Reverse<T>(this T[] items) => Enumerable.Reverse(items);
}
#endif
