using System.Xml;
using XPathSql.Shredder.Dtd;

namespace XPathSql.Shredder;

/// <summary>Finds a fault's position in the user's files. The properties are set as the document is opened.</summary>
internal sealed class FaultLocator(DocumentInput input)
{
    private (string? Address, TextPosition Position) lastReference;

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
        var cause = error.InnerException;
        if (error.Position is { } position)
            return In(InFile(position), message, cause);
        if (error.DtdPlace is { } place)
            return InDtd(place, message, cause);
        return reader is IXmlLineInfo { LineNumber: > 0 } node
            ? At(reader.BaseURI, new(node.LineNumber, node.LinePosition), message, cause)
            : InDocument(Prolog?.Position ?? default, message, cause);
    }

    public DocumentFault Locate(XmlException error)
    {
        if (error.InnerException is InputException fromResolver)
            return At(lastReference.Address, lastReference.Position, fromResolver.Message, fromResolver.InnerException);
        return At(error.SourceUri, new(error.LineNumber, error.LinePosition), FaultWording.Explain(error, this), error);
    }

    /// <summary>Converts a position in the document to a position in its file, which may hold earlier documents.</summary>
    public TextPosition InFile(TextPosition position) => input.Part?.InFile(position) ?? position;

    /// <summary>A place in a DTD file is reported at the DOCTYPE.</summary>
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
        var subject = declaration is Entity entity ? $"In the entity &{entity.Name};: " : "";
        return InDtd(declaration.Place, subject + message, cause);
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
