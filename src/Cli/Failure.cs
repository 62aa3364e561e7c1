using System.Data.Common;
using XPathSql.Cli.Output;

namespace XPathSql.Cli;

/// <summary>Turns exceptions into one-line messages and exit codes. A stack trace is shown only on request.</summary>
internal static class Failure
{
    private const string TraceVariable = "XPATHSQL_TRACE";

    /// <summary>Any other exception is a bug, or comes from a broken installation.</summary>
    public static bool IsExpected(Exception error) =>
        error is XPathSqlException or CommandException or DbException or IOException or UnauthorizedAccessException
        || error.GetType() == typeof(ArgumentException);

    public static ExitCode Report(Exception error, string place = "")
    {
        Messages.Error(place + (IsExpected(error) ? Describe(error) : DescribeUnexpected(error.GetBaseException())));
        if (error is ExpressionException fault)
            Messages.Caret(fault);
        if (Environment.GetEnvironmentVariable(TraceVariable) is not (null or "" or "0"))
        {
            foreach (var line in error.ToString().Split('\n'))
                Messages.Note(Terminal.Printable(Messages.WithoutPasswords(line)));
        }

        return error switch
        {
            CommandException own => own.Status,
            ExpressionException or ArgumentException when IsExpected(error) => ExitCode.BadUsage,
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

    /// <summary>The runtime follows a missing library's name with advice, and a line for each place where it looked.</summary>
    private static string DescribeUnexpected(Exception error) =>
        error is DllNotFoundException
            ? $"{error.Message.Split(". ")[0]}; set {TraceVariable}=1 for the reason"
            : $"unexpected {error.GetType().Name}: {error.Message.TrimEnd('.')}; set {TraceVariable}=1 for a trace to report";
}
