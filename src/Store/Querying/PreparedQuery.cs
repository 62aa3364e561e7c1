using System.Data.Common;
using XPathSql.Databases;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Planning;
using XPathSql.Translator.Sql;

namespace XPathSql.Querying;

/// <summary>A request's statement for one generation of the store. While it is kept, so is its compiled command.</summary>
internal sealed class PreparedQuery(
    BoundRequest bound,
    PlanTarget target,
    DocumentSelection selection,
    CatalogSnapshot catalog,
    List<string> hints
)
{
    private readonly SqlStatement statement = bound.Translate(target, selection, "p").Statement;
    private DbCommand? idle;
    private bool kept;

    public BoundRequest Bound => bound;

    public PlanTarget Target => target;

    public DocumentSelection Selection => selection;

    public CatalogSnapshot Catalog => catalog;

    public List<string> Hints => hints;

    /// <summary>Citus cannot run the statement across shards, so it is sent once for each document.</summary>
    public bool NeedsRouting { get; set; }

    public PreparedQuery Kept()
    {
        kept = true;
        return this;
    }

    /// <summary>The same statement for one document.</summary>
    public PreparedQuery For(long document) => new(bound, target, selection with { Id = document }, catalog, hints);

    /// <summary>A command that is the caller's alone until it is returned.</summary>
    public async ValueTask<DbCommand> BorrowAsync(Database database, CancellationToken cancellationToken)
    {
        if (Interlocked.Exchange(ref idle, null) is { } reused)
        {
            // SQLite has kept its compiled form. PostgreSQL is asked to keep one only now that it has been wanted twice.
            if (database is PostgresDatabase && !target.Distributed)
                await PostgresExecution.PrepareAsync(reused, cancellationToken).ConfigureAwait(false);
            return reused;
        }

        if (database is SqliteDatabase && statement.Text.Contains("xpath_", StringComparison.Ordinal))
            SqliteXPathFunctions.AddTo(database.Connection);
        var preamble = database is SqliteDatabase ? "" : PostgresExecution.Preamble(database, target.Distributed);
        var command = database.Command(preamble + statement.Text);
        new SqlTranslation(statement.Text, statement.Parameters.ToDictionary()).AddParametersTo(command);
        return command;
    }

    public void Return(DbCommand command)
    {
        if (kept && idle is null)
            idle = command;
        else
            command.Dispose();
    }

    public async Task ReleaseAsync()
    {
        kept = false;
        using var command = Interlocked.Exchange(ref idle, null);
        if (command is not null && target.Dialect == Dialect.Postgres)
            await PostgresExecution.UnprepareAsync(command).ConfigureAwait(false);
    }
}
