using System.Xml;
using XPathSql.Shredder.Dtd;
using XPathSql.Shredder.Recovery;
using XPathSql.Shredder.Splitting;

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
        var faults = new FaultLocator(input) { IsRecovering = options.Recover };
        var budget = new ExpansionBudget(options.Limits, input.Reserve);
        XmlReader? reader = null;
        try
        {
            // The namespace declarations that splitting copied into a record are not input, so they earn no budget.
            budget.Earn(-input.Part?.InheritedLength ?? 0);
            var recovery = options.Recover ? new DocumentRecovery(budget, cancellationToken) : null;
            var source = input.Open(options);
            using var read = recovery?.RepairCharacters(source) ?? new(source, budget, cancellationToken);
            var own = Prolog.Take(read, recovery?.Repairs);
            var prolog = faults.Prolog = input.Part?.Shared ?? own;
            var type = faults.Type = input.Part is { Shared: not null } record
                ? record.SharedType
                : DtdCache.Read(prolog, input.Folder, options, budget.Reserve, cancellationToken);
            if (input.Part is not { Shared: not null, IsFirst: false })
                WarnAboutProlog(prolog, type, options, faults);

            using var text = faults.Text = recovery?.RepairMarkup(read, type?.Entities) ?? read;
            if (type is not null && DeclarationsFor(input, read, type, budget) is { Count: > 0 } declarations)
            {
                text.CostlyEntities = type.Entities.IsCostly ? type.Entities : null;
                faults.Resolver = new(type.Entities, declarations, options, budget, cancellationToken)
                {
                    BeforeOpening = () => faults.NoteReference(reader),
                };
            }

            reader = CreateReader(text, faults.Resolver, recovery?.Namespaces, input.Part is { KeepsSpace: true });
            // The parser slows down as a tag grows, so one with too many attributes is stopped before its end.
            text.BeforeRead = () => options.Limits.CheckAttributes(reader.AttributeCount);
            new NodeWalker(reader, sink, options, type, budget, recovery).Walk(cancellationToken);
            foreach (var made in recovery?.Repairs.Made ?? [])
                options.OnRepair?.Invoke(made with { First = faults.InFile(made.First) });
            return source.ByteCount;
        }
        catch (InputException error)
        {
            throw faults.Locate(error, reader);
        }
        catch (XmlException error) when (reader is null or { ReadState: ReadState.Error })
        {
            // The reader's state shows that the parser threw this, and not the sink.
            throw faults.Locate(error);
        }
        finally
        {
            reader?.Dispose();
            budget.Close();
        }
    }

    /// <summary>
    /// The declarations to give the parser. It parses them again for each document, so a short document gets only those that it
    /// uses. What the records of a split file make it parse repeatedly counts as expansion.
    /// </summary>
    private static IReadOnlyList<Declaration> DeclarationsFor(
        DocumentInput input,
        DocumentText text,
        DocumentType type,
        ExpansionBudget budget
    )
    {
        // A caller's XmlReader has expanded the references already, so there is no telling which entities were used.
        if (input.OwnPosition is not null && type.Entities.TooDeep is { } deep)
            throw type.Entities.Refusal(deep, budget);
        if (input.Part is not null)
            text.ReadAhead(FilePart.MaxBufferedLength);
        if (input.Part is not null && text.IsComplete && type.Entities.IsCostly)
            type.Entities.RefuseUnaffordable(text.Buffered, budget);
        var used = text.IsComplete ? type.DeclarationsUsedBy(text.Buffered) : null;
        var declarations = used ?? type.AllDeclarations;
        if (input.Part is { Shared: not null, IsFirst: false })
        {
            // The entities that a record uses are charged where it refers to them.
            var length = declarations.Sum(each =>
                each is not Entity ? type.Entities.CostOf(each.Markup)
                : used is null ? each.Markup.Length
                : 0
            );
            if (length > FilePart.FreeInheritedLength && !budget.TrySpend(length - FilePart.FreeInheritedLength))
                throw budget.Exceeded("the DTD for each record").At(TextPosition.Start);
        }

        return declarations;
    }

    private static void WarnAboutProlog(Prolog prolog, DocumentType? type, ShredOptions options, FaultLocator faults)
    {
        const string tolerated = "The document was loaded all the same, but other parsers will refuse it.";
        if (prolog.DeclarationFault is { } malformed)
            options.Warn?.Invoke($"The XML declaration is malformed: {malformed}. {tolerated}");
        if (type?.Unavailable is { } missing)
            options.Warn?.Invoke(FaultWording.UnavailableDtd(missing));
        if (type?.ToleratedFault is var (place, fault))
            options.Warn?.Invoke($"The DTD is malformed at {faults.Describe(place)}: {fault}. {tolerated}");
        if (type?.Skipped is [var first, ..] skipped)
            options.OnRepair?.Invoke(new(Repair.BrokenDeclaration, skipped.Count, faults.PositionOf(first)));
    }

    private static XmlReader CreateReader(
        DocumentText text,
        EntityResolver? resolver,
        XmlNamespaceManager? namespaces,
        bool keepsSpace
    )
    {
        // The DOCTYPE before the root has been blanked. Prohibiting DTDs would report a later DOCTYPE without its position.
        XmlReaderSettings settings = new() { DtdProcessing = DtdProcessing.Parse, XmlResolver = resolver };
        XmlParserContext context = new(null, namespaces, null, keepsSpace ? XmlSpace.Preserve : XmlSpace.None);
        if (resolver is not null)
        {
            // The budget replaces the parser's own limit, which is one fixed total however long the document is.
            settings.MaxCharactersFromEntities = 0;
            (context.DocTypeName, context.SystemId) = ("document", EntityResolver.DtdAddress);
        }

        return XmlReader.Create(text, settings, context);
    }
}
