using System.Data.Common;
using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Storage;
using XPathSql.Translator;
using XPathSql.Translator.Statements;

namespace XPathSql.Views;

/// <summary>Lets flattened tables grow to hold what new documents bring, or says why they cannot.</summary>
/// <param name="tables">The store's materialized tables.</param>
/// <param name="group">The tables that may grow.</param>
/// <param name="changes">The documents that were added and removed.</param>
/// <param name="shape">The shape that the tables must hold.</param>
/// <param name="extendedBy">The first document that extended the shape; null if none did.</param>
internal sealed class Growth(
    MaterializedTables tables,
    TableGroup group,
    DocumentChanges changes,
    IReadOnlyList<ShapeNode> shape,
    string? extendedBy
)
{
    /// <summary>False where only growth that an earlier load had to put off is due.</summary>
    public bool HasNewStructure => extendedBy is not null;

    /// <summary>Whether the shape has all that any document holds.</summary>
    private bool IsComplete => group.Lacking is null || group.Pending is not null;

    /// <summary>
    /// Null if the added documents hold nothing that the group's records have not held before, and nothing else is due.
    /// </summary>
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
    /// Returns the tables as they then are, with the rows of all but the changed documents; null if they stay as they were. It
    /// may give way; see <see cref="GivingWay"/>.
    /// </summary>
    /// <param name="busy">What keeps them from growing now, if the caller has given up waiting.</param>
    /// <param name="commitsNext">Whether the transaction commits as soon as the tables are in step.</param>
    /// <param name="warn">Takes what the user should know.</param>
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
            // So large a shape is not kept.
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
