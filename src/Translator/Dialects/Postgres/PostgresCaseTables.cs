using XPathSql.Translator.Patterns;
using XPathSql.Translator.Unicode;

namespace XPathSql.Translator.Dialects;

/// <summary>The literals that sql/postgres/functions.sql names in double angle brackets.</summary>
internal static class PostgresCaseTables
{
    public static string Fill(string sql)
    {
        var (cased, ignorable) = (PosixPattern.Class(CaseMapping.Cased), PosixPattern.Class(CaseMapping.Ignorable));
        var mapping = (sql.Contains("{lower}", StringComparison.Ordinal) ? CaseMapping.ToLower : CaseMapping.ToUpper)
            .Where(pair => pair.Key > 127)
            .ToList();
        (string Name, string Value)[] tables =
        [
            (
                "forms",
                $"{{{string.Join(',', mapping.Select(pair => $"\"{char.ConvertFromUtf32(pair.Key)}\":\"{pair.Value}\""))}}}"
            ),
            ("unchanged", PosixPattern.Class(~CodePointSet.Of(mapping.Select(pair => (pair.Key, pair.Key)))) + "+"),
            ("final sigma", $"(?<={cased}{ignorable}*)Σ(?!{ignorable}*{cased})"),
        ];
        return tables.Aggregate(
            sql,
            (done, table) =>
                done.Replace($"<<{table.Name}>>", PostgresDialect.Instance.String(table.Value), StringComparison.Ordinal)
        );
    }
}
