using System.CommandLine;
using XPathSql.Cli.Arguments;
using XPathSql.Cli.Databases;
using XPathSql.Cli.Output;

namespace XPathSql.Cli.Commands;

internal sealed class SqlCommand()
    : Verb(
        "sql",
        "Print the SQL statement for an expression.",
        """
        xpathsql sql '//book[price > 20]/title' | sqlite3 xpathsql.db
        xpathsql sql '//book/title' --dialect postgres
        """,
        [XPath],
        [
            Explain,
            Portable,
            Dialect,
            StoreFormat,
            .. ColumnFlags.All,
            ColumnFlags.OrderBy,
            ExpressionFlags.Limit,
            ExpressionFlags.Offset,
            .. ExpressionFlags.All,
            StoreFlags.Schema,
            StoreFlags.Distributed,
        ]
    )
{
    private static readonly Argument XPath = Flags.Argument("XPATH", "An XPath 1.0 expression.");
    private static readonly Option Explain = Flags.Switch("--explain", "Add the rewrites and the database's plan, as comments.");
    private static readonly Option Portable = Flags.Switch("--portable", "Write SQL that stays right whatever is loaded later.");
    private static readonly Option Dialect = Flags.Choice(
        "--dialect",
        "Write for this kind of database, with none at hand.",
        "sqlite",
        "postgres"
    );

    private static readonly Option StoreFormat = Flags.Single(
        "--store-format",
        "N",
        "With --dialect, the oldest format that the SQL must run on. Default: 1."
    );

    public static void WarnOfCustomOperations(SqlTranslation sql)
    {
        if (sql.CustomOperations.Count > 0)
        {
            Messages.Warning(
                $"this SQL needs XPathSql's own SQLite functions for {string.Join(", ", sql.CustomOperations)}, "
                    + "so sqlite3 and other programs cannot run it"
            );
        }
    }

    public override async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        var sql = await TranslateAsync(parsed, cancellationToken);
        WarnOfCustomOperations(sql);
        Terminal.Out.WriteLine($"{sql.Text};");
        if (parsed.Has(Explain))
        {
            Comment($"rewrites: {(sql.Rewrites.Count == 0 ? "none" : string.Join(", ", sql.Rewrites))}");
            Comment("operators:");
            foreach (var line in sql.Operators)
                Comment($"  {line}");
            Comment(sql.DatabasePlan.Count == 0 ? "plan: none without a database" : "plan:");
            foreach (var line in sql.DatabasePlan)
                Comment($"  {line}");
        }

        return ExitCode.Success;
    }

    /// <summary>A plan can quote a literal, whose line breaks would end the comment.</summary>
    private static void Comment(string text) => Terminal.Out.WriteLine($"-- {Terminal.Printable(text)}");

    private static async Task<SqlTranslation> TranslateAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        var xpath = parsed.Text(XPath)!;
        var query = new TableQuery(parsed, xpath);
        var (options, variables) = (query.Options, query.Variables);
        var isTable = Array.Exists(ColumnFlags.All, parsed.Has) || parsed.Has(ColumnFlags.OrderBy);
        var style = new TranslationOptions
        {
            InlineValues = true,
            Explain = parsed.Has(Explain),
            StoreFormat = parsed.Int(StoreFormat) ?? 1,
        };
        if (DialectWithoutDatabase(parsed) is { } dialect)
        {
            return !isTable
                ? XmlStore.TranslateFor(dialect, xpath, variables, StoreFlags.Read(parsed), options, style)
                : throw CommandException.Usage("a table's statement needs a database; name one with --db");
        }

        await using var session = await Target.OpenAsync(parsed, cancellationToken);
        style = style with { Specialized = !parsed.Has(Portable) };
        if (!isTable)
            return await session.Store.TranslateAsync(xpath, variables, null, options, style, cancellationToken);
        var columns = await query.ResolveColumnsAsync(session.Store, cancellationToken);
        return await session.Store.TranslateTableAsync(xpath, columns, variables, null, query.Options, style, cancellationToken);
    }

    /// <summary>
    /// Null if the database should be opened. The default database is used only if it exists and matches --dialect.
    /// </summary>
    private static SqlDialect? DialectWithoutDatabase(ParseResult parsed)
    {
        var target = Target.Of(parsed);
        var isMissing = target.IsKnownMissing;
        if (parsed.Text(Dialect) is not { } name)
        {
            if (isMissing)
                Messages.Hint("with --dialect sqlite or --dialect postgres, 'sql' needs no database");
            return null;
        }

        var dialect = name == "sqlite" ? SqlDialect.Sqlite : SqlDialect.Postgres;
        if (!isMissing && target.Dialect == dialect)
            return null;
        return isMissing || !parsed.Has(StoreFlags.Database)
            ? dialect
            : throw CommandException.Usage($"--dialect {name} does not match --db; leave out one of them");
    }
}
