using System.Xml;
using XPathSql.Shredder.Decoding;
using XPathSql.Shredder.Dtd;

namespace XPathSql.Shredder;

/// <summary>Gives a fault its place in the user's files, from as much as was known when it happened.</summary>
internal sealed class FaultLocator(DocumentInput input)
{
    private (string? Address, TextPosition Position) lastReference;

    public ICharacterSource? Source { get; set; }

    public Prolog? Prolog { get; set; }

    public DocumentType? Type { get; set; }

    /// <summary>What the parser reads.</summary>
    public DocumentText? Text { get; set; }

    public EntityResolver? Resolver { get; set; }

    public bool IsRecovering { get; init; }

    public void NoteReference(XmlReader? reader) =>
        lastReference = reader is IXmlLineInfo node ? (reader.BaseURI, new(node.LineNumber, node.LinePosition)) : default;

    public DocumentFault Locate(InputException error, XmlReader? reader)
    {
        // A defaulted attribute has no place in the document, but its element has.
        if (reader is { NodeType: XmlNodeType.Attribute, IsDefault: true })
            reader.MoveToElement();
        var message = error.IsSyntax && Prolog is { IsHtml: true } ? $"{error.Message} {FaultWording.Html}" : error.Message;
        return error switch
        {
            { Position: { } position } => In(InFile(position), message, error.InnerException),
            { DtdPlace: { } place } => InDtd(place, message, error.InnerException),
            _ when reader is IXmlLineInfo { LineNumber: > 0 } node => At(
                reader.BaseURI,
                new(node.LineNumber, node.LinePosition),
                message,
                error.InnerException
            ),
            _ => InDocument(Prolog?.Position ?? default, message, error.InnerException),
        };
    }

    public DocumentFault Locate(XmlException error)
    {
        if (error.InnerException is InputException fromResolver)
            return At(lastReference.Address, lastReference.Position, fromResolver.Message, fromResolver.InnerException);
        var undecodable = string.IsNullOrEmpty(error.SourceUri) ? Source?.UndecodableMessage : FaultWording.UndecodableEntity;
        var message = FaultWording.Explain(
            error,
            Text,
            undecodable,
            Type?.Unavailable,
            Prolog is { IsHtml: true },
            !IsRecovering
        );
        return At(error.SourceUri, new(error.LineNumber, error.LinePosition), message, error);
    }

    /// <summary>From a place in the document to that in its file, which may have others before it.</summary>
    public TextPosition InFile(TextPosition position) => input.Part?.InFile(position) ?? position;

    /// <summary>For a place in another file, that of the DOCTYPE.</summary>
    public TextPosition PositionOf(DtdPlace place)
    {
        var position = (Prolog?.Position ?? TextPosition.Start).After(place.File is null ? place.Before : []);
        return input.Part?.Shared is null ? InFile(position) : position;
    }

    public string Describe(DtdPlace place) =>
        place.File is null
            ? $"line {PositionOf(place).Line}"
            : $"'{place.File}', line {TextPosition.Start.After(place.Before).Line}";

    /// <summary>Inside an entity, the parser counts lines in the text that it got from the resolver.</summary>
    private DocumentFault At(string? address, TextPosition position, string message, Exception? cause)
    {
        if (Resolver?.EntityAt(address) is { External.SystemId: var file } external)
            return InDtd(external.Place, $"In '{file}', line {position.Line}: {message}", cause);
        if (address != EntityResolver.DtdAddress || Resolver is null)
            return InDocument(position, message, cause);
        var declaration = Resolver.DeclarationAt(position.Line);
        return InDtd(
            declaration.Place,
            declaration is Entity entity ? $"In the entity &{entity.Name};: {message}" : message,
            cause
        );
    }

    private DocumentFault InDtd(DtdPlace place, string message, Exception? cause) =>
        In(
            input.OwnPosition?.Invoke() ?? PositionOf(place),
            place.File is null ? message : $"In {Describe(place)}: {message}",
            cause
        );

    private DocumentFault InDocument(TextPosition position, string message, Exception? cause) =>
        In(input.OwnPosition?.Invoke() ?? InFile(position), message, cause);

    private DocumentFault In(TextPosition position, string message, Exception? cause) =>
        new(input.Name, position.Line, position.Column, input.Caller?.Explain(message) ?? message, cause);
}
