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

    /// <summary>The argument that holds an expression on this command line, if any does.</summary>
    public virtual Argument? Expression(ParseResult parsed) => Arguments.FirstOrDefault(argument => argument.Name == "XPATH");

    public abstract Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellationToken);
}
