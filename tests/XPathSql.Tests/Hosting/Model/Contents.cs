using System.Collections.Immutable;

namespace XPathSql.Tests.Hosting.Model;

/// <summary>A document with two numbers. Each shape has paths of its own, so loads keep outdating the plans.</summary>
internal sealed record Document(string Name, int Value, int Shape)
{
    public static Document Of(Step step) => new($"d{step.Name}", step.Value, step.Variant % 3);

    public string Xml => $"<r><t>{Value}</t><s{Shape}><t>{Value * 10}</t></s{Shape}></r>";
}

/// <summary>What the database should hold: the documents in load order, and the rows of the application's own table.</summary>
internal sealed record Contents(ImmutableList<Document> Documents, ImmutableList<int> Rows)
{
    public static Contents Empty { get; } = new([], []);

    /// <summary>The results of <c>//t</c>.</summary>
    public List<string> Values =>
        [.. Documents.SelectMany(each => new[] { $"{each.Name} {each.Value}", $"{each.Name} {each.Value * 10}" })];

    public Document? Find(string name) => Documents.Find(document => document.Name == name);

    public Contents Without(string name) => this with { Documents = Documents.RemoveAll(document => document.Name == name) };

    public Contents With(Document document) => this with { Documents = Without(document.Name).Documents.Add(document) };

    public Contents With(int row) => this with { Rows = Rows.Add(row) };
}
