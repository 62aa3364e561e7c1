using XPathSql.Shredder.Recovery;

namespace XPathSql.Shredder;

internal sealed record ShredOptions
{
    /// <summary>Drops whitespace-only text outside <c>xml:space="preserve"</c>.</summary>
    public bool StripWhitespace { get; init; }

    /// <summary>The external DTD of every document, in place of any that it names.</summary>
    public string? DtdPath { get; init; }

    /// <summary>The encoding of every document that has no byte-order mark, whatever it declares.</summary>
    public string? EncodingName { get; init; }

    /// <summary>Reads external general entities from local files, wherever they are. The network is never used.</summary>
    public bool AllowExternalEntities { get; init; }

    /// <summary>Repairs a malformed document, where a <see cref="Repair"/> applies, instead of refusing it.</summary>
    public bool Recover { get; init; }

    /// <summary>A file holds documents end to end.</summary>
    public bool Concatenated { get; init; }

    /// <summary>The local name of the elements that are a file's documents.</summary>
    public string? SplitAt { get; init; }

    public bool Splits => Concatenated || SplitAt is not null;

    /// <summary>A document takes the place of a stored one of the same name.</summary>
    public bool Replaces { get; init; }

    /// <summary>Receives each kind of repair that a document has had, once it has been read.</summary>
    public Action<RepairCount>? OnRepair { get; init; }

    public ShredLimits Limits { get; init; } = new();

    /// <summary>Receives warnings, which do not repeat the document's name.</summary>
    public Action<string>? Warn { get; init; }
}
