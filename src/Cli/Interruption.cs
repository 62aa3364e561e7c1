using System.Runtime.InteropServices;

namespace XPathSql.Cli;

/// <summary>Ctrl-C or SIGTERM cancels the command, so that it can roll back and tidy up. A second one ends it at once.</summary>
internal static class Interruption
{
    private const int RepeatMilliseconds = 500;

    private static readonly CancellationTokenSource Source = new();

    /// <summary>Keeps the registrations alive: one that is garbage-collected stops listening.</summary>
    private static readonly List<PosixSignalRegistration> Registrations = [];

    private static long firstSignal;

    public static CancellationToken Token => Source.Token;

    /// <summary>The exit code that a shell gives for the signal.</summary>
    public static int Status { get; private set; }

    public static void Listen()
    {
        Registrations.Add(PosixSignalRegistration.Create(PosixSignal.SIGINT, Cancel));
        Registrations.Add(PosixSignalRegistration.Create(PosixSignal.SIGTERM, Cancel));
    }

    private static void Cancel(PosixSignalContext context)
    {
        // timeout(1) and dotnet run deliver one signal twice. A quick repeat therefore does not count as a second signal.
        Interlocked.CompareExchange(ref firstSignal, Environment.TickCount64, 0);
        context.Cancel = Environment.TickCount64 - firstSignal < RepeatMilliseconds;
        Status = context.Signal == PosixSignal.SIGINT ? 130 : 143;
        _ = Source.CancelAsync();
    }
}
