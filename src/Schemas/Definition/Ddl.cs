using System.Globalization;
using XPathSql.Translator.Backend;

namespace XPathSql.Schemas;

/// <summary>One statement of a file under sql/.</summary>
/// <param name="Dialect">The database that it is for.</param>
/// <param name="Text">The statement as the file has it.</param>
/// <param name="Creates">TABLE, INDEX, SEQUENCE, FUNCTION or AGGREGATE; null when the statement creates nothing.</param>
/// <param name="Name">The object's suffix.</param>
/// <param name="Table">For an index, its table's suffix.</param>
/// <param name="Format">The format that introduced it. Upgrading a store runs the statements of the later formats.</param>
internal sealed record DdlStatement(Dialect Dialect, string Text, string? Creates, string Name, string? Table, int Format)
{
    /// <summary>The statement updates the rows of an older store, so a new store does not run it.</summary>
    public bool IsUpgradeOnly { get; init; }

    /// <summary>The statement, as a <see cref="SqlTemplate"/>.</summary>
    public string Sql => field ??= Dialect.FillDdl(Text);

    public bool IsRoutine => Creates is "FUNCTION" or "AGGREGATE";

    public string Signature => $"{{{Name}}}{(IsRoutine ? Arguments : "")}";

    public string DropSql => $"DROP {Creates} IF EXISTS {Signature}";

    private string Arguments => Text[Text.IndexOf('(')..(Text.IndexOf(')') + 1)];
}

/// <summary>Reads the embedded DDL, which is also the only list of the objects that make up a store.</summary>
internal static class Ddl
{
    private const string FormatMark = "-- Format ";
    private const string UpgradeMark = "-- Upgrade only";

    private static readonly string[] ObjectKinds = ["TABLE", "INDEX", "SEQUENCE", "FUNCTION", "AGGREGATE"];

    /// <summary>
    /// Splits a file into statements. A statement ends at a line that ends in a semicolon outside a <c>$$</c> body. The line
    /// <c>-- Format N</c> sets the format of all later statements. The line <c>-- Upgrade only</c> marks the next statement.
    /// </summary>
    public static IEnumerable<DdlStatement> Read(Dialect dialect, string file)
    {
        using var stream = typeof(Ddl).Assembly.GetManifestResourceStream($"{dialect.Name}/{file}.sql");
        if (stream is null)
            yield break;
        using var reader = new StreamReader(stream);
        var lines = new List<string>();
        var (quotes, format, isUpgradeOnly) = (0, 1, false);
        while (reader.ReadLine()?.TrimEnd() is { } line)
        {
            if (line.StartsWith(FormatMark, StringComparison.Ordinal))
                format = int.Parse(line[FormatMark.Length..], CultureInfo.InvariantCulture);
            isUpgradeOnly |= line == UpgradeMark;
            if (line.Length == 0 || line.TrimStart().StartsWith("--", StringComparison.Ordinal))
                continue;
            lines.Add(line);
            quotes += line.AsSpan().Count("$$");
            if (quotes % 2 == 0 && line.EndsWith(';'))
            {
                yield return Describe(dialect, string.Join('\n', lines)[..^1], format) with
                {
                    IsUpgradeOnly = isUpgradeOnly,
                };
                lines.Clear();
                isUpgradeOnly = false;
            }
        }
    }

    private static DdlStatement Describe(Dialect dialect, string sql, int format)
    {
        var start = sql.IndexOf('{');
        var words = sql[..start].Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var creates = words[0] == "CREATE" ? ObjectKinds.Single(words.Contains) : null;
        var table = creates == "INDEX" ? SqlTemplate.PlaceholderAt(sql, sql.IndexOf('{', start + 1))?.Suffix : null;
        return new(dialect, sql, creates, SqlTemplate.PlaceholderAt(sql, start)?.Suffix ?? "", table, format);
    }
}
