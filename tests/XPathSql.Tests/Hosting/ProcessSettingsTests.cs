using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Hosting;

public class ProcessSettingsTests
{
    /// <summary>Without the mutex, the finalizer's thread frees undisposed commands while their connection is in use.</summary>
    [Fact]
    public Task Tuning_the_process_leaves_each_sqlite_connection_its_mutex() =>
        OwnProcess.RunAsync(async () =>
        {
            SqliteTuning.ConfigureProcess();
            await using var connection = new SqliteConnection("Data Source=:memory:");
            await connection.OpenAsync();

            // That no memory is counted shows that the settings came in time to take effect.
            Assert.Equal(0, SQLitePCL.raw.sqlite3_memory_used());
            Assert.NotEqual(0, MutexOf(connection.Handle!.DangerousGetHandle()));
        });

    [Fact]
    public Task A_store_names_the_switch_that_turned_off_npgsqls_rewriting() =>
        OwnProcess.RunAsync(
            async () =>
            {
                AppContext.SetSwitch("Npgsql.EnableSqlRewriting", false);
                await using var database = await TestDatabase.CreateAsync(Engine.Postgres);

                var error = await Assert.ThrowsAsync<StoreException>(() => database.StoreAsync());

                Assert.Contains("has turned off Npgsql.EnableSqlRewriting", error.Message);
            },
            needsPostgres: true
        );

    [DllImport("e_sqlite3", EntryPoint = "sqlite3_db_mutex")]
    private static extern nint MutexOf(nint connection);
}
