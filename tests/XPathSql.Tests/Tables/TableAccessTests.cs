using Npgsql;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Tables;

/// <summary>Who owns a new table on PostgreSQL, and who can read it. The roles are named after the test's schema.</summary>
public class TableAccessTests
{
    private const string Growing = "<r><o who='secret'><n>s1</n><n>s2</n></o><o who='open'><n>o1</n><n>o2</n></o></r>";

    [Fact]
    public Task A_new_table_shows_a_role_only_the_rows_whose_parent_it_sees() =>
        WithRolesAsync(
            async (store, schema) =>
            {
                store.Execute(
                    $"ALTER DEFAULT PRIVILEGES IN SCHEMA {schema} GRANT ALL ON TABLES TO {schema}_reader, {schema}_other;"
                        + $"GRANT SELECT, DELETE ON o TO {schema}_reader; ALTER TABLE o ENABLE ROW LEVEL SECURITY;"
                        + "CREATE POLICY seen ON o FOR SELECT USING (who = 'open')"
                );

                await store.LoadTextAsync("b", Growing);
                await store.LoadTextAsync("c", Growing.Replace("1</n>", "3</n><n><m>x</m><m>y</m></n>"));

                store.Execute($"SET ROLE {schema}_reader");
                Assert.Equal(["o1", "o2", "o2", "o3"], store.Rows("SELECT n FROM o_n WHERE n IS NOT NULL ORDER BY 1"));
                Assert.Equal(["x", "y"], store.Rows("SELECT m FROM o_m ORDER BY 1"));
                Assert.Equal(0, store.Execute("DELETE FROM o_n"));
                store.Execute($"SET ROLE {schema}_other");
                Assert.Equal("42501", Assert.Throws<PostgresException>(() => store.Rows("SELECT * FROM o_n")).SqlState);
            }
        );

    [Fact]
    public Task A_table_of_an_element_inside_itself_is_closed_and_the_load_says_so() =>
        WithRolesAsync(
            async (store, schema) =>
            {
                store.Execute($"GRANT SELECT ON o TO {schema}_reader; ALTER TABLE o ENABLE ROW LEVEL SECURITY");
                store.Execute("CREATE POLICY seen ON o USING (true)");
                List<string> warnings = [];

                await store.LoadTextAsync(
                    "b",
                    "<o><p><p/></p></o>",
                    new() { OnWarning = warning => warnings.Add(warning.Message) }
                );

                Assert.Contains("'o_p' has row-level security", warnings[^1]);
                store.Execute($"SET ROLE {schema}_reader");
                Assert.Empty(store.Rows("SELECT * FROM o_p"));
            }
        );

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public Task The_owner_can_go_on_whoever_has_loaded_or_made_tables(bool loaderIsMember) =>
        WithRolesAsync(
            async (store, schema) =>
            {
                store.Execute(
                    $"GRANT SELECT ON o TO {schema}_reader; GRANT CREATE ON SCHEMA {schema} TO {schema}_other;"
                        + $"GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA {schema} TO {schema}_other;"
                        + $"GRANT USAGE ON {{document_seq}} TO {schema}_other;"
                        + (loaderIsMember ? $"GRANT {schema} TO {schema}_other;" : "")
                        + $"SET ROLE {schema}_other"
                );
                List<string> warnings = [];

                await store.LoadTextAsync("b", Growing, new() { OnWarning = warning => warnings.Add(warning.Message) });
                await store.MaterializeViewAsync("theirs", "//o", [new("who", "@who")]);

                Assert.Contains(loaderIsMember ? "have grown" : "could not grow", Assert.Single(warnings));
                store.Execute($"SET ROLE {schema}");
                await store.FlattenAsync("o", "//o");
                await store.LoadTextAsync("c", Growing);
                await store.RemoveAsync("b");
                Assert.Empty(store.Check());
                store.Execute($"SET ROLE {schema}_reader");
                Assert.Equal(4, store.Number("SELECT count(*) FROM o_n"));
                store.Execute($"SET ROLE {schema}");
                if (loaderIsMember)
                    await store.DropAsync();
            }
        );

    [Fact]
    public Task A_role_changes_only_the_documents_of_which_a_policy_shows_it_every_row() =>
        WithRolesAsync(
            async (store, schema) =>
            {
                await store.LoadTextAsync("b", "<r><o who='secret'/><o who='open'/></r>");
                store.Execute(
                    $"GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA {schema} TO {schema}_other;"
                        + $"GRANT USAGE ON {{document_seq}} TO {schema}_other; ALTER TABLE o ENABLE ROW LEVEL SECURITY;"
                        + $"CREATE POLICY seen ON o USING (who <> 'secret'); SET ROLE {schema}_other"
                );
                LoadOptions replacing = new() { IfExists = ExistingDocument.Replace };
                Func<Task>[] changes =
                [
                    () => store.LoadTextAsync("b", "<o who='open'/>", replacing),
                    () => store.UpdateAsync("//o[@who = 'secret']", XmlChange.Delete()),
                    () => store.RemoveAsync("b"),
                ];

                foreach (var change in changes)
                    Assert.Contains("hides some rows", (await Assert.ThrowsAsync<StoreException>(change)).Message);
                await store.LoadTextAsync("a", "<o who='second'/>", replacing);

                store.Execute("RESET ROLE");
                Assert.Equal(["open", "second", "secret"], store.Rows("SELECT who FROM o ORDER BY 1"));
                Assert.Empty(store.Check());
            }
        );

    [Fact]
    public Task A_role_that_may_not_update_a_table_can_replace_documents_while_nothing_is_built_on_it() =>
        WithRolesAsync(
            async (store, schema) =>
            {
                store.Execute(
                    $"GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA {schema} TO {schema}_other;"
                        + $"REVOKE UPDATE ON o FROM {schema}_other; GRANT USAGE ON {{document_seq}} TO {schema}_other;"
                        + $"SET ROLE {schema}_other"
                );
                LoadOptions replacing = new() { IfExists = ExistingDocument.Replace };
                var key = store.Rows("SELECT _id FROM o");

                await store.LoadTextAsync("a", "<o who='first'/>", replacing);
                Assert.Equal(key, store.Rows("SELECT _id FROM o"));

                store.Execute($"RESET ROLE; ALTER TABLE o ADD mine text; SET ROLE {schema}_other");
                var refusal = await Assert.ThrowsAsync<StoreException>(() =>
                    store.LoadTextAsync("a", "<o who='first'/>", replacing)
                );
                Assert.Contains("privilege UPDATE on the table 'o'", refusal.Message);
            }
        );

    /// <summary>
    /// The store and its flattened table belong to the role of the schema's name. The test begins as the superuser.
    /// </summary>
    private static async Task WithRolesAsync(Func<XmlStore, string, Task> test)
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        var schema = new NpgsqlConnectionStringBuilder(database.Target).SearchPath!;
        var roles = $"{schema}, {schema}_reader, {schema}_other";
        await Dapper.SqlMapper.ExecuteAsync(
            database.Connection,
            string.Concat(roles.Split(", ").Select(role => $"CREATE ROLE {role};"))
                + $"GRANT USAGE ON SCHEMA {schema} TO {roles}; GRANT CREATE ON SCHEMA {schema} TO {schema}; SET ROLE {schema}"
        );
        var store = await database.StoreAsync();
        try
        {
            await store.LoadTextAsync("a", "<o who='first'/>");
            await store.FlattenAsync("o", "//o");
            store.Execute("RESET ROLE");
            await test(store, schema);
        }
        finally
        {
            await Dapper.SqlMapper.ExecuteAsync(
                database.Connection,
                $"RESET ROLE; DROP OWNED BY {roles} CASCADE; DROP ROLE {roles}"
            );
        }
    }
}
