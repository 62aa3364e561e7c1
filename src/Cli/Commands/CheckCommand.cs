using System.CommandLine;
using XPathSql.Cli.Arguments;
using XPathSql.Cli.Output;

namespace XPathSql.Cli.Commands;

internal sealed class CheckCommand()
    : StoreVerb("check", "Verify the stored labels, path summary and materialized tables.", "xpathsql check", [], [])
{
    protected override async Task RunAsync(XmlStore store, ParseResult parsed, CancellationToken cancellationToken)
    {
        var problems = await store.CheckAsync(cancellationToken);
        foreach (var problem in problems)
            Terminal.Out.WriteLine(
                problem.Document is null ? problem.Description : $"{Terminal.OneLine(problem.Document)}: {problem.Description}"
            );
        if (problems.Count > 0)
            throw CommandException.Failed($"the store is damaged: {Amounts.Count(problems.Count, "problem")}");
        Terminal.Out.WriteLine("ok");
    }
}
