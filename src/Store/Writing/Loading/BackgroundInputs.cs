using System.Runtime.CompilerServices;
using System.Threading.Channels;
using XPathSql.Shredder;

namespace XPathSql.Writing;

/// <summary>Lists inputs a little ahead on its own thread, since listing may unpack an archive or wait on a pipe.</summary>
internal static class BackgroundInputs
{
    private const int MostAhead = 32;

    public static async IAsyncEnumerable<DocumentInput> Of(
        Func<CancellationToken, IEnumerable<DocumentInput>> list,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        var found = Channel.CreateBounded<DocumentInput>(
            new BoundedChannelOptions(MostAhead) { SingleReader = true, SingleWriter = true }
        );
        _ = Task.Factory.StartNew(Run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        await foreach (var input in found.Reader.ReadAllAsync(cancellationToken).ConfigureAwait(false))
            yield return input;

        void Run()
        {
            try
            {
                foreach (var input in list(cancellationToken))
                {
                    if (!found.Writer.TryWrite(input))
                        Blocking.Wait(found.Writer.WriteAsync(input, cancellationToken).AsTask());

                    if (input.HoldsSource)
                        input.Released.Wait(cancellationToken);
                }

                found.Writer.Complete();
            }
            catch (Exception error)
            {
                found.Writer.Complete(error);
            }
        }
    }
}
