using System.Data.Common;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Storage;
using XPathSql.Translator;
using XPathSql.Translator.Statements;

namespace XPathSql.Views;

/// <summary>
/// Adds the tables and columns that a new <c>shape</c> needs, or says why it cannot. <c>extendedBy</c> is the first document
/// that extended the shape, or null if none did.
/// </summary>
internal sealed class Growth(
    MaterializedTables tables,
    TableGroup group,
    DocumentChanges changes,
    IReadOnlyList<ShapeNode> shape,
    string? extendedBy
)
{
    /// <summary>False if this only retries growth that an earlier load had to postpone.</summary>
    public bool HasNewStructure => extendedBy is not null;

    /// <summary>Whether the shape covers every stored document.</summary>
    private bool IsComplete => group.Lacking is null || group.Pending is not null;

    /// <summary>Null if the added documents bring no new structure, and no postponed growth is due.</summary>
    public static async Task<Growth?> FindAsync(MaterializedTables tables, TableGroup group, DocumentChanges changes)
    {
        if (group.Shape is null)
            return null;
        var survey = await SurveyAsync(group.Shape).ConfigureAwait(false);
        if (survey.ExtendedBy is null)
            return group is { RetriesGrowth: true, Pending: { } due } ? new(tables, group, changes, due, null) : null;
        var all = group.Pending is null ? survey : await SurveyAsync(group.Pending).ConfigureAwait(false);
        return new(tables, group, changes, all.Shape, survey.ExtendedBy);

        async Task<Survey> SurveyAsync(IReadOnlyList<ShapeNode> known)
        {
            var (survey, outermost) = (new Survey(known), RecordsOf(group).Outermost);
            foreach (var some in changes.Added.Chunk(TableContents.DocumentsPerStatement))
                await survey
                    .ReadAsync(tables.Engine, group.Scope.Request(StatementKind.Content, outermost, some), tables.Token)
                    .ConfigureAwait(false);
            return survey;
        }
    }

    public static string OutOfDateMessage(TableGroup group, string changes) =>
        $"the tables of '{group.Name}' lack some values, for which they need: {changes}; to refresh them, run "
        + $"{ApiName.Of("XmlStore.FlattenAsync for {0}", group.Name)} '{group.Tables[0].XPath}' again, with the same options";

    /// <summary>
    /// Grows the tables, and returns them; null if they stay as they were. The rows of the changed documents are left for the
    /// caller to write. Other transactions may block this; see <see cref="LockRetry"/>.
    /// </summary>
    /// <param name="busy">What blocks the tables, if the caller has given up waiting; otherwise null.</param>
    /// <param name="commitsNext">Whether the transaction commits as soon as the tables are up to date.</param>
    /// <param name="warn">Receives the warnings for the user.</param>
    public async Task<List<UpkeepTarget>?> RunAsync(string? busy, bool commitsNext, Action<LoadWarning> warn)
    {
        var sql = tables.Sql;
        var document = extendedBy ?? await tables.NameOfAsync(changes.Added[^1]).ConfigureAwait(false);
        void Warn(string message) => warn(new() { Document = document, Message = message });

        FlatLayout layout = new(group.Name, RecordsOf(group), group.Scope, group, grows: true, sql.Provider);
        TableGroup grown;
        try
        {
            grown = await Flattener.LayOutAsync(tables, layout, shape, group).ConfigureAwait(false);
        }
        catch (LayoutLimitException limit)
        {
            // A shape this large is not saved for later.
            await PostponeAsync("more than they can have", $"They cannot grow: {limit.Message}.", pending: null)
                .ConfigureAwait(false);
            return null;
        }

        grown = IsComplete ? grown : grown with { Lacking = group.Lacking };
        var described = GrowthReport.Of(group, grown, layout, RecordsOf(group), sql.Provider);
        if (described.Length > 0 && await tables.Ddl.SubscribersScriptAsync(group, grown).ConfigureAwait(false) is { } script)
        {
            var steps =
                $"They are published, and so do not grow by themselves. First run on each subscriber: {script} "
                + $"Then refresh them here, and last run on each subscriber: {TableDdl.Resubscribing}";
            await PostponeAsync(described, steps, shape).ConfigureAwait(false);
            return null;
        }
        if (described.Length > 0 && busy is not null)
        {
            await PostponeAsync(described, $"They could not grow now: {busy}. The next load tries again.", shape, retries: true)
                .ConfigureAwait(false);
            return null;
        }

        var attempt = await Transaction.SavepointAsync(sql.Database, Access.Write).ConfigureAwait(false);
        try
        {
            if (described.Length > 0)
                await new DocumentTable(sql).RequireAllVisibleAsync().ConfigureAwait(false);
            GroupChange change = new(tables);
            var targets = await change
                .ApplyAsync(group, grown, IsCurrent, [.. changes.Added, .. changes.Removed])
                .ConfigureAwait(false);
            await tables.Catalog.SaveAsync(grown).ConfigureAwait(false);
            await attempt.CommitAsync(sql.Token).ConfigureAwait(false);
            if (described.Length > 0)
                Warn(
                    $"The tables of '{group.Name}' have grown: {described}.{(commitsNext ? "" : tables.Ddl.WarningUntilCommit)}"
                );
            change.Warnings.Concat(layout.Remarks).ToList().ForEach(remark => Warn($"Note that {remark}."));
            return targets;
        }
        catch (StoreException error) when (error.InnerException is not DbException cause || tables.Ddl.IsRefusal(cause))
        {
            await attempt.RollbackAsync().ConfigureAwait(false);
            await PostponeAsync(described, $"They could not grow now: {error.Message.TrimEnd('.')}.", shape)
                .ConfigureAwait(false);
            return null;
        }
        finally
        {
            await attempt.RollbackAsync().ConfigureAwait(false);
        }

        bool IsCurrent(TableDefinition old, TableDefinition table) =>
            old.XPath == table.XPath
            && !old.Columns.Except(table.Columns).Any()
            && table.Columns.Except(old.Columns).All(column => group.Lacking is null && layout.IsUnseen(table, column));

        async Task PostponeAsync(string needs, string reason, IReadOnlyList<ShapeNode>? pending, bool retries = false)
        {
            await tables
                .Catalog.SaveAsync(group with { Lacking = needs, Pending = IsComplete ? pending : null, RetriesGrowth = retries })
                .ConfigureAwait(false);
            Warn($"It is stored, but {OutOfDateMessage(group, needs)}. {reason}");
        }
    }

    private static Records RecordsOf(TableGroup group) =>
        Records.Of(group.Scope.Bind(group.Tables[0].XPath)) with
        {
            Start = group.Tables[0].XPath,
        };
}
