namespace XPathSql.Cli;

/// <summary>A failure that the tool itself detects. The message is for the user.</summary>
internal sealed class CommandException(ExitCode status, string message, Exception? cause = null) : Exception(message, cause)
{
    public ExitCode Status => status;

    public static CommandException Usage(string message) => new(ExitCode.BadUsage, message);

    public static CommandException Failed(string message) => new(ExitCode.Failed, message);
}
