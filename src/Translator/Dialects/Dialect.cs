using System.Globalization;
using XPathSql.Translator.Lowering;
using XPathSql.Translator.Sql;

namespace XPathSql.Translator.Dialects;

/// <summary>
/// Where the two databases spell or plan SQL differently. The translator asks this, and not which database it is.
/// </summary>
internal abstract class Dialect
{
    public static readonly Dialect Sqlite = new SqliteDialect();
    public static readonly Dialect Postgres = new PostgresDialect();

    /// <summary>A subquery in <c>FROM</c> can refer to the sources before it.</summary>
    public abstract bool HasLateral { get; }

    /// <summary>
    /// It cannot be told a join order, and misjudges range joins, so each probe must be fenced off as a subquery.
    /// </summary>
    public abstract bool ReordersJoins { get; }

    /// <summary>A common table can refer to the columns that are in scope where it is used.</summary>
    public abstract bool ResolvesCommonTablesWhereUsed { get; }

    /// <summary>It can be told which index to use, or to use none.</summary>
    public abstract bool TakesIndexHints { get; }

    /// <summary>A limit keeps a subquery from being merged into its reader. An offset does so in any database.</summary>
    public abstract bool LimitIsFence { get; }

    /// <summary>It ignores a limit inside <c>EXISTS</c>, and then makes a join of it.</summary>
    public abstract bool DropsLimitInExists { get; }

    /// <summary>It keeps a subquery's result until an outer value that it uses changes, and not only if it uses none.</summary>
    public abstract bool CachesCorrelatedSubqueries { get; }

    /// <summary>It makes a hash table of a subquery only if it expects few rows, and otherwise reads it for each test.</summary>
    public abstract bool HashesOnlySmallSets { get; }

    /// <summary>It answers a bare <c>min()</c> or <c>max()</c> by walking a whole index in order.</summary>
    public abstract bool WalksIndexForExtremes { get; }

    /// <summary>It sorts all the rows of a joined range before it tests the first.</summary>
    public abstract bool SortsJoinedRanges { get; }

    /// <summary>Node ids start again in each document, whose id is in every key so that a table can be sharded by it.</summary>
    public abstract bool NumbersEachDocumentApart { get; }

    /// <summary>
    /// A table is stored in the order of its key, so a range of it comes sorted and a row is found in one search.
    /// </summary>
    public abstract bool KeepsRowsInKeyOrder { get; }

    /// <summary>It has no hash join, and can index for a join only the columns of a subquery that it has not merged.</summary>
    public abstract bool JoinsOnlyOnStoredColumns { get; }

    /// <summary>It compiles a statement to machine code if it expects a high cost, as it always does of these.</summary>
    public abstract bool CompilesCostlyStatements { get; }

    /// <summary>It can run a regular expression that the translator has not seen.</summary>
    public abstract bool TakesComputedPatterns { get; }

    /// <summary>Its index of trigrams is a table beside the one that has the text.</summary>
    public abstract bool IndexesTextInOwnTable { get; }

    /// <summary>A policy on the document table can hide documents from a user.</summary>
    public abstract bool HasRowPolicies { get; }

    /// <summary>Where index entries are limited in size, the number of characters by which a long text is indexed.</summary>
    public abstract int? LongestIndexedText { get; }

    /// <summary>Its function from text to an integer. Without one, a long value has its <see cref="ValueHash"/> stored.</summary>
    public abstract string? HashFunction { get; }

    /// <summary>Where planning a stage copies all those below it, the number of stages after which one is materialized.</summary>
    public abstract int? LongestInlinedChain { get; }

    /// <summary>SQLite adds up the depth of all the queries around a window function, and allows 1,000 levels.</summary>
    public abstract int MostStepsAfterWindow { get; }

    public abstract CostModel Costs { get; }

    /// <summary>What follows a row function's alias to make the name of its column <c>value</c>.</summary>
    public abstract string RowFunctionColumns { get; }

    public abstract string NoLimit { get; }

    public abstract DatabaseFunctions Functions(PlanScope scope);

    public abstract string TypeName(SqlType type);

    public abstract string Null(SqlType type);

    public abstract string Real(double value);

    public abstract string String(string value);

    public abstract string Bytes(string hex);

    /// <summary>Membership in a short subquery, as a condition that drives index probes.</summary>
    public abstract SqlExpr Among(SqlExpr key, SqlQuery keys);

    protected static string Quote(string value) => $"'{value.Replace("'", "''", StringComparison.Ordinal)}'";

    protected static string Digits(double value) => value.ToString("R", CultureInfo.InvariantCulture);
}
