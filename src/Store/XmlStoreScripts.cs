using XPathSql.Admin;
using XPathSql.Databases;
using XPathSql.Providers;
using XPathSql.Schemas;

namespace XPathSql;

/// <summary>A store's tables as SQL, for a migration. Any SQL tool can run these, in a transaction or not.</summary>
/// <example><code>
/// protected override void Up(MigrationBuilder migration) => migration.Sql(XmlStoreScripts.Create(SqlDialect.Postgres));
/// </code></example>
public static class XmlStoreScripts
{
    /// <summary>The statements that create an empty store of the newest format.</summary>
    public static string Create(SqlDialect dialect, XmlStoreOptions? options = null)
    {
        var (provider, store) = (ProviderList.For(dialect), XmlStore.Validated(options));
        if (store.Distributed)
            throw new ArgumentException("a script cannot distribute a store; call DistributeAsync after it", nameof(options));
        var schema = provider.SchemaOf(store) is { } name ? StoreDefinition.CreatingSchema(name) + ";\n" : "";
        return schema + Script(StoreDefinition.Creating(provider, StoreDefinition.NewHeader(provider, store)), provider, store);
    }

    /// <summary>
    /// The statements that drop what <see cref="Create"/> made. Drop any views, materialized tables and optional indexes first.
    /// </summary>
    public static string Drop(SqlDialect dialect, XmlStoreOptions? options = null)
    {
        var (provider, store) = (ProviderList.For(dialect), XmlStore.Validated(options));
        return Script(StoreDefinition.Dropping(StoreDefinition.NewHeader(provider, store)), provider, store);
    }

    private static string Script(IEnumerable<string> templates, Provider provider, XmlStoreOptions store) =>
        string.Concat(templates.Select(template => SqlTemplate.Expand(template, store.Name, provider.SchemaOf(store)) + ";\n"));
}
