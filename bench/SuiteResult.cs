using System.Text.Json;
using System.Text.Json.Serialization;

namespace XPathSql.Bench;

/// <summary>Everything that one run of a suite measured. Tables and charts are made from these files alone.</summary>
internal sealed record SuiteResult(string Suite, string Method, IReadOnlyList<Measurement> Measurements)
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    public static SuiteResult? Read(string folder, string suite) =>
        File.Exists(PathOf(folder, suite))
            ? JsonSerializer.Deserialize<SuiteResult>(File.ReadAllText(PathOf(folder, suite)), Json)
            : null;

    public void Save(string folder)
    {
        Directory.CreateDirectory(folder);
        File.WriteAllText(PathOf(folder, Suite), JsonSerializer.Serialize(this, Json));
    }

    private static string PathOf(string folder, string suite) => Path.Combine(folder, $"{suite}.json");
}
