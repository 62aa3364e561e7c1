using System.Collections.Concurrent;
using System.Diagnostics;
using Spectre.Console;

namespace XPathSql.Cli.Output;

/// <summary>A progress bar on standard error. It appears only if the load takes more than a moment.</summary>
internal sealed class ProgressDisplay : IProgress<LoadProgress>
{
    private static readonly TimeSpan Delay = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private volatile LoadProgress? latest;

    public void Report(LoadProgress value) => latest = value;

    public async Task ShowWhileAsync(Func<Task> load)
    {
        var running = Task.Run(load);
        if (await Task.WhenAny(running, Task.Delay(Delay)) != running)
            await DrawAsync(running);
        await running;
    }

    private async Task DrawAsync(Task running)
    {
        var console = Screen.On(Console.Error, Terminal.ColoursErrors);
        var bar = console
            .Progress()
            .AutoClear(true)
            .Columns(new ProgressBarColumn { Width = Math.Clamp(Terminal.Width - 56, 5, 40) }, new TaskDescriptionColumn());
        ConcurrentQueue<string> waiting = [];
        Messages.Redirect = waiting.Enqueue;
        try
        {
            // The bar is cleared while messages are written, and then drawn again.
            while (!running.IsCompleted)
            {
                await bar.StartAsync(async context =>
                {
                    var task = context.AddTask("starting");
                    do Update(task);
                    while (await Task.WhenAny(running, Task.Delay(Interval)) != running && waiting.IsEmpty);
                });
                WriteWaiting();
            }
        }
        finally
        {
            Messages.Redirect = null;
            WriteWaiting();
        }

        void WriteWaiting()
        {
            while (waiting.TryDequeue(out var line))
                Console.Error.WriteLine(line);
        }
    }

    private void Update(ProgressTask task)
    {
        if (latest is not { } progress)
            return;
        task.IsIndeterminate = progress.Indexing || progress.TotalBytes is null or 0;
        task.Value = progress.TotalBytes is > 0 and var total ? Math.Min(99.9, 100.0 * progress.Bytes / total) : 0;
        var of = progress.TotalBytes is { } all ? $" of {Amounts.Size(all)}" : "";
        var documents = progress.Documents > 1 ? $", {Amounts.Count(progress.Documents, "document")}" : "";
        var pace = progress.Indexing ? "indexing" : Amounts.Speed(progress.Bytes, clock.Elapsed);
        task.Description = $"{Amounts.Size(progress.Bytes)}{of}, {pace}{documents}";
    }
}
