using System.CommandLine;
using XPathSql.Cli.Databases;

namespace XPathSql.Cli.Arguments;

/// <summary>A command that works on an existing store, and either succeeds or throws.</summary>
internal abstract class StoreVerb(string name, string description, string example, Argument[] arguments, Option[] options)
    : Verb(name, description, example, arguments, options)
{
    public sealed override async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        await using var session = await Target.OpenAsync(parsed, cancellationToken);
        await RunAsync(session.Store, parsed, cancellationToken);
        return ExitCode.Success;
    }

    protected abstract Task RunAsync(XmlStore store, ParseResult parsed, CancellationToken cancellationToken);
}
