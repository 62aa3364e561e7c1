using System.Text.RegularExpressions;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Sql;

namespace XPathSql.Translator.Dialects;

internal sealed partial class SqliteDialect : Dialect
{
    public static readonly Dialect Instance = new SqliteDialect
    {
        Name = "SQLite",
        MayReadNameAsString = true,
        HasLateral = false,
        ReordersJoins = false,
        ResolvesCommonTablesWhereUsed = true,
        TakesIndexHints = true,
        LimitIsFence = false,
        DropsLimitInExists = false,
        CachesCorrelatedSubqueries = false,
        HashesOnlySmallSets = false,
        WalksIndexForExtremes = false,
        SortsJoinedRanges = false,
        ShardsByDocument = false,
        KeepsRowsInKeyOrder = true,
        JoinsOnlyOnStoredColumns = true,
        CompilesCostlyStatements = false,
        TakesComputedPatterns = true,
        IndexesTextInOwnTable = true,
        MergesSubqueriesWithoutFrom = false,
        HasIncludedColumns = false,
        HasRowPolicies = false,
        LongestIndexedText = null,
        HashFunction = null,
        LongestInlinedChain = null,
        MostStepsAfterWindow = 40,
        Costs = new()
        {
            Probe = 0.4,
            Entry = 0.05,
            Row = 0.07,
            Fetch = 0.4,
            Function = 0.15,
            SetEntry = 0.3,
            SetTest = 0.18,
            Sort = 0.25,
            Window = 0.9,
        },
        RowFunctionColumns = "",
        NoLimit = "LIMIT -1 ",
    };

    public override Regex Token => Tokens();

    public override DatabaseFunctions Functions(PlanScope scope) => new SqliteFunctions(scope);

    public override string TypeName(SqlType type) =>
        type switch
        {
            SqlType.Integer or SqlType.Boolean => "INTEGER",
            SqlType.Real => "REAL",
            SqlType.Bytes => "BLOB",
            _ => "TEXT",
        };

    public override string Null(SqlType type) => "NULL";

    public override string Real(double value) =>
        double.IsInfinity(value)
            ? value > 0
                ? "9e999"
                : "-9e999"
            : Digits(value) is var digits && digits.AsSpan().ContainsAny('.', 'E')
                ? digits
                : digits + ".0";

    // The sqlite3 shell drops a carriage return that ends a line, even inside quotes.
    public override string String(string value) =>
        value.Contains('\r', StringComparison.Ordinal)
            ? $"CAST(x'{Convert.ToHexString(System.Text.Encoding.UTF8.GetBytes(value))}' AS TEXT)"
            : Quote(value);

    public override string Bytes(string hex) => $"x'{hex}'";

    public override SqlExpr Among(SqlExpr key, SqlQuery keys) => new SqlInQuery(key, keys);

    [GeneratedRegex(
        """
            (?<space> \uFEFF | --[^\n]* | /\*.*?(\*/|\z) )
            | (?>('[^']*')+) | (?>("[^"]*")+) | (?>(`[^`]*`)+) | \[[^\]]*\]
            | (?<unclosed> ['"`\[] )
            | \?[0-9]+ | [\w$\x80-\uFFFF]+ | .
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Tokens();
}
