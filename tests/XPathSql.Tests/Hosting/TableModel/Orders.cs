using System.Collections.Immutable;

namespace XPathSql.Tests.Hosting.TableModel;

/// <summary>A record that has no key: only its text tells it from its siblings.</summary>
internal sealed record Line(int Identity, string Text)
{
    public string Xml => $"<l>{Text}</l>";
}

/// <summary>A record with a key. Its identity is known only to the test, and lasts through a change of any value.</summary>
internal sealed record Order(int Identity, string Id, bool IsOpen, string Amount, ImmutableList<Line> Lines)
{
    public const string PartsXml = "<m>first</m><m>second</m>";

    public string? Extra { get; init; }

    public bool HasParts { get; init; }

    public string Who => IsOpen ? "open" : "secret";

    public string Xml =>
        $"<o id='{Id}' who='{Who}'{(Extra is null ? "" : $" extra='{Extra}'")}><amt>{Amount}</amt>"
        + $"{string.Concat(Lines.Select(line => line.Xml))}{(HasParts ? PartsXml : "")}</o>";

    public Shape Needs =>
        new(
            Amount == "n/a" ? Width.Text
                : Amount.Contains('.') ? Width.Fraction
                : Width.Whole,
            Extra is not null,
            HasParts
        );
}

internal sealed record OrderFile(string Name, ImmutableList<Order> Orders)
{
    public string Root { get; init; } = "r";

    /// <summary>A value outside the records.</summary>
    public int Stamp { get; init; }

    /// <summary>The user's column in the store's table of documents.</summary>
    public string? Tenant { get; init; }

    public string Xml => $"<{Root}><x>{Stamp}</x>{string.Concat(Orders.Select(order => order.Xml))}</{Root}>";
}

/// <summary>The types that the column of amounts may have, the narrowest first.</summary>
internal enum Width
{
    Whole,
    Fraction,
    Text,
}

/// <summary>How far the flattened tables have grown, or need to.</summary>
internal readonly record struct Shape(Width Width, bool HasExtra, bool HasParts)
{
    public Shape With(Shape other) =>
        new(Width > other.Width ? Width : other.Width, HasExtra || other.HasExtra, HasParts || other.HasParts);

    public Shape With(IEnumerable<Order> orders) => orders.Aggregate(this, (shape, order) => shape.With(order.Needs));
}
