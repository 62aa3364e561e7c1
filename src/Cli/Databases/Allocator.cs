using System.Runtime.InteropServices;

namespace XPathSql.Cli.Databases;

/// <summary>
/// SQLite takes a third of a megabyte for each list or subquery of a statement. Left alone, glibc gives that back to the system
/// after every query, which takes longer than a short query does.
/// </summary>
internal static class Allocator
{
    private const int TrimThreshold = -1;
    private const int MapThreshold = -3;

    public static void KeepFreedMemory()
    {
        if (!OperatingSystem.IsLinux())
            return;
        try
        {
            _ = SetOption(TrimThreshold, 8 << 20);
            _ = SetOption(MapThreshold, 1 << 20);
        }
        catch (EntryPointNotFoundException)
        {
            // musl has no such settings.
        }
    }

    [DllImport("libc", EntryPoint = "mallopt")]
    private static extern int SetOption(int option, int value);
}
