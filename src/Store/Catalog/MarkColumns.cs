using XPathSql.Schemas;
using XPathSql.Translator.Paths;

namespace XPathSql.Catalog;

/// <summary>The columns of the path table that hold its marks. A format that lacks one has that mark on every path.</summary>
internal sealed class MarkColumns(int format)
{
    private static readonly (PathMarks Mark, string Name, int Format)[] All =
    [
        (PathMarks.Mixed, "mixed", 1),
        (PathMarks.Spaced, "spaced", 1),
        (PathMarks.Tight, "tight", 2),
        (PathMarks.Large, "large", 2),
    ];

    public IEnumerable<string> Names => All.Where(column => column.Format <= format).Select(column => column.Name);

    /// <summary>The select list that <see cref="Read"/> reads.</summary>
    public string Selected => string.Join(", ", All.Select(column => column.Format <= format ? column.Name : "true"));

    public static PathMarks Read(RowReader row, int first)
    {
        var marks = PathMarks.None;
        for (var index = 0; index < All.Length; index++)
            marks |= row.GetBoolean(first + index) ? All[index].Mark : PathMarks.None;
        return marks;
    }

    /// <summary>A 1 or a 0 for each of <see cref="Names"/>.</summary>
    public IEnumerable<long> Values(PathMarks marks) =>
        All.Where(column => column.Format <= format).Select(column => marks.HasFlag(column.Mark) ? 1L : 0L);
}
