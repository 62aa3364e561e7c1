using System.CommandLine;
using XPathSql.Cli.Arguments;
using XPathSql.Cli.Output;

namespace XPathSql.Cli;

internal static class Program
{
    private static int Main(string[] arguments)
    {
        // A failure on another thread does not reach the handlers below.
        AppDomain.CurrentDomain.UnhandledException += (_, crash) =>
            Environment.Exit((int)Failure.Report((Exception)crash.ExceptionObject));
        FlagNames.Install();
        try
        {
            var status = Run(CommandTree.Parse(arguments));
            Terminal.Out.Flush();
            return (int)status;
        }
        catch (PipeClosedException)
        {
            return (int)ExitCode.Success;
        }
        catch (Exception) when (Interruption.Token.IsCancellationRequested)
        {
            Messages.Note("interrupted");
            return Interruption.Status;
        }
        catch (Exception error)
        {
            Terminal.TryFlush();
            return (int)Failure.Report(error);
        }
    }

    private static ExitCode Run(ParseResult parsed)
    {
        if (Help.TryWrite(parsed))
            return ExitCode.Success;
        CommandTree.Validate(parsed);
        Interruption.Listen();
        return ((Verb)parsed.CommandResult.Command).RunAsync(parsed, Interruption.Token).GetAwaiter().GetResult();
    }
}
