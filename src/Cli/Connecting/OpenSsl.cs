using System.Runtime.InteropServices;

namespace XPathSql.Cli.Connecting;

/// <summary>On Linux the runtime aborts if it needs libssl and finds none, so the tool looks first.</summary>
internal static class OpenSsl
{
    private static readonly Lazy<bool> Found = new(() => !OperatingSystem.IsLinux() || Find());

    public static void Require(string purpose)
    {
        if (!Found.Value)
            throw CommandException.Failed($"{purpose} needs OpenSSL, and no usable libssl was found; install libssl 3");
    }

    /// <summary>Tries the same library names as the runtime.</summary>
    private static bool Find()
    {
        var chosen = Environment.GetEnvironmentVariable("DOTNET_OPENSSL_VERSION_OVERRIDE");
        string?[] versions = [chosen, "3", "1.1", "1.0.2", "1.0.0", "10"];
        foreach (var version in versions.OfType<string>())
        {
            if (NativeLibrary.TryLoad($"libssl.so.{version}", out var library))
                return NativeLibrary.TryGetExport(library, "SSL_CTX_new", out _);
        }

        return false;
    }
}
