namespace XPathSql.Translator.Binding;

/// <summary>The prefixes and variables that an expression may use.</summary>
internal sealed record Bindings
{
    public const string XmlNamespace = "http://www.w3.org/XML/1998/namespace";

    public IReadOnlyDictionary<string, string>? Namespaces { get; init; }

    /// <summary>The namespace of unprefixed element names.</summary>
    public string? DefaultNamespace { get; init; }

    /// <summary>
    /// Each value is a string, a double or a boolean. <see cref="CompoundValues"/> encodes other types as several.
    /// </summary>
    public IReadOnlyDictionary<string, object>? Variables { get; init; }

    /// <summary>Binds each variable as a <see cref="Variable"/> of its type, and not as a constant.</summary>
    public bool KeepsVariables { get; init; }

    /// <summary>Plain XPath 1.0: no <c>*:name</c>, and no prefixes from the documents.</summary>
    public bool Strict { get; init; }

    /// <summary>A name matches by its local part, and its prefix needs no binding.</summary>
    public bool IgnoresNamespaces { get; init; }

    /// <summary>What the documents declare, with <c>_</c> for the default namespace.</summary>
    public ILookup<string, string>? RootDeclarations { get; init; }

    /// <summary>An unbound prefix is no fault, since the expression will meet no document.</summary>
    public bool AcceptsAnyPrefix { get; init; }
}

/// <summary>A name test as it was written and as it was resolved, for hints.</summary>
internal sealed record NameUse(NodeTest Test, string? Prefix, TextSpan Span);
