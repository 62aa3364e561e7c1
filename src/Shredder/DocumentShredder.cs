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
            // Text that the splitting has added is no input, and earns nothing.
            budget.Earn(-input.Part?.InheritedLength ?? 0);
            var repairs = options.Recover ? new Repairs() : null;
            var source = input.Open(options);
            source = faults.Source = repairs is null ? source : new AllowedCharacters(source, repairs);
            using var read = new DocumentText(
                source,
                options.Limits,
                repairs is null ? budget : new(options.Limits),
                cancellationToken
            );
            var own = Prolog.Take(read, repairs);
            var prolog = faults.Prolog = input.Part?.Shared ?? own;
            var type = faults.Type = input.Part is { Shared: not null } record
                ? record.SharedType
                : DtdCache.Read(prolog, input.Folder, options, budget.Reserve, cancellationToken);
            if (input.Part is not { Shared: not null, IsFirst: false })
                WarnOfProlog(prolog, type, options, faults);

            var mended = repairs is null ? null : new MendedMarkup(read, type?.Entities, repairs);
            var recovering = mended is null || repairs is null ? null : new Recovering(mended, repairs);
            using var text = faults.Text = mended is null ? read : new(mended, options.Limits, budget, cancellationToken);
            if (type is not null && DeclarationsFor(input, read, type, budget, options.Limits) is { Count: > 0 } declarations)
            {
                text.CostlyEntities = type.Entities.IsCostly ? type.Entities : null;
                faults.Resolver = new(type.Entities, declarations, options, budget, cancellationToken)
                {
                    BeforeOpening = () => faults.NoteReference(reader),
                };
            }

            reader = CreateReader(
                text,
                faults.Resolver,
                recovering?.Namespaces,
                input.Part is { KeepsSpace: true } ? XmlSpace.Preserve : XmlSpace.None
            );
            // The parser slows down as a tag grows, so one with too many attributes is stopped before its end.
            text.BeforeRead = () => options.Limits.CheckAttributes(reader.AttributeCount);
            new NodeWalker(reader, sink, options, type, budget, recovering).Walk(cancellationToken);
            foreach (var made in repairs?.Made ?? [])
                options.OnRepair?.Invoke(made with { First = faults.InFile(made.First) });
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
            budget.Close();
        }
    }

    /// <summary>
    /// The parser reads its declarations anew for each document, so a short one gets only those that it uses. Whatever else the
    /// records of a file have it read again and again counts as expansion.
    /// </summary>
    private static IReadOnlyList<Declaration> DeclarationsFor(
        DocumentInput input,
        DocumentText text,
        DocumentType type,
        ExpansionBudget budget,
        ShredLimits limits
    )
    {
        // A caller's XmlReader has expanded the references already, so there is no telling which entities were used.
        if (input.OwnPosition is not null && type.Entities.TooDeep is { } deep)
            throw type.Entities.Refusal(deep, limits, budget.Reserve.IsShared);
        if (input.Part is not null)
            text.ReadAhead(FilePart.LongestHeld);
        if (input.Part is not null && text.IsComplete && type.Entities.IsCostly)
            type.Entities.RefuseUnaffordable(text.Buffered, budget.AvailableAfter(text.Buffered.Length), limits);
        var used = text.IsComplete ? type.DeclarationsUsedBy(text.Buffered) : null;
        var declarations = used ?? type.AllDeclarations;
        if (input.Part is { Shared: not null, IsFirst: false })
        {
            // The entities that it uses are paid for at their references.
            var length = declarations.Sum(each =>
                each is not Entity ? type.Entities.CostOf(each.Markup)
                : used is null ? each.Markup.Length
                : 0
            );
            if (length > FilePart.FreeInheritance && !budget.TrySpend(length - FilePart.FreeInheritance))
                throw new InputException(limits.TooMuchExpansion("the DTD for each record", isShared: true).Message)
                {
                    Position = TextPosition.Start,
                };
        }

        return declarations;
    }

    private static void WarnOfProlog(Prolog prolog, DocumentType? type, ShredOptions options, FaultLocator faults)
    {
        const string passed = "The document was loaded all the same, but other parsers will refuse it.";
        if (prolog.Slip is { } slip)
            options.Warn?.Invoke($"The XML declaration is malformed: {slip}. {passed}");
        if (type?.Unavailable is { } missing)
            options.Warn?.Invoke(FaultWording.UnavailableDtd(missing));
        if (type?.Slip is var (place, fault))
            options.Warn?.Invoke($"The DTD is malformed at {faults.Describe(place)}: {fault}. {passed}");
        if (type?.Skipped is [var first, ..] skipped)
            options.OnRepair?.Invoke(new(Repair.BrokenDeclaration, skipped.Count, faults.PositionOf(first)));
    }

    private static XmlReader CreateReader(
        DocumentText text,
        EntityResolver? resolver,
        XmlNamespaceManager? namespaces,
        XmlSpace space
    )
    {
        // No DOCTYPE is left before the root. Prohibiting one after it would give a fault with no position.
        XmlReaderSettings settings = new() { DtdProcessing = DtdProcessing.Parse, XmlResolver = resolver };
        if (resolver is null)
            return XmlReader.Create(
                text,
                settings,
                namespaces is null && space == XmlSpace.None ? null : new XmlParserContext(null, namespaces, null, space)
            );

        // The budget stands in for the parser's own limit, which is one fixed total however long the document is.
        settings.MaxCharactersFromEntities = 0;
        return XmlReader.Create(
            text,
            settings,
            new XmlParserContext(null, namespaces, "document", null, EntityResolver.DtdAddress, null, null, null, space)
        );
    }
}
