using System.Diagnostics;
using System.Text;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Cli;

internal sealed record Outcome(int Status, string Output, string Errors)
{
    public string[] Lines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public Outcome Expect(int status, string error = "")
    {
        Assert.True(Status == status, $"Exit code {Status}, not {status}.\n{Errors}{Output}");
        Assert.Contains(error, Errors);
        Assert.DoesNotContain("   at ", Errors);
        return this;
    }
}

/// <summary>A child process whose output is being collected. It does not outlive its test.</summary>
internal sealed class RunningProgram : IDisposable
{
    /// <summary>Only there to end a test that hangs.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly Process process;
    private readonly Task<string> output;
    private readonly Task<string> errors;

    public RunningProgram(ProcessStartInfo start)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.StandardInputEncoding = start.StandardOutputEncoding = start.StandardErrorEncoding = new UTF8Encoding(false);
        process = Process.Start(start)!;
        (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
    }

    /// <summary>More than a pipe holds is written only once the program is reading it.</summary>
    public async Task FeedAsync(string text)
    {
        await process.StandardInput.WriteAsync(text).WaitAsync(Patience);
        await process.StandardInput.FlushAsync();
    }

    public Task InterruptAsync() => ExternalProgram.RunAsync("bash", "-c", $"kill -INT {process.Id}");

    public void Kill() => process.Kill();

    public async Task<Outcome> FinishAsync(bool closeInput = true)
    {
        if (closeInput)
            process.StandardInput.BaseStream.Close();
        await process.WaitForExitAsync().WaitAsync(Patience);
        return new(process.ExitCode, await output, await errors);
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.Dispose();
    }
}
