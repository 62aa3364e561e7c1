using System.Runtime.InteropServices;
using System.Text;

namespace XPathSql.Cli.Connecting;

/// <summary>
/// Normalises a password as SCRAM requires (RFC 4013). The tool runs without .NET's globalization so that it starts quickly and
/// anywhere. It therefore calls the system's ICU directly, and only for a password that is not ASCII.
/// </summary>
internal static class SaslPrep
{
    /// <summary>USPREP_RFC4013_SASLPREP.</summary>
    private const int Profile = 10;

    /// <summary>The most that one character grows under NFKC.</summary>
    private const int Growth = 18;

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    private delegate nint OpenProfile(int type, ref int status);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl, CharSet = CharSet.Unicode)]
    private delegate int Prepare(
        nint profile,
        string source,
        int length,
        [Out] char[] result,
        int capacity,
        int options,
        nint parseError,
        ref int status
    );

    /// <summary>Null without ICU. As in PostgreSQL, a password that the profile forbids stays as it is.</summary>
    public static string? Normalise(string password)
    {
        if (Ascii.IsValid(password))
            return password;
        foreach (var (file, suffix) in Libraries())
        {
            if (
                !NativeLibrary.TryLoad(file, out var icu)
                || !NativeLibrary.TryGetExport(icu, $"usprep_openByType{suffix}", out var open)
                || !NativeLibrary.TryGetExport(icu, $"usprep_prepare{suffix}", out var prepare)
            )
            {
                continue;
            }

            // A status above 0 is a failure.
            var status = 0;
            var profile = Marshal.GetDelegateForFunctionPointer<OpenProfile>(open)(Profile, ref status);
            if (status > 0)
                continue;
            var result = new char[password.Length * Growth];
            var apply = Marshal.GetDelegateForFunctionPointer<Prepare>(prepare);
            var length = apply(profile, password, password.Length, result, result.Length, 0, 0, ref status);
            return status > 0 || length == 0 ? password : new(result, 0, length);
        }

        return null;
    }

    /// <summary>On Linux, ICU's version is part of its file's name and of each function's.</summary>
    private static IEnumerable<(string File, string Suffix)> Libraries() =>
        OperatingSystem.IsWindows() ? [("icu.dll", "")]
        : OperatingSystem.IsMacOS() ? [("/usr/lib/libicucore.dylib", "")]
        : Enumerable.Range(60, 60).Select(version => ($"libicuuc.so.{version}", $"_{version}"));
}
