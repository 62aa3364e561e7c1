using System.Diagnostics;

namespace XPathSql.Tests.Support;

/// <summary>For a test that changes a setting of the whole process, or must be the first to use a driver.</summary>
internal static class OwnProcess
{
    private const string Variable = "XPATHSQL_TEST_OWN_PROCESS";

    /// <summary>Starts the calling test again in a new process, and runs its body only there.</summary>
    public static async Task RunAsync(Func<Task> body, bool needsPostgres = false)
    {
        if (Settings.IsTrue(Variable))
        {
            await body();
            return;
        }

        var program = Environment.ProcessPath!;
        var name = $"{TestContext.Current.TestClass!.TestClassName}.{TestContext.Current.TestMethod!.MethodName}";
        string[] assembly = Path.GetFileNameWithoutExtension(program) == "dotnet" ? [typeof(OwnProcess).Assembly.Location] : [];
        ProcessStartInfo start = new(program, [.. assembly, "-noColor", "-method", name]) { RedirectStandardOutput = true };
        start.Environment[Variable] = "true";
        if (needsPostgres)
            start.Environment["XPATHSQL_TEST_POSTGRES"] = await PostgresServer.ConnectionStringAsync();

        using var process = Process.Start(start)!;
        var output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        Assert.True(
            process.ExitCode == 0 && output.Contains("Total: 1, Errors: 0, Failed: 0, Skipped: 0", StringComparison.Ordinal),
            $"The process exited with {process.ExitCode}: {output}"
        );
    }
}
