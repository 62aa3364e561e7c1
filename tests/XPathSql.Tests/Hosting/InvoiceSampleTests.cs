using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using XPathSql.Tests.Cli;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Hosting;

/// <summary>The sample web application, over HTTP. XPATHSQL_TEST_SAMPLE names another build of it.</summary>
public class InvoiceSampleTests
{
    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [FullTheory]
    [MemberData(nameof(Engines))]
    public async Task It_stores_invoices_beside_its_own_rows_and_looks_them_up(Engine engine)
    {
        await using var space = await Workspace.CreateAsync();
        await using var server = engine == Engine.Postgres ? await TestDatabase.CreateAsync(engine, ownDatabase: true) : null;
        var address = FreeAddress();
        using var sample = space.Launch(
            Settings.Text("XPATHSQL_TEST_SAMPLE") ?? Workspace.Built("samples/Invoices", "Invoices"),
            ["--urls", address, .. server is null ? [] : new[] { "--Postgres", server.Target }]
        );
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(address) };
        await Eventually.TrueAsync(() => Record.Exception(() => client.Send(new(HttpMethod.Get, "/")).Dispose()) is null);
        async Task<HttpStatusCode> PutAsync(string customer, string number, string xml) =>
            (await client.PutAsync($"/customers/{customer}/invoices/{number}", new StringContent(xml))).StatusCode;
        async Task<string> NumbersAsync(string query) =>
            string.Join(
                ' ',
                (await client.GetFromJsonAsync<JsonArray>($"/customers/even/invoices?{query}"))!.Select(each => each!["number"])
            );

        var stored = await Task.WhenAll(
            Enumerable.Range(1, 24).Select(day => PutAsync(day % 2 == 0 ? "even" : "odd", $"n{day}", Invoice(day)))
        );

        Assert.All(stored, status => Assert.Equal(HttpStatusCode.Created, status));
        Assert.Equal(HttpStatusCode.Conflict, await PutAsync("other", "n1", Invoice(1)));
        Assert.Equal(HttpStatusCode.BadRequest, await PutAsync("other", "broken", Invoice(1)[..^1]));
        Assert.Equal(HttpStatusCode.NotFound, (await client.GetAsync("/invoices/broken")).StatusCode);
        Assert.Equal(Invoice(7), await client.GetStringAsync("/invoices/n7"));
        Assert.Equal("n24 n22 n20", await NumbersAsync("since=2026-03-20"));
        Assert.Equal("n4 n2", await NumbersAsync("page=1"));
        Assert.Equal(
            """[{"number":"n23","issued":"2026-03-23","lines":[{"sku":"s23","quantity":23,"price":9.50},"""
                + """{"sku":"box","quantity":1,"price":0.25}]}]""",
            await client.GetStringAsync("/customers/odd/invoices?since=2026-03-22")
        );
        Assert.Equal("""["odd"]""", await client.GetStringAsync("/buyers?sku=s1&sku=s3&sku=none"));
        Assert.Equal("""["even","odd"]""", await client.GetStringAsync("/buyers?sku=box"));
        Assert.Equal("[]", await client.GetStringAsync("/buyers"));
        Assert.Equal(HttpStatusCode.Created, await PutAsync("vague", "v", Invoice(1).Replace("0.25", "cheap")));
        Assert.Equal(HttpStatusCode.UnprocessableEntity, (await client.GetAsync("/customers/vague/invoices")).StatusCode);
    }

    private static string Invoice(int day) =>
        $"""<Invoice xmlns="urn:example:invoice"><Issued>2026-03-{day:D2}</Issued>"""
        + $"""<Line sku="s{day}" quantity="{day}" price="9.50"/>"""
        + """<Line sku="box" quantity="1" price="0.25"/></Invoice>""";

    private static string FreeAddress()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return $"http://{listener.LocalEndpoint}";
    }
}
