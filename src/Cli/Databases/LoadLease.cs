namespace XPathSql.Cli.Databases;

/// <summary>
/// A file lock that all loads into one SQLite file share, so that a load which stored nothing can tell whether it is alone. It
/// uses flock, which is independent of SQLite's locks only on Linux; elsewhere a load never counts as alone. Closing any handle
/// to a file drops the process's SQLite locks on it, so a lease must outlive the connection.
/// </summary>
internal static class LoadLease
{
    public static IDisposable? Share(string path)
    {
        // A load with the exclusive lock holds it only briefly, but may delete the file in that time.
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

    public static IDisposable? TryTakeExclusive(string path)
    {
        try
        {
            // On a network drive .NET takes no shared locks, so other loads could not be detected.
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
