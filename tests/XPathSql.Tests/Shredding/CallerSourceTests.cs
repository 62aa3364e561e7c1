using System.IO.Pipelines;
using System.Text;
using System.Xml;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Shredding;

public sealed class CallerSourceTests : ShreddingTest
{
    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task What_the_callers_source_throws_reaches_the_caller_as_it_is(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        var start = Encoding.UTF8.GetBytes($"<r>{Repeat("<a/>", 2000)}");
        Func<Stream, Task>[] loads =
        [
            body => store.LoadAsync(body, "a"),
            body => Task.FromResult(store.Load(body, "a")),
            body => store.LoadAsync(new StreamReader(body), "a"),
            body => store.LoadAsync(XmlReader.Create(body), "a"),
            body => store.LoadAsync(XmlReader.Create(body, new() { Async = true }), "a"),
        ];
        foreach (
            var error in (Exception[])[new IOException("Too large."), new InvalidOperationException(), new ArgumentException("x")]
        )
        {
            foreach (var load in loads)
                Assert.Same(error, await Record.ExceptionAsync(() => load(new Failing(start, error))));
            Assert.Same(error, await Record.ExceptionAsync(() => store.LoadAsync(new Failing(Gzip(start), error), "a")));
        }

        Assert.False(await store.ContainsAsync("a"));
    }

    [Fact]
    public async Task A_source_that_was_used_up_is_not_called_empty()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        static Stream Piped(string xml) => PipeReader.Create(new MemoryStream(Encoding.UTF8.GetBytes(xml))).AsStream();
        async Task<string> RefusalAsync(Func<Task> load) => (await Assert.ThrowsAsync<DocumentException>(load)).Message;
        var (piped, memory, text) = (Piped("<r/>"), new MemoryStream("<r/>"u8.ToArray()), new StringReader("<r/>"));
        using var reader = XmlReader.Create(new StringReader("<r/>"));
        Func<Task>[] loads =
        [
            () => store.LoadAsync(piped, $"{Guid.NewGuid()}"),
            () => store.LoadAsync(memory, $"{Guid.NewGuid()}"),
            () => store.LoadAsync(text, $"{Guid.NewGuid()}"),
            () => store.LoadAsync(reader, $"{Guid.NewGuid()}"),
        ];
        foreach (var load in loads)
        {
            await load();
            Assert.Contains("already been read", await RefusalAsync(load), StringComparison.Ordinal);
        }

        memory.Position = 0;
        await store.LoadAsync(memory, "taken");
        Assert.Contains("is empty", await RefusalAsync(() => store.LoadAsync(Piped(""), "b")), StringComparison.Ordinal);

        // Only its beginning is read before the name is found to be taken.
        var large = Piped($"<r>{Repeat("text ", 600_000)}</r>");
        await RefusalAsync(() => store.LoadAsync(large, "taken"));
        Assert.Contains("start may be gone", await RefusalAsync(() => store.LoadAsync(large, "b")), StringComparison.Ordinal);
    }

    /// <summary>A request's body that fails after its first bytes.</summary>
    private sealed class Failing(byte[] start, Exception error) : XPathSql.Shredder.Sources.ReadOnlyStream
    {
        private ReadOnlyMemory<byte> rest = start;

        public override int Read(Span<byte> buffer)
        {
            var count = rest.IsEmpty ? throw error : Math.Min(buffer.Length, rest.Length);
            rest.Span[..count].CopyTo(buffer);
            rest = rest[count..];
            return count;
        }
    }
}
