using System.Text;
using System.Threading.Channels;
using XPathSql.Tests.Querying;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Storage;

public class SequenceTests
{
    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_sequence_loads_in_order_and_goes_on_after_a_bad_document(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        using var store = database.Shared();
        const string declared = "<?xml version='1.0' encoding='iso-8859-1'?><t>é</t>";
        NamedXml[] first =
        [
            new("text", declared),
            new("bytes", Encoding.Latin1.GetBytes(declared)),
            new("bad", "<t>"),
            new("text", "<t/>"),
        ];
        var many = Enumerable.Range(0, 1200).Select(number => new NamedXml($"n{number}", $"<t>{number}</t>"));

        var summary = await store.LoadDocumentsAsync(first.Concat(many).ToAsyncEnumerable(), new() { Jobs = 2 });

        Assert.Equal(
            [ErrorCode.InvalidDocument, ErrorCode.DocumentExists],
            summary.Failures.Select(failure => failure.Code).Order()
        );
        Assert.Equal(
            Enumerable.Range(0, 1200).Select(number => $"{number}").Prepend("é").Prepend("é"),
            await store.ValuesAsync("/t")
        );
        Assert.Empty(await store.CheckAsync());
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task What_has_come_is_stored_while_the_sequence_is_quiet_and_before_its_failure_is_thrown(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        using var store = database.Shared();
        var channel = Channel.CreateUnbounded<NamedXml>();
        var loading = store.LoadDocumentsAsync(channel.Reader.ReadAllAsync());

        channel.Writer.TryWrite(new("a", "<a/>"));
        await Eventually.TrueAsync(() => store.Contains("a"));
        channel.Writer.TryWrite(new("b", "<b/>"));
        channel.Writer.Complete(new TimeZoneNotFoundException());

        await Assert.ThrowsAsync<TimeZoneNotFoundException>(() => loading);
        Assert.True(await store.ContainsAsync("b"));
    }

    [Fact]
    public async Task A_load_can_be_cancelled_though_its_sequence_cannot()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        using var store = database.Shared();
        using var cancellation = new CancellationTokenSource();
        async IAsyncEnumerable<NamedXml> Stuck()
        {
            yield return new("a", "<a/>");
            await new TaskCompletionSource().Task;
        }

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            store.LoadDocumentsAsync(Stuck(), new() { OnOutcome = _ => cancellation.Cancel() }, cancellation.Token)
        );

        Assert.True(await store.ContainsAsync("a"));
    }
}
