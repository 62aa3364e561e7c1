using System.Diagnostics;

namespace XPathSql.Tests.Support;

internal static class Eventually
{
    /// <summary>Only there to end a test that hangs.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    /// <summary>Waits for something that another process brings about.</summary>
    public static async Task TrueAsync(Func<bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); await Task.Delay(20))
            Assert.True(clock.Elapsed < Patience, "What the test waits for did not happen.");
    }
}
