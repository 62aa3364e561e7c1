using Npgsql;
using XPathSql.Tests.Querying;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Hosting;

/// <summary>A tenant's role, which has the name of the test's schema, under a row-level policy.</summary>
public class PolicyTests
{
    private const string Policy =
        "ALTER TABLE {document} ENABLE ROW LEVEL SECURITY; CREATE POLICY tenant ON {document} USING (name LIKE 'own%')";

    [Fact]
    public Task A_tenant_loads_and_sees_only_its_own_documents() =>
        WithTenantAsync(
            async (store, role) =>
            {
                await store.LoadTextAsync("hidden", "<r><t>secret</t><classified/></r>");
                await store.CreateViewAsync("texts", "//t", [new("t", "."), new("all", "count(//t)")]);
                store.Execute($"GRANT SELECT ON texts TO {role}; SET ROLE {role}");
                Assert.Equal(["secret,1"], store.Rows("SELECT * FROM texts"));

                store.Execute($"RESET ROLE; {Policy}; {Grants(role)}; SET ROLE {role}");
                await store.LoadTextAsync("own", "<r><t>old</t></r>");
                await store.LoadTextAsync("own", "<r><t>mine</t></r>", new() { IfExists = ExistingDocument.Replace });
                Assert.Contains(
                    "row-level security",
                    (await Assert.ThrowsAsync<StoreException>(() => store.LoadTextAsync("foreign", "<r/>"))).Message
                );

                Assert.Equal(["mine"], await store.ValuesAsync("//t"));
                Assert.Equal(["mine,1"], store.Rows("SELECT * FROM texts"));
                Assert.Equal(["r 1", "t 1"], store.ListPaths().Select(path => $"{path.LocalName} {path.Nodes}"));
                Assert.Contains("policy hides", (await Assert.ThrowsAsync<StoreException>(() => store.CheckAsync())).Message);
                store.Execute("RESET ROLE");
                Assert.Equal(["secret,1", "mine,1"], store.Rows("SELECT * FROM texts"));
                Assert.Empty(store.Check());
            }
        );

    [Fact]
    public Task A_plan_that_reads_the_whole_store_at_once_still_hides_the_other_documents() =>
        WithTenantAsync(
            async (store, role) =>
            {
                for (var index = 0; index < 10; index++)
                    await store.LoadTextAsync(index == 7 ? "own" : $"other{index}", $"<r><t k='x'>{index}</t></r>");
                store.Execute($"{Policy}; {Grants(role)}; SET ROLE {role}");
                const string XPath = "//t[@k = 'x']";

                Assert.Contains(
                    "span-documents",
                    (await store.TranslateAsync(XPath, translation: new() { Specialized = true })).Rewrites
                );
                Assert.Equal(["7"], await store.ValuesAsync(XPath));
                Assert.Equal(["1"], await store.ValuesAsync($"count({XPath})"));
                Assert.Equal(1, await store.CountAsync(XPath));
                store.Execute("RESET ROLE");
                Assert.Equal(10, await store.CountAsync(XPath));
            }
        );

    [Fact]
    public Task A_load_of_several_jobs_keeps_the_setting_that_a_policy_reads() =>
        WithTenantAsync(
            async (store, role) =>
            {
                using var folder = new TempFolder();
                for (var index = 0; index < 1100; index++)
                    folder.Write($"{index}.xml", "<r/>");
                store.Execute(
                    "ALTER TABLE {document} ADD tenant text DEFAULT current_setting('app.tenant', true), ENABLE ROW LEVEL "
                        + "SECURITY"
                );
                store.Execute(
                    $"CREATE POLICY open ON {{document}} USING (true); {Grants(role)}; SET ROLE {role}; SET app.tenant = 'acme'"
                );

                await store.LoadAllAsync([folder.Path], new() { Jobs = 2 });

                Assert.Equal(["acme,1100"], store.Rows("SELECT tenant, count(*) FROM {document} GROUP BY tenant"));
            }
        );

    [Fact]
    public Task A_policy_on_every_table_lets_every_kind_of_value_in() =>
        WithTenantAsync(
            async (store, role) =>
            {
                foreach (var table in store.Session.Schema.TableNames(store.Session.Database.Provider.Dialect))
                    store.Execute(
                        $"ALTER TABLE {{{table}}} ENABLE ROW LEVEL SECURITY; CREATE POLICY open ON {{{table}}} USING (true)"
                    );
                store.Execute($"{Grants(role)}; SET ROLE {role}");

                await store.LoadTextAsync("a", StoreTesting.Large(3000).Replace("<big>", "<big xmlns:p='urn:p' p:n='-0.5'>é"));

                store.Execute("RESET ROLE");
                Assert.Empty(store.Check());
                Assert.Equal("é", store.Evaluate<string>("/big[@p:n < 0]/text()"));
            }
        );

    [Fact]
    public Task A_document_that_the_policy_shows_but_protects_is_not_half_removed() =>
        WithTenantAsync(
            async (store, role) =>
            {
                await store.LoadTextAsync("own", "<r><t>mine</t></r>");
                store.Execute(
                    $"{Policy}; CREATE POLICY keep ON {{document}} AS RESTRICTIVE FOR DELETE USING (false); "
                        + $"{Grants(role)}; SET ROLE {role}"
                );

                Assert.Contains("policy", (await Assert.ThrowsAsync<StoreException>(() => store.RemoveAsync("own"))).Message);

                Assert.Equal(["mine"], await store.ValuesAsync("//t"));
            }
        );

    [Fact]
    public Task A_tenant_keeps_tables_in_step_but_cannot_make_or_widen_them() =>
        WithTenantAsync(
            async (store, role) =>
            {
                await store.LoadTextAsync("hidden", "<r><t>1</t></r>");
                await store.FlattenAsync("texts", "//t");
                store.Execute($"{Policy}; {Grants(role)}; SET ROLE {role}");
                List<string> warnings = [];

                await store.LoadTextAsync(
                    "own",
                    "<r><t k='x'>2</t></r>",
                    new() { OnWarning = warning => warnings.Add(warning.Message) }
                );

                Assert.Contains("a new column texts.k", Assert.Single(warnings));
                Assert.Equal(["1", "2"], store.Rows("SELECT t FROM texts ORDER BY 1"));
                Assert.Contains(
                    "policy",
                    (await Assert.ThrowsAsync<StoreException>(() => store.FlattenAsync("texts", "//t"))).Message
                );
            }
        );

    [Fact]
    public Task A_view_of_a_format_1_store_honours_the_policy_or_is_refused() =>
        WithTenantAsync(
            async (store, role) =>
            {
                store.Execute(Policy);
                if (((NpgsqlConnection)store.Session.Database.Connection).PostgreSqlVersion.Major < 15)
                {
                    var error = await Assert.ThrowsAsync<StoreException>(() =>
                        store.CreateViewAsync("texts", "/r", [new("t", ".")])
                    );
                    Assert.Contains("XmlStore.UpgradeAsync", error.Message);
                    await store.UpgradeAsync();
                }

                await store.CreateViewAsync("texts", "/r", [new("t", ".")]);
                await store.LoadTextAsync("own", "<r>mine</r>");

                store.Execute($"{Grants(role)}; SET ROLE {role}");
                Assert.Equal(["mine"], store.Rows("SELECT * FROM texts"));
            },
            format: 1
        );

    private static string Grants(string role) =>
        $"GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA {role} TO {role}; GRANT USAGE ON {{document_seq}} TO "
        + $"{role}";

    private static async Task WithTenantAsync(Func<XmlStore, string, Task> test, int format = 2)
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Postgres);
        var store =
            format == 1
                ? await FormatTests.RestoreFormat1Async(database.Connection, Engine.Postgres)
                : await database.StoreAsync();
        var role = new NpgsqlConnectionStringBuilder(database.Target).SearchPath!;
        store.Execute($"CREATE ROLE {role}; GRANT USAGE ON SCHEMA {role} TO {role}");
        try
        {
            await test(store, role);
        }
        finally
        {
            store.Execute($"RESET ROLE; DROP OWNED BY {role}; DROP ROLE {role}");
        }
    }
}
