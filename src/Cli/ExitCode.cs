namespace XPathSql.Cli;

internal enum ExitCode
{
    Success = 0,
    Failed = 1,
    BadUsage = 2,
    NoMatch = 3,
}
