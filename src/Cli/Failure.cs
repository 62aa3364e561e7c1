using System.Data.Common;
using XPathSql.Cli.Output;

namespace XPathSql.Cli;

/// <summary>Turns exceptions into messages and exit codes. Any other exception is a bug, and keeps its stack trace.</summary>
internal static class Failure
{
    public static bool IsExpected(Exception error) =>
        error is XPathSqlException or CommandException or DbException or IOException or UnauthorizedAccessException
        || error.GetType() == typeof(ArgumentException);

    public static ExitCode Report(Exception error, string place = "")
    {
        Messages.Error(place + Describe(error));
        if (error is ExpressionException fault)
            Messages.Caret(fault);
        return error switch
        {
            CommandException own => own.Status,
            ExpressionException or ArgumentException => ExitCode.BadUsage,
            _ => ExitCode.Failed,
        };
    }

    public static string Describe(Exception error) =>
        error switch
        {
            ArgumentException { ParamName: { } name } => error.Message.Replace($" (Parameter '{name}')", ""),
            StoreNotFoundException => $"{error.Message}; 'xpathsql load' creates one",
            _ => error.Message,
        };
}
