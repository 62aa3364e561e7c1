using System.CommandLine;
using XPathSql.Cli.Arguments;
using XPathSql.Cli.Databases;
using XPathSql.Cli.Output;

namespace XPathSql.Cli.Commands;

internal sealed class CheckCommand()
    : Verb("check", "Verify the stored labels, path summary and materialized tables.", "xpathsql check", [], [])
{
    public override async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        await using var session = await Target.OpenAsync(parsed, cancellationToken);
        var problems = await session.Store.CheckAsync(cancellationToken);
        foreach (var problem in problems)
            Terminal.Out.WriteLine(
                problem.Document is null ? problem.Description : $"{Terminal.OneLine(problem.Document)}: {problem.Description}"
            );
        if (problems.Count > 0)
            throw CommandException.Failed($"the store is damaged: {Amounts.Count(problems.Count, "problem")}");
        Terminal.Out.WriteLine("ok");
        return ExitCode.Success;
    }
}
