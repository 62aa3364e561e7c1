using System.Xml;
using XPathSql.Shredder.Dtd;

namespace XPathSql.Shredder;

/// <summary>Reads a document into a stream of numbered nodes.</summary>
internal static class DocumentShredder
{
    /// <summary>
    /// Returns the bytes of XML read, after unpacking. Anything wrong with the input is a <see cref="DocumentFault"/>, which may
    /// come after any number of nodes. What the sink throws passes through.
    /// </summary>
    public static long Shred(DocumentInput input, INodeSink sink, ShredOptions options, CancellationToken cancellationToken)
    {
        var faults = new FaultLocator(input);
        XmlReader? reader = null;
        try
        {
            var budget = new ExpansionBudget(options.Limits);
            var source = faults.Source = input.Open(options);
            using var text = new DocumentText(source, options.Limits, budget, cancellationToken);
            var prolog = faults.Prolog = Prolog.Take(text);
            var type = faults.Type = DtdCache.Read(prolog, input.Folder, options, cancellationToken);
            if (type?.Unavailable is { } missing)
                options.Warn?.Invoke(FaultWording.UnavailableDtd(missing));
            if (type?.DeclarationsFor(text) is { Count: > 0 } declarations)
            {
                text.CostlyEntities = type.Entities.IsCostly ? type.Entities : null;
                faults.Resolver = new(type.Entities, declarations, options, budget, cancellationToken)
                {
                    BeforeOpening = () => faults.NoteReference(reader),
                };
            }

            reader = CreateReader(text, faults.Resolver);
            new NodeWalker(reader, sink, options, type, budget).Walk(cancellationToken);
            return source.ByteCount;
        }
        catch (InputException error)
        {
            throw faults.Locate(error, reader);
        }
        catch (XmlException error) when (reader is null or { ReadState: ReadState.Error })
        {
            // The state tells the parser's exceptions from the sink's.
            throw faults.Locate(error);
        }
        finally
        {
            reader?.Dispose();
        }
    }

    private static XmlReader CreateReader(DocumentText text, EntityResolver? resolver)
    {
        // No DOCTYPE is left before the root. Prohibiting one after it would give a fault with no position.
        if (resolver is null)
            return XmlReader.Create(text, new() { DtdProcessing = DtdProcessing.Parse, XmlResolver = null });
        // The budget stands in for the parser's own limit, which is one fixed total however long the document is.
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Parse,
            XmlResolver = resolver,
            MaxCharactersFromEntities = 0,
        };
        var context = new XmlParserContext(
            null,
            null,
            "document",
            null,
            EntityResolver.DtdAddress,
            null,
            null,
            null,
            XmlSpace.None
        );
        return XmlReader.Create(text, settings, context);
    }
}
