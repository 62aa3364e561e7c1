using System.Globalization;
using System.Text.RegularExpressions;
using XPathSql.Translator.Sql;

namespace XPathSql.Translator.Backend;

/// <summary>
/// Where the two databases spell or plan SQL differently. The translator asks this, and not which database it is.
/// </summary>
internal abstract class Dialect
{
    /// <summary>What messages call the database. Its DDL is embedded under this name too.</summary>
    public required string Name { get; init; }


    /// <summary>Matches one token of its SQL. The group <c>space</c> is a comment, and <c>unclosed</c> a quote that never ends.</summary>
    public abstract Regex Token { get; }

    /// <summary>Some builds of it take an unknown name in double quotes for a string.</summary>
    public required bool MayReadNameAsString { get; init; }

    /// <summary>A subquery in <c>FROM</c> can refer to the sources before it.</summary>
    public required bool HasLateral { get; init; }

    /// <summary>
    /// It cannot be told a join order, and misjudges range joins, so each probe must be fenced off as a subquery.
    /// </summary>
    public required bool ReordersJoins { get; init; }

    /// <summary>A common table can refer to the columns that are in scope where it is used.</summary>
    public required bool ResolvesCommonTablesWhereUsed { get; init; }

    /// <summary>It can be told which index to use, or to use none.</summary>
    public required bool TakesIndexHints { get; init; }

    /// <summary>A limit keeps a subquery from being merged into its reader. An offset does so in any database.</summary>
    public required bool LimitIsFence { get; init; }

    /// <summary>It ignores a limit inside <c>EXISTS</c>, and then makes a join of it.</summary>
    public required bool DropsLimitInExists { get; init; }

    /// <summary>It keeps a subquery's result until an outer value that it uses changes, and not only if it uses none.</summary>
    public required bool CachesCorrelatedSubqueries { get; init; }

    /// <summary>It makes a hash table of a subquery only if it expects few rows, and otherwise reads it for each test.</summary>
    public required bool HashesOnlySmallSets { get; init; }

    /// <summary>It answers a bare <c>min()</c> or <c>max()</c> by walking a whole index in order.</summary>
    public required bool WalksIndexForExtremes { get; init; }

    /// <summary>It sorts all the rows of a joined range before it tests the first.</summary>
    public required bool SortsJoinedRanges { get; init; }

    /// <summary>Node ids start again in each document, whose id is in every key so that a table can be sharded by it.</summary>
    public required bool ShardsByDocument { get; init; }

    /// <summary>
    /// A table is stored in the order of its key, so a range of it comes sorted and a row is found in one search.
    /// </summary>
    public required bool KeepsRowsInKeyOrder { get; init; }

    /// <summary>It has no hash join, and can index for a join only the columns of a subquery that it has not merged.</summary>
    public required bool JoinsOnlyOnStoredColumns { get; init; }

    /// <summary>It compiles a statement to machine code if it expects a high cost, as it always does of these.</summary>
    public required bool CompilesCostlyStatements { get; init; }

    /// <summary>It can run a regular expression that the translator has not seen.</summary>
    public required bool TakesComputedPatterns { get; init; }

    /// <summary>Its index of trigrams is a table beside the one that has the text.</summary>
    public required bool IndexesTextInOwnTable { get; init; }

    /// <summary>The database merges a subquery that has no <c>FROM</c>, and so computes its values at each use.</summary>
    public required bool MergesSubqueriesWithoutFrom { get; init; }

    /// <summary>An index can carry columns beside its key.</summary>
    public required bool HasIncludedColumns { get; init; }

    /// <summary>A policy on the document table can hide documents from a user.</summary>
    public required bool HasRowPolicies { get; init; }

    /// <summary>Where index entries are limited in size, the number of characters by which a long text is indexed.</summary>
    public required int? LongestIndexedText { get; init; }

    /// <summary>Its function from text to an integer. Without one, a long value has its <see cref="ValueHash"/> stored.</summary>
    public required string? HashFunction { get; init; }

    /// <summary>Where planning a stage copies all those below it, the number of stages after which one is materialized.</summary>
    public required int? LongestInlinedChain { get; init; }

    /// <summary>SQLite adds up the depth of all the queries around a window function, and allows 1,000 levels.</summary>
    public required int MostStepsAfterWindow { get; init; }

    public required CostModel Costs { get; init; }

    /// <summary>What follows a row function's alias to make the name of its column <c>value</c>.</summary>
    public required string RowFunctionColumns { get; init; }

    public required string NoLimit { get; init; }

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
