using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace XPathSql.Cli.Connecting;

/// <summary>
/// Verifies a server's certificate: against the authorities in <paramref name="rootFile"/>, or else the system's, and against
/// <paramref name="host"/> if there is one.
/// </summary>
internal sealed class CertificateCheck(string? rootFile, string? host, bool checksRevocation)
{
    public static bool IsPkcs12(string file) => file.EndsWith(".pfx", StringComparison.OrdinalIgnoreCase);

    public void Apply(SslClientAuthenticationOptions options)
    {
        var policy = new X509ChainPolicy
        {
            RevocationMode = checksRevocation ? X509RevocationMode.Online : X509RevocationMode.NoCheck,
        };
        if (rootFile is not null)
        {
            var roots = ReadRoots(rootFile);
            policy.TrustMode = X509ChainTrustMode.CustomRootTrust;
            policy.CustomTrustStore.AddRange(roots);
            policy.ExtraStore.AddRange(roots);
        }

        var isNameChecked = options.TargetHost == host;
        options.CertificateChainPolicy = policy;

        // The callback throws, because returning false would lose the reason.
        options.RemoteCertificateValidationCallback = (_, certificate, chain, errors) =>
        {
            if (certificate is not X509Certificate2 server || (errors & ~SslPolicyErrors.RemoteCertificateNameMismatch) != 0)
            {
                var reason = chain?.ChainStatus.FirstOrDefault().StatusInformation?.Trim() ?? "there is none";
                throw new AuthenticationException(
                    $"the server's certificate is not trusted by {rootFile ?? "the system's authorities"}: {reason}"
                );
            }

            return host is null || (isNameChecked ? errors == SslPolicyErrors.None : server.MatchesHostname(host))
                ? true
                : throw new AuthenticationException($"the server's certificate is not for the host {host}");
        };
    }

    private static X509Certificate2Collection ReadRoots(string file)
    {
        X509Certificate2Collection roots = [];
        try
        {
            if (IsPkcs12(file))
                return X509CertificateLoader.LoadPkcs12CollectionFromFile(file, null);
            roots.ImportFromPemFile(file);
        }
        catch (Exception error) when (error is CryptographicException or IOException or UnauthorizedAccessException)
        {
            throw new AuthenticationException($"cannot read the root certificate file {file}: {error.Message}");
        }

        // libpq would apply a revocation list in this file, so ignoring one is not safe.
        if (File.ReadAllText(file).Contains("BEGIN X509 CRL"))
            throw new AuthenticationException($"{file} holds a certificate revocation list, which is not supported");
        return roots.Count > 0 ? roots : throw new AuthenticationException($"there is no PEM certificate in {file}");
    }
}
