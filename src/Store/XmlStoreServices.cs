using System.Data.Common;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace XPathSql;

/// <summary>Registers a store for dependency injection.</summary>
public static class XmlStoreServices
{
    /// <summary>
    /// Registers one <see cref="SharedXmlStore"/>, also as <see cref="XmlStore"/>. It uses the application's
    /// <see cref="DbDataSource"/> and logging. Each store is also a keyed service under its name, so you can register several.
    /// </summary>
    /// <param name="services">The application's services.</param>
    /// <param name="options">Which store, and the defaults for its queries.</param>
    /// <param name="createIfMissing">Lets the first call create the store's tables.</param>
    public static IServiceCollection AddXmlStore(
        this IServiceCollection services,
        XmlStoreOptions? options = null,
        bool createIfMissing = false
    ) =>
        Add(services, options, (provider, logging) => new(provider.GetRequiredService<DbDataSource>(), logging, createIfMissing));

    /// <summary>Registers one <see cref="SharedXmlStore"/>, also as <see cref="XmlStore"/>, on a connection string.</summary>
    /// <param name="services">The application's services.</param>
    /// <param name="dialect">The kind of database.</param>
    /// <param name="connectionString">As Microsoft.Data.Sqlite or Npgsql takes it.</param>
    /// <param name="options">Which store, and the defaults for its queries.</param>
    /// <param name="createIfMissing">Lets the first call create the store's tables.</param>
    /// <example><code>
    /// builder.Services.AddXmlStore(SqlDialect.Sqlite, "Data Source=shop.db", createIfMissing: true);
    /// </code></example>
    public static IServiceCollection AddXmlStore(
        this IServiceCollection services,
        SqlDialect dialect,
        string connectionString,
        XmlStoreOptions? options = null,
        bool createIfMissing = false
    ) => Add(services, options, (_, logging) => new(dialect, connectionString, logging, createIfMissing));

    private static IServiceCollection Add(
        IServiceCollection services,
        XmlStoreOptions? options,
        Func<IServiceProvider, XmlStoreOptions, SharedXmlStore> create
    )
    {
        var chosen = XmlStore.Validated(options);
        SharedXmlStore Find(IServiceProvider provider) => provider.GetRequiredKeyedService<SharedXmlStore>(chosen.Name);
        return services
            .AddKeyedSingleton(
                chosen.Name,
                (provider, _) =>
                    create(
                        provider,
                        chosen with
                        {
                            LoggerFactory = chosen.LoggerFactory ?? provider.GetService<ILoggerFactory>(),
                        }
                    )
            )
            .AddKeyedSingleton<XmlStore>(chosen.Name, (provider, _) => Find(provider))
            .AddSingleton(Find)
            .AddSingleton<XmlStore>(Find);
    }
}
