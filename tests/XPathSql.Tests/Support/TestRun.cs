using System.Collections.Concurrent;
using XPathSql.Tests.Support;

[assembly: AssemblyFixture(typeof(TestRun))]

namespace XPathSql.Tests.Support;

/// <summary>Owns what tests share, and disposes of it after the last test, newest first.</summary>
public sealed class TestRun : IAsyncDisposable
{
    private static readonly ConcurrentStack<object> Resources = new();

    internal static T Keep<T>(T resource)
        where T : notnull
    {
        Resources.Push(resource);
        return resource;
    }

    public async ValueTask DisposeAsync()
    {
        var failures = new List<Exception>();
        while (Resources.TryPop(out var resource))
        {
            // One failure must not leave the server running.
            try
            {
                if (resource is IAsyncDisposable asynchronous)
                    await asynchronous.DisposeAsync();
                else
                    ((IDisposable)resource).Dispose();
            }
            catch (Exception failure)
            {
                failures.Add(failure);
            }
        }

        if (failures.Count > 0)
            throw new AggregateException(failures);
    }
}
