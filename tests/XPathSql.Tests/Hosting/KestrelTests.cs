using System.IO.Pipelines;
using System.Net;
using System.Text;
using System.Xml;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Hosting;

/// <summary>Kestrel's streams throw at any synchronous read, write or flush.</summary>
public class KestrelTests
{
    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Documents_go_straight_from_a_request_and_to_a_response(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        await database.StoreAsync();
        await using var server = await StartAsync(database);
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new(server.Urls.Single()),
        };

        // The second is longer than what a load reads before it begins.
        string[] documents = ["<r>é</r>", $"<r>{string.Concat(Enumerable.Repeat($"<t>{new string('é', 5000)}</t>", 500))}</r>"];
        foreach (var xml in documents)
        {
            foreach (var source in new[] { "stream", "buffered", "text", "xml" })
            {
                using var response = await client.PutAsync($"/{source}", new StringContent(xml));
                Assert.Equal((HttpStatusCode.OK, ""), (response.StatusCode, await response.Content.ReadAsStringAsync()));
                Assert.Equal(xml, await client.GetStringAsync($"/stream/{source}"));
            }

            Assert.Equal(xml, await client.GetStringAsync("/text/stream"));
            Assert.Equal(xml, await client.GetStringAsync("/results/stream"));
        }

        Assert.Equal(HttpStatusCode.BadRequest, (await client.PutAsync("/stream", new StringContent("<r>"))).StatusCode);
        Assert.Equal(HttpStatusCode.BadRequest, (await client.GetAsync("/stream/absent")).StatusCode);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_slow_sender_holds_no_lock_and_its_failure_is_the_documents(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        var other = await XmlStore.OpenAsync(await database.OpenConnectionAsync(), new() { BusyTimeout = TimeSpan.Zero });
        var pipe = new Pipe();
        await pipe.Writer.WriteAsync("<r><new/>"u8.ToArray());

        var loading = store.LoadAsync(pipe.Reader.AsStream(), "slow");
        await other.LoadTextAsync("quick", "<r/>");
        await pipe.Writer.CompleteAsync(new IOException("The client went away."));

        Assert.Contains("The client went away", (await Assert.ThrowsAsync<IOException>(() => loading)).Message);
        Assert.Equal(
            LoadStatus.Skipped,
            (await store.LoadAsync(new Pipe().Reader.AsStream(), "quick", new() { IfExists = ExistingDocument.Skip })).Status
        );
    }

    private static async Task<WebApplication> StartAsync(TestDatabase database)
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.Logging.ClearProviders();
        var server = builder.Build();
        server.Urls.Add("http://127.0.0.1:0");
        server.MapPut(
            "/{source}",
            (HttpContext context, string source) => HandleAsync(context, store => LoadAsync(store, context.Request, source))
        );
        server.MapGet(
            "/{sink}/{name}",
            (HttpContext context, string sink, string name) =>
                HandleAsync(context, store => WriteAsync(store, context.Response, sink, name))
        );
        await server.StartAsync();
        return server;

        async Task HandleAsync(HttpContext context, Func<XmlStore, Task> work)
        {
            await using var connection = await database.OpenConnectionAsync();
            try
            {
                await work(await XmlStore.OpenAsync(connection));
            }
            catch (DocumentException error)
            {
                context.Response.StatusCode = StatusCodes.Status400BadRequest;
                await context.Response.WriteAsync(error.Message);
            }
        }
    }

    private static Task LoadAsync(XmlStore store, HttpRequest request, string source)
    {
        LoadOptions options = new() { IfExists = ExistingDocument.Replace };
        if (source == "buffered")
            request.EnableBuffering();
        return source switch
        {
            "text" => store.LoadAsync(new StreamReader(request.Body), source, options),
            "xml" => store.LoadAsync(XmlReader.Create(request.Body, new() { Async = true }), source, options),
            _ => store.LoadAsync(request.Body, source, options),
        };
    }

    private static async Task WriteAsync(XmlStore store, HttpResponse response, string sink, string name)
    {
        if (sink == "stream")
        {
            await store.ExportAsync(name, response.Body);
            return;
        }

        await using var writer = new StreamWriter(response.Body, new UTF8Encoding(false));
        if (sink == "text")
        {
            await store.ExportAsync(name, writer);
            return;
        }

        await using var results = await store.ReadAsync("/r", document: name);
        while (await results.ReadAsync())
            await results.WriteToAsync(writer);
    }
}
