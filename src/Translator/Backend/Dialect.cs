using System.Globalization;
using System.Text.RegularExpressions;
using XPathSql.Translator.Sql;

namespace XPathSql.Translator.Backend;

/// <summary>How a database spells and plans SQL. Shared code asks for a capability, never for the database.</summary>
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

    /// <summary>The database ignores the written join order and misjudges range joins, so each probe is fenced.</summary>
    public required bool ReordersJoins { get; init; }

    /// <summary>A common table can refer to the columns that are in scope where it is used.</summary>
    public required bool ResolvesCommonTablesWhereUsed { get; init; }

    /// <summary>A query can name the index to use, or forbid any.</summary>
    public required bool TakesIndexHints { get; init; }

    /// <summary>A limit keeps a subquery from being merged into its reader. An offset does so in any database.</summary>
    public required bool LimitIsFence { get; init; }

    /// <summary>The database drops a limit inside <c>EXISTS</c>, and then turns the subquery into a join.</summary>
    public required bool DropsLimitInExists { get; init; }

    /// <summary>A correlated subquery runs again only when an outer value that it uses changes.</summary>
    public required bool CachesCorrelatedSubqueries { get; init; }

    /// <summary>The database hashes a subquery only if it expects few rows, and otherwise reads it for each test.</summary>
    public required bool HashesOnlySmallSets { get; init; }

    /// <summary>The database answers a bare <c>min()</c> or <c>max()</c> by walking a whole index in order.</summary>
    public required bool WalksIndexForExtremes { get; init; }

    /// <summary>The database sorts all the rows of a joined range before it tests the first.</summary>
    public required bool SortsJoinedRanges { get; init; }

    /// <summary>Tables can be sharded by document, so every key must include the document's id.</summary>
    public required bool ShardsByDocument { get; init; }

    /// <summary>
    /// A table is stored in the order of its key, so a range of it comes sorted and a row is found in one search.
    /// </summary>
    public required bool KeepsRowsInKeyOrder { get; init; }

    /// <summary>The database has no hash join, and can index a subquery for a join only if it has not merged it.</summary>
    public required bool JoinsOnlyOnStoredColumns { get; init; }

    /// <summary>The database compiles statements that look costly to machine code, and ours always look costly.</summary>
    public required bool CompilesCostlyStatements { get; init; }

    /// <summary>A regular expression may be computed while the statement runs.</summary>
    public required bool TakesComputedPatterns { get; init; }

    /// <summary>A trigram index is a table of its own, beside the table that has the text.</summary>
    public required bool IndexesTextInOwnTable { get; init; }

    /// <summary>The database merges a subquery that has no <c>FROM</c>, and so computes its values at each use.</summary>
    public required bool MergesSubqueriesWithoutFrom { get; init; }

    /// <summary>An index can carry columns beside its key.</summary>
    public required bool HasIncludedColumns { get; init; }

    /// <summary>A policy on the document table can hide documents from a user.</summary>
    public required bool HasRowPolicies { get; init; }

    /// <summary>Where index entries are limited in size, the number of characters by which a long text is indexed.</summary>
    public required int? LongestIndexedText { get; init; }

    /// <summary>The database's function that hashes a text to an integer, if it has one.</summary>
    public required string? HashFunction { get; init; }

    /// <summary>If planning a stage copies all those below it, every so many stages one is materialized.</summary>
    public required int? LongestInlinedChain { get; init; }

    /// <summary>The most steps on top of a window function. SQLite limits the depth of the queries around one.</summary>
    public required int MostStepsAfterWindow { get; init; }

    public required CostModel Costs { get; init; }

    /// <summary>The text after a row function's alias that names its column <c>value</c>.</summary>
    public required string RowFunctionColumns { get; init; }

    /// <summary>What must come before an <c>OFFSET</c> that has no limit.</summary>
    public required string NoLimit { get; init; }

    public abstract DatabaseFunctions Functions(PlanScope scope);

    public abstract string TypeName(SqlType type);

    public abstract string Null(SqlType type);

    public abstract string Real(double value);

    public abstract string String(string value);

    public abstract string Bytes(string hex);

    /// <summary>Membership in a short subquery, as a condition that drives index probes.</summary>
    public abstract SqlExpr Among(SqlExpr key, SqlQuery keys);

    /// <summary>The same for SQL that is already text.</summary>
    public virtual string Among(string key, string keys) => $"{key} IN ({keys})";

    /// <summary>SQL for the index key of a text: all of it, or its first <see cref="LongestIndexedText"/> characters.</summary>
    public virtual string IndexKey(string text) => text;

    /// <summary>Puts generated data, such as a table of letter cases, into a statement from the dialect's DDL files.</summary>
    public virtual string FillDdl(string statement) => statement;

    protected static string Quote(string value) => $"'{value.Replace("'", "''", StringComparison.Ordinal)}'";

    protected static string Digits(double value) => value.ToString("R", CultureInfo.InvariantCulture);
}
