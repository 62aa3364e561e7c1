using System.Runtime.InteropServices;

namespace XPathSql.Cli;

/// <summary>Ctrl-C or SIGTERM cancels the command, so that it can roll back and tidy up. A second Ctrl-C ends it at once.</summary>
internal static class Interruption
{
    private static readonly CancellationTokenSource Source = new();

    /// <summary>A registration that is collected stops listening.</summary>
    private static readonly List<PosixSignalRegistration> Registrations = [];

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
        context.Cancel = !Source.IsCancellationRequested || context.Signal != PosixSignal.SIGINT;
        Status = context.Signal == PosixSignal.SIGINT ? 130 : 143;
        _ = Source.CancelAsync();
    }
}
