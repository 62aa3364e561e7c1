using System.Xml;
using XPathSql.Shredder.Decoding;
using XPathSql.Shredder.Sources;

namespace XPathSql.Shredder.Dtd;

/// <summary>
/// Serves the parser the flattened DTD and the external entities. The parser only ever sees addresses that are made here,
/// never one from a document, so nothing can lead it to the network.
/// </summary>
internal sealed class EntityResolver(
    EntityTable entities,
    IReadOnlyList<Declaration> declarations,
    ShredOptions options,
    ExpansionBudget budget,
    CancellationToken cancellationToken
) : XmlResolver
{
    public const string DtdAddress = "urn:dtd";

    private const string EntityPrefix = "urn:entity:";

    /// <summary>What opening a file costs, in characters of the budget.</summary>
    private const int OpeningCost = 500;

    /// <summary>Called before an external entity is opened, because the parser loses its position if opening fails.</summary>
    public Action? BeforeOpening { get; init; }

    public static string AddressOf(string entityName) => EntityPrefix + Convert.ToHexString(Encodings.Utf8.GetBytes(entityName));

    /// <summary>The external entity that has this address, if any.</summary>
    public Entity? EntityAt(string? address) =>
        address?.StartsWith(EntityPrefix, StringComparison.Ordinal) == true
            ? entities[Encodings.Utf8.GetString(Convert.FromHexString(address.AsSpan(EntityPrefix.Length)))]
            : null;

    /// <summary>The declaration on this line of the flattened DTD.</summary>
    public Declaration DeclarationAt(int line) => declarations[Math.Clamp(line - 1, 0, declarations.Count - 1)];

    public override Uri ResolveUri(Uri? baseUri, string? relativeUri) => new(relativeUri ?? DtdAddress);

    public override bool SupportsType(Uri absoluteUri, Type? type) => type == typeof(TextReader);

    public override object GetEntity(Uri absoluteUri, string? role, Type? ofObjectToReturn) =>
        EntityAt(absoluteUri.OriginalString) is { External: { } id } entity
            ? Open(entity.Name, id)
            : new StringReader(string.Join('\n', declarations.Select(declaration => declaration.Markup)));

    private DocumentText Open(string name, ExternalId id)
    {
        BeforeOpening?.Invoke();
        var subject = $"The external entity &{name}; ('{id.SystemId}')";
        if (!options.AllowExternalEntities)
        {
            throw new InputException(
                $"{subject} is refused, since it would copy a file into the document. "
                    + $"If you trust the document, use {ApiName.Of("LoadOptions.AllowExternalEntities")}."
            );
        }

        if (id.LocalFile() is not { } file || file.Stamp() is not { Length: var length })
            throw new InputException(
                $"{subject} is not a local file that exists. Save it beside the document, and name it there."
            );
        // Only a file's first reading is input. A later one is charged its length, plus the budget that it will earn.
        var repetition = budget.Reserve.IsFirstReading(file) ? 0 : (ExpansionBudget.Allowance + 1.0) * length;
        budget.Spend(OpeningCost + repetition, $"the entity &{name};");
        // Devices and pipes have no length, and might never end.
        var bytes = new RawBytes(length == 0 ? Stream.Null : file.Open(), ownsStream: true);
        try
        {
            var source = new DecodedText(bytes, options.EncodingName, options.Warn);
            var text = new DocumentText(source, budget, cancellationToken);
            text.SkipByteOrderMarks();
            text.CostlyEntities = entities.IsCostly ? entities : null;
            return text;
        }
        catch (InputException error)
        {
            bytes.Dispose();
            throw new InputException($"{subject} cannot be used. {error.Message}", error);
        }
    }
}
