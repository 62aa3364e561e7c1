namespace XPathSql.Cli.Databases;

/// <summary>
/// A lock that the loads into one SQLite file share, so that a load which stored nothing can tell whether it is alone. It is
/// .NET's flock, which only on Linux is independent of SQLite's own locks; elsewhere a load never counts as alone. Closing any
/// handle to a file drops the process's SQLite locks on it, so a lease must outlive the connection.
/// </summary>
internal static class LoadLease
{
    public static IDisposable? Share(string path)
    {
        // Whoever has it alone keeps it for a moment, and may delete the file meanwhile.
        for (var attempt = 0; attempt < 100 && OperatingSystem.IsLinux(); attempt++)
        {
            try
            {
                var lease = File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.ReadWrite);
                if (File.Exists(path))
                    return lease;
                lease.Dispose();
            }
            catch (IOException)
            {
                Thread.Sleep(20);
            }
            catch (UnauthorizedAccessException)
            {
                break;
            }
        }

        return null;
    }

    public static IDisposable? TryTakeAlone(string path)
    {
        try
        {
            // On a network drive .NET takes no shared lock, so none would be seen.
            return OperatingSystem.IsLinux() && new DriveInfo(path).DriveType != DriveType.Network
                ? File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None)
                : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
