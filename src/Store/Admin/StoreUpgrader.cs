using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Views;

namespace XPathSql.Admin;

/// <summary>Brings a store from an older format to the newest, in one transaction.</summary>
internal static class StoreUpgrader
{
    private const int Newest = StoreFormat.Newest;

    public static async Task<StoreUpgrade> RunAsync(StoreSql sql)
    {
        // An application may call this at every start, so a store that needs nothing is only read.
        var seen = await sql.ReadAsync(() => StoreHeader.ReadAsync(sql)).ConfigureAwait(false);
        return seen.Format == Newest ? new(Newest, Newest) : await sql.WriteAsync(_ => UpgradeAsync(sql)).ConfigureAwait(false);
    }

    private static async Task<StoreUpgrade> UpgradeAsync(StoreSql sql)
    {
        var header = await StoreDefinition.LockAsync(sql).ConfigureAwait(false);
        if (header.Format == Newest)
            return new(Newest, Newest);
        var steps = header.Schema.Definition(sql.Dialect).Where(step => step.Format > header.Format && header.Has(step)).ToList();
        string[] names = [.. steps.Where(step => step.Creates == "TABLE").Select(step => sql.NameOf(step.Name))];
        if (
            await sql.FindObjectsAsync(names).ConfigureAwait(false) is [var taken, ..]
            && !await sql.Admin().WasUpgradedAsync().ConfigureAwait(false)
        )
            throw new StoreException($"the new format needs the name '{taken}', which another object has; rename that first")
            {
                Code = ErrorCode.NameTaken,
            };

        var followUps = await sql.Admin().UpgradeAsync(header, steps).ConfigureAwait(false);
        await sql.ExecuteAsync($"{StoreLock.RaiseGeneration}, format = {Newest}").ConfigureAwait(false);
        var views = await ViewCatalog.For(sql, header).MarkOldKeysAsync().ConfigureAwait(false);
        var remakes = views.Select(view =>
            $"the view '{view}' works out generate-id() the old way; make it again, so that nodes keep their keys through changes"
        );
        return new(header.Format, Newest) { Warnings = [.. remakes, .. followUps] };
    }
}
