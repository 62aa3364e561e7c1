using System.Text;

namespace XPathSql.Bench.Data;

/// <summary>
/// Seeded documents in the manner of MemBeR (Afanasiev, Manolescu and Michiels, 2005). Elements are named a1 to a<i>Tags</i> at
/// random and have a key attribute; a leaf has text. Below the root, which takes as many children as the size needs, an
/// element has up to <paramref name="FanOut"/> children, and no element lies deeper than <paramref name="Depth"/>.
/// </summary>
internal sealed record TreeShape(string Name, int Depth, int FanOut, int Tags)
{
    private const int Keys = 1000;

    public static readonly string[] Standard = ["deep:200:2:5", "wide:3:2000:5", "recursive:15:3:2"];

    private static readonly string[] Words = "amber birch cedar delta ember fjord grove heath inlet juniper kelp lichen".Split(
        ' '
    );

    public static TreeShape? Parse(string text) =>
        text.Split(':') is [var name, .. var rest]
        && rest.Select(part => int.TryParse(part, out var number) ? number : 0).ToList()
            is [>= 2 and var depth, > 0 and var fanOut, > 0 and var tags]
            ? new(name, depth, fanOut, tags)
            : null;

    public static string Text(Random random, int words) => string.Join(' ', random.GetItems(Words, words));

    public void Write(string path, long bytes, int seed)
    {
        var random = new Random(seed);
        using var writer = new StreamWriter(path, false, Encoding.ASCII, 1 << 16);
        var open = new Stack<(int Tag, int ChildrenLeft)>();
        long written = 0;
        var spine = -1;

        void Emit(string text)
        {
            writer.Write(text);
            written += text.Length;
        }

        Emit("<root>");
        while (written < bytes || open.Count > 0)
        {
            if (open.TryPop(out var parent))
            {
                if (parent.ChildrenLeft == 0 || written >= bytes)
                {
                    Emit($"</a{parent.Tag}>");
                    continue;
                }

                open.Push(parent with { ChildrenLeft = parent.ChildrenLeft - 1 });
            }

            var tag = random.Next(1, Tags + 1);

            // Each subtree of the root has a spine of first children down to the full depth. Elsewhere an element branches just
            // often enough for a subtree to end, or all the bytes would go to one bush at the bottom.
            var onSpine = open.Count == 0 || spine == open.Count;
            var branches = open.Count + 2 < Depth && (onSpine || random.NextDouble() < 1.8 / (FanOut + 1));
            var children = branches ? random.Next(1, FanOut + 1) : 0;
            spine = onSpine && branches ? open.Count + 1 : -1;
            Emit($"<a{tag} key=\"{random.Next(Keys)}\">");
            if (children == 0)
                Emit(random.Next(3) == 0 ? $"{random.Next(100_000)}" : Text(random, random.Next(1, 20)));
            open.Push((tag, children));
        }

        Emit("</root>\n");
    }
}
