#if !NET10_0_OR_GREATER
namespace System.Linq;

/// <summary>The methods of later versions of .NET that the library uses.</summary>
internal static class Net8Extensions
{
    public static IEnumerable<(int Index, T Item)> Index<T>(this IEnumerable<T> items) =>
        items.Select((item, index) => (index, item));

    public static IEnumerable<KeyValuePair<TKey, int>> CountBy<T, TKey>(this IEnumerable<T> items, Func<T, TKey> key) =>
        items.GroupBy(key, (each, group) => KeyValuePair.Create(each, group.Count()));
}
#endif
