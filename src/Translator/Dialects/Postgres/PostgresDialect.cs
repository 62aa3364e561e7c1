using System.Diagnostics;
using System.Text.RegularExpressions;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Sql;

namespace XPathSql.Translator.Dialects;

internal sealed partial class PostgresDialect : Dialect
{
    public static readonly Dialect Instance = new PostgresDialect
    {
        Name = "PostgreSQL",
        MayReadNameAsString = false,
        HasLateral = true,
        ReordersJoins = true,
        ResolvesCommonTablesWhereUsed = false,
        TakesIndexHints = false,
        LimitIsFence = true,
        DropsLimitInExists = true,
        CachesCorrelatedSubqueries = true,
        HashesOnlySmallSets = true,
        WalksIndexForExtremes = true,
        SortsJoinedRanges = true,
        ShardsByDocument = true,
        KeepsRowsInKeyOrder = false,
        JoinsOnlyOnStoredColumns = false,
        CompilesCostlyStatements = true,
        TakesComputedPatterns = false,
        IndexesTextInOwnTable = false,
        MergesSubqueriesWithoutFrom = true,
        HasIncludedColumns = true,
        HasRowPolicies = true,
        LongestIndexedText = 200,
        HashFunction = "hashtext",
        LongestInlinedChain = 10,
        MostStepsAfterWindow = int.MaxValue,
        Costs = new()
        {
            Probe = 1.5,
            Entry = 0.07,
            Row = 0.25,
            Fetch = 0.6,
            Function = 0.1,
            SetEntry = 0.15,
            SetTest = 0.09,
            Sort = 0.2,
            Window = 0.6,
        },
        RowFunctionColumns = "(value)",
        NoLimit = "",
    };

    public override Regex Token => Tokens();

    public override DatabaseFunctions Functions(PlanScope scope) => new PostgresFunctions(scope);

    public override string TypeName(SqlType type) =>
        type switch
        {
            SqlType.Integer => "bigint",
            SqlType.Real => "float8",
            SqlType.Text => "text",
            SqlType.Boolean => "boolean",
            SqlType.Decimal => "numeric",
            SqlType.Date => "date",
            SqlType.Timestamp => "timestamptz",
            SqlType.Json => "jsonb",
            SqlType.Integers => "bigint[]",
            SqlType.Bytes => "bytea",
            _ => throw new UnreachableException(),
        };

    public override string Null(SqlType type) => $"NULL::{TypeName(type)}";

    public override string Real(double value) =>
        double.IsFinite(value) && !double.IsNegative(value) ? $"{Digits(value)}::float8" : $"'{Digits(value)}'::float8";

    // An escape string reads the same whatever standard_conforming_strings says.
    public override string String(string value) =>
        value.AsSpan().ContainsAny('\\', '\r')
            ? "E" + Quote(value.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("\r", @"\r", StringComparison.Ordinal))
            : Quote(value);

    public override string Bytes(string hex) => $"decode('{hex}', 'hex')";

    // IN would become a join, which the planner is free to turn round.
    public override SqlExpr Among(SqlExpr key, SqlQuery keys) => key.Is(Terms.Fn("ANY", new SqlArray(keys)));

    public override string Among(string key, string keys) => $"{key} = ANY(ARRAY({keys}))";

    public override string IndexKey(string text) => $"left({text}, {LongestIndexedText})";

    public override string FillDdl(string statement) =>
        statement.Contains("<<", StringComparison.Ordinal) ? PostgresCaseTables.Fill(statement) : statement;

    /// <summary>Comments nest here, and a string may have backslash escapes or be quoted with dollars.</summary>
    [GeneratedRegex(
        """
            (?<space> --[^\r\n]* | /\* (?> /\*(?<inner>) | \*/(?<-inner>) | (?!\*/). )* \*/ (?(inner)(?!)) )
            | [eE]' (?> ( [^'\\] | \\. | '' | '[ \t]*[\r\n]\s*' )* ) ' | (?>('[^']*')+) | (?>("[^"]*")+)
            | (?<tag> \$ ([A-Za-z_\x80-\uFFFF][\w\x80-\uFFFF]*)? \$ ) .*? \k<tag>
            | (?<unclosed> [eE]?' | " | /\* | \$ ([A-Za-z_\x80-\uFFFF][\w\x80-\uFFFF]*)? \$ )
            | \$[0-9]+ | [A-Za-z_\x80-\uFFFF][\w$\x80-\uFFFF]* | .
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Tokens();
}
