using System.CommandLine;

namespace XPathSql.Cli.Arguments;

/// <summary>A command of the tool.</summary>
internal abstract class Verb : Command
{
    protected Verb(string name, string description, string example, Argument[] arguments, Option[] options)
        : base(name, description)
    {
        Example = example;
        foreach (var argument in arguments)
            Add(argument);
        foreach (var option in options)
            Add(option);
    }

    public string Example { get; }

    public abstract Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellationToken);
}
