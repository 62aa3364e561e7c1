using System.Collections.Concurrent;
using System.Diagnostics;

namespace XPathSql.Bench;

/// <summary>A line, and when it arrived.</summary>
internal readonly record struct OutputLine(string Text, double Milliseconds);

/// <summary>Runs programs under time limits. Peak memory comes from GNU time.</summary>
internal sealed class ChildProcess(TempFolder scratch, CancellationToken cancellation)
{
    /// <summary>The limit for a load, or for a program to be ready for its first query.</summary>
    private static readonly TimeSpan LongLimit = TimeSpan.FromMinutes(20);

    /// <summary>Times a whole process, whose output goes to a file.</summary>
    public (double Milliseconds, long PeakBytes, string OutputFile) Time(params string[] command)
    {
        var (output, usage) = (scratch.PathOf("output"), scratch.PathOf("usage"));
        var time = ExternalProgram.Find("time") ?? throw new BenchException("GNU time is not installed.");
        using var file = File.Create(output);
        var clock = Stopwatch.StartNew();
        using var process = Start([time, "--format=%M", $"--output={usage}", .. command]);
        using var stop = cancellation.Register(() => process.Kill(entireProcessTree: true));
        process.StandardInput.Close();
        var copied = Task.Run(() => process.StandardOutput.BaseStream.CopyTo(file));
        var errors = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(LongLimit))
            process.Kill(entireProcessTree: true);
        process.WaitForExit();
        copied.Wait();
        var elapsed = clock.Elapsed.TotalMilliseconds;

        cancellation.ThrowIfCancellationRequested();
        return process.ExitCode == 0
            ? (elapsed, long.Parse(File.ReadAllText(usage), null) * 1024, output)
            : throw new BenchException($"{Path.GetFileName(command[0])} exited with {process.ExitCode}: {errors.Result.Trim()}");
    }

    /// <summary>
    /// Collects the lines of both outputs with their times of arrival. After the first line that shows progress, the
    /// program is killed when the next takes longer than <paramref name="limit"/>.
    /// </summary>
    public (List<OutputLine> Lines, bool Killed) Watch(
        string[] command,
        string input,
        Func<string, bool> showsProgress,
        TimeSpan limit
    )
    {
        var lines = new ConcurrentQueue<OutputLine>();
        var clock = Stopwatch.StartNew();
        var deadline = LongLimit.Ticks;
        using var process = Start(command);

        void Collect(StreamReader reader)
        {
            while (reader.ReadLine() is { } line)
            {
                lines.Enqueue(new(line, clock.Elapsed.TotalMilliseconds));
                if (showsProgress(line))
                    Volatile.Write(ref deadline, (clock.Elapsed + limit).Ticks);
            }
        }

        // Threads of their own, so that a line's time is not the thread pool's.
        var readers = new[] { process.StandardOutput, process.StandardError }
            .Select(reader => Task.Factory.StartNew(() => Collect(reader), TaskCreationOptions.LongRunning))
            .ToArray();
        _ = Task.Run(() =>
        {
            using var writer = process.StandardInput;
            writer.Write(input);
        });

        var killed = false;
        while (!process.WaitForExit(50))
        {
            killed = cancellation.IsCancellationRequested || clock.Elapsed.Ticks > Volatile.Read(ref deadline);
            if (killed)
                process.Kill(entireProcessTree: true);
        }

        Task.WaitAll(readers);
        cancellation.ThrowIfCancellationRequested();
        return ([.. lines], killed);
    }

    private static Process Start(string[] command) =>
        Process.Start(
            new ProcessStartInfo(command[0], command[1..])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
}
