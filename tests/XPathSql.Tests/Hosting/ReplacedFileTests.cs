using Dapper;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Hosting;

public sealed class ReplacedFileTests : IDisposable
{
    private readonly TempFolder folder;

    public ReplacedFileTests()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows lets nobody delete an open file.");
        folder = new();
    }

    private string FilePath => folder.PathOf("shop.db");

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_shared_store_loads_into_the_file_that_entity_framework_has_made_again()
    {
        await using DbContext db = new(new DbContextOptionsBuilder().UseSqlite($"Data Source={FilePath}").Options);
        using var store = Shared();
        for (var round = 0; round < 3; round++)
        {
            await db.Database.EnsureDeletedAsync();
            await db.Database.EnsureCreatedAsync();

            await store.LoadXmlAsync($"<r{round}/>", $"d{round}");

            Assert.Equal([$"d{round}"], NamesInFile());
            Assert.Equal([$"r{round}"], store.Query("/*").Select(node => node.Name));
        }
    }

    [Theory]
    [InlineData("delete", "Pooling=true")]
    [InlineData("delete", "Pooling=false")]
    [InlineData("wal", "Pooling=true")]
    public async Task Every_kept_connection_gives_way_to_a_file_that_is_renamed_into_place(string mode, string pooling)
    {
        await CreateAsync(FilePath, "old", mode);
        using var store = Shared(pooling);
        await using var unfinished = await store.ReadAsync("/*");
        foreach (var _ in store.Query("/*"))
            Assert.Equal(1, await store.CountAsync("/old"));

        await ReplaceAsync();

        Assert.Equal(["new"], store.Query("/*").Select(node => node.Name));
        await store.LoadXmlAsync("<first/>", "first");
        await unfinished.DisposeAsync();
        await store.LoadXmlAsync("<second/>", "second");
        Assert.Equal(["new", "first", "second"], NamesInFile());
    }

    [Fact]
    public async Task A_new_file_is_not_opened_while_the_old_ones_log_lies_beside_it()
    {
        await CreateAsync(FilePath, "old", "wal");
        using var store = Shared();
        await store.LoadXmlAsync("<logged/>", "logged");
        await ReplaceAsync();

        for (var round = 0; round < 2; round++)
            Assert.Contains("shop.db-wal", (await Assert.ThrowsAsync<StoreException>(() => store.CountAsync("/*"))).Message);
        File.Delete($"{FilePath}-wal");
        File.Delete($"{FilePath}-shm");

        Assert.Equal(["new"], store.Query("/*").Select(node => node.Name));
    }

    [Fact]
    public async Task A_store_that_may_not_create_itself_is_not_found_once_its_file_is_gone()
    {
        await CreateAsync(FilePath, "old", "wal");
        using SharedXmlStore store = new(SqlDialect.Sqlite, $"Data Source={FilePath}");
        await store.LoadXmlAsync("<logged/>", "logged");

        File.Delete(FilePath);

        await Assert.ThrowsAsync<StoreNotFoundException>(() => store.CountAsync("/*"));
    }

    [Theory]
    [InlineData("delete")]
    [InlineData("wal")]
    public async Task A_write_on_the_callers_connection_to_a_deleted_file_fails(string mode)
    {
        await CreateAsync(FilePath, "old", mode);
        await using var connection = Connect(FilePath);
        var store = await XmlStore.OpenAsync(connection);

        File.Delete(FilePath);

        Assert.Contains("was deleted", (await Assert.ThrowsAsync<StoreException>(() => store.LoadXmlAsync("<a/>", "a"))).Message);
    }

    [Theory]
    [InlineData("delete")]
    [InlineData("wal")]
    public async Task A_shared_store_follows_a_link_that_is_pointed_at_another_file(string mode)
    {
        var (first, second) = (folder.PathOf("v1.db"), folder.PathOf("v2.db"));
        await CreateAsync(first, "old", mode);
        await CreateAsync(second, "new", mode);
        File.CreateSymbolicLink(FilePath, first);
        await using var own = Connect(FilePath);
        var onOwn = await XmlStore.OpenAsync(own);
        using var store = Shared();
        await onOwn.LoadXmlAsync("<a/>", "a");
        await store.LoadXmlAsync("<b/>", "b");

        File.Delete(FilePath);
        File.CreateSymbolicLink(FilePath, second);
        await store.LoadXmlAsync("<c/>", "c");

        Assert.Equal(["c", "new"], NamesInFile().Order());
        Assert.Contains("replaced", (await Assert.ThrowsAsync<StoreException>(() => onOwn.LoadXmlAsync("<d/>", "d"))).Message);
    }

    private static SqliteConnection Connect(string path)
    {
        SqliteConnection connection = new($"Data Source={path};Pooling=false");
        connection.Open();
        return connection;
    }

    private static async Task CreateAsync(string path, string name, string mode)
    {
        await using var connection = Connect(path);
        await connection.ExecuteAsync($"PRAGMA journal_mode = {mode}");
        await (await XmlStore.OpenOrCreateAsync(connection)).LoadXmlAsync($"<{name}/>", name);
    }

    private async Task ReplaceAsync()
    {
        await CreateAsync(folder.PathOf("next.db"), "new", "delete");
        File.Move(folder.PathOf("next.db"), FilePath, overwrite: true);
    }

    private SharedXmlStore Shared(string settings = "") =>
        new(SqlDialect.Sqlite, $"Data Source={FilePath};{settings}".TrimEnd(';'), createIfMissing: true);

    private List<string> NamesInFile()
    {
        using var connection = Connect(FilePath);
        return [.. connection.Query<string>("SELECT name FROM xml_document ORDER BY id")];
    }
}
