using System.Globalization;
using System.Text.Json;

namespace XPathSql.Tests.Support;

internal sealed record ConformanceCase(
    string Id,
    string Doc,
    Dictionary<string, string> Ns,
    Dictionary<string, string> Vars,
    string Xpath,
    JsonElement Expect
)
{
    /// <summary>Stands for a rejected expression in <see cref="Expected"/>.</summary>
    public static readonly object Error = new();

    public string DocumentPath => SharedFiles.PathOf($"conformance/{Doc}");

    /// <summary>
    /// An int (the size of a node-set), a string, a double, a bool or <see cref="Error"/>. Compare with Equals.
    /// </summary>
    public object Expected =>
        Expect.EnumerateObject().Single() switch
        {
            { Name: "count", Value: var value } => value.GetInt32(),
            { Name: "string", Value: var value } => value.GetString()!,
            { Name: "number", Value: var value } => double.Parse(value.ToString(), CultureInfo.InvariantCulture),
            { Name: "boolean", Value: var value } => value.GetBoolean(),
            { Name: "error" } => Error,
            var other => throw new InvalidDataException($"{Id} expects the unknown kind '{other.Name}'."),
        };
}
