using Dapper;
using Npgsql;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Hosting;

/// <summary>Follows the manual's table of privileges, in a database where PUBLIC has none.</summary>
public class PrivilegeTests
{
    private const string Document = "<r><t n='4'>Some Text</t></r>";

    [Fact]
    public async Task Each_row_of_the_table_is_enough_for_its_calls()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres, ownDatabase: true);
        var role = new NpgsqlConnectionStringBuilder(database.Target).Database;
        var admin = database.Connection;
        admin.Execute(
            $"""
            CREATE ROLE {role};
            REVOKE ALL ON DATABASE {role} FROM PUBLIC;
            REVOKE ALL ON SCHEMA public FROM PUBLIC;
            ALTER DEFAULT PRIVILEGES REVOKE EXECUTE ON FUNCTIONS FROM PUBLIC;
            CREATE SCHEMA extensions;
            CREATE EXTENSION pg_trgm SCHEMA extensions
            """
        );
        try
        {
            XmlStoreOptions options = new() { DatabaseSchema = "docs" };
            var owner = await XmlStore.OpenOrCreateAsync(admin, options);
            await owner.LoadXmlAsync(Document, "a");
            await owner.CreateViewAsync("halves", "//t", [new("half", "string(@n div 2)")]);
            var connection = await database.OpenConnectionAsync();
            connection.Execute($"SET ROLE {role}");
            void Grant(string privileges) => admin.Execute($"GRANT {privileges} TO {role}");

            Grant("USAGE ON SCHEMA docs");
            Grant("SELECT ON docs.halves");
            Assert.Contains(
                "for function",
                Assert.Throws<PostgresException>(() => connection.Execute("TABLE docs.halves")).Message
            );
            Grant("EXECUTE ON ALL FUNCTIONS IN SCHEMA docs");
            Assert.Equal(["2"], connection.Query<string>("TABLE docs.halves"));

            Grant("SELECT ON ALL TABLES IN SCHEMA docs");
            var store = await XmlStore.OpenAsync(connection, options);
            await ReadAsync(store);

            Grant("INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA docs");
            Grant("USAGE ON docs.xml_document_seq");
            await WriteAsync(store);

            await owner.MaterializeViewAsync("texts", "//t", [new("t", ".")]);
            await owner.AddIndexAsync(StoreIndex.Text);
            await owner.AddIndexAsync(StoreIndex.Sequences);
            Grant("SELECT, INSERT, UPDATE, DELETE ON docs.texts");
            await WriteAsync(store);
            await ReadAsync(store);

            Grant("CREATE ON SCHEMA docs");
            var own = await XmlStore.OpenOrCreateAsync(connection, options with { Name = "own" });
            await own.LoadXmlAsync(Document, "a");
            await own.FlattenAsync("flat", "/r");
            await own.AddIndexAsync(StoreIndex.Sequences);
            var refusal = await Assert.ThrowsAsync<StoreException>(() => own.AddIndexAsync(StoreIndex.Text));
            Assert.Contains("GRANT USAGE ON SCHEMA extensions", refusal.Message);
            Grant("USAGE ON SCHEMA extensions");
            await own.AddIndexAsync(StoreIndex.Text);
            await WriteAsync(own);
            await ReadAsync(own);
            await own.DropAsync();
        }
        finally
        {
            admin.Execute($"DROP OWNED BY {role} CASCADE; DROP ROLE {role}");
        }
    }

    private static async Task ReadAsync(XmlStore store)
    {
        Assert.Equal(1, await store.CountAsync("//t[contains(., 'Some')][lower-case(.) = 'some text'][@n mod 3 = 1]"));
        Assert.Equal((1, 1), (store.ListDocuments().Count, store.GetInfo().Documents));
        Assert.Empty(await store.CheckAsync());
    }

    private static async Task WriteAsync(XmlStore store)
    {
        await store.LoadXmlAsync("<r><t n='1'>b</t></r>", "b");
        await store.LoadXmlAsync("<r><t n='2'>c</t><t n='3'>d</t></r>", "b", new() { IfExists = ExistingDocument.Replace });
        Assert.Equal(1, await store.UpdateAsync("//t[. = 'c']", XmlChange.Delete()));
        await store.RemoveAsync("b");
    }
}
