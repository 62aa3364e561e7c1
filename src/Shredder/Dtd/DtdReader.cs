using XPathSql.Shredder.Recovery;
using XPathSql.Shredder.Sources;

namespace XPathSql.Shredder.Dtd;

/// <summary>
/// Flattens a DTD's subsets, modules and conditional sections into the declarations that change a document's content, for
/// <c>XmlReader</c> to apply. Left to read the DTD itself, it would not tell which attributes are IDs or what an entity
/// expands to, and would read every module again for each document.
/// </summary>
internal sealed class DtdReader
{
    private readonly ShredOptions options;
    private readonly ExpansionBudget budget;
    private readonly DtdFiles files;
    private readonly ParameterEntities parameters;
    private readonly DeclarationCollector declarations;
    private readonly List<DtdPlace> skipped = [];
    private (DtdPlace, string)? tolerated;

    public DtdReader(ShredOptions options, ExpansionReserve reserve, CancellationToken cancellationToken)
    {
        // The DTD has a budget of its own. Many documents may read the same files, which must not earn for each of them.
        budget = new(options.Limits, reserve);
        this.options = options;
        files = new(budget, cancellationToken);
        parameters = new(files, budget);
        declarations = new(parameters, budget);
    }

    public DocumentType Read(Prolog prolog, FileLocation? folder)
    {
        budget.Earn(prolog.Doctype?.Length ?? 0);
        var externalId = prolog.Doctype is { } doctype ? ReadDoctype(new(DtdCursor.NormalizeLineEnds(doctype), folder)) : null;
        var external =
            options.DtdPath is { } path ? files.OpenChosen(path)
            : externalId is null ? null
            : files.Open(externalId);
        if (external is not null)
            ReadSubset(external);
        if (prolog.IsHtml && (external is null || files.Unavailable is not null))
            ReadSubset(XhtmlEntities.Open());
        var type = declarations.Finish(files);
        if (declarations.EarlyReference is { } early)
            tolerated ??= (early, "a default value uses an entity before that is declared");
        if (type.Entities.All.FirstOrDefault(IsUnbalanced) is { } unbalanced)
            tolerated ??= (unbalanced.Place, $"the entity &{unbalanced.Name}; does not close just the elements that it opens");
        return type with { ToleratedFault = tolerated, Skipped = skipped };
    }

    private bool IsUnbalanced(Entity entity) =>
        entity.Replacement is { } text && text.Contains('<') && !DeclarationGrammar.IsBalanced(text, options.Limits);

    private ExternalId? ReadDoctype(DtdCursor cursor)
    {
        if (!DeclarationGrammar.IsValidStart(cursor.Text))
            tolerated = (cursor.Place, "the start of the DOCTYPE breaks XML's grammar");
        cursor.Expect(Prolog.DoctypeKeyword);
        cursor.SkipWhitespace();
        cursor.TakeName();
        cursor.SkipWhitespace();
        var id =
            cursor.Take("PUBLIC") ? new ExternalId(ReadLiteral(cursor), ReadLiteral(cursor), cursor.Folder)
            : cursor.Take("SYSTEM") ? new ExternalId(null, ReadLiteral(cursor), cursor.Folder)
            : null;
        if (cursor.SkipWhitespace() && cursor.Take("["))
        {
            var end = cursor.Text.LastIndexOf(']');
            while (cursor.SkipWhitespace() && !(cursor.Offset >= end && cursor.Take("]")))
                ReadInternalItem(cursor, end);
            cursor.SkipWhitespace();
        }

        cursor.Expect(">");
        return id;
    }

    private static string ReadLiteral(DtdCursor cursor)
    {
        cursor.SkipWhitespace();
        return cursor.TakeLiteral() ?? throw cursor.Expected("a quoted identifier");
    }

    /// <summary>
    /// After a malformed item, recovery resumes at the next declaration or at the subset's <paramref name="end"/>.
    /// </summary>
    private void ReadInternalItem(DtdCursor cursor, int end)
    {
        var place = cursor.Place;
        try
        {
            ReadItem(cursor);
        }
        catch (InputException error) when (error is { IsSyntax: true, DtdPlace.File: null } && place.Offset < end)
        {
            if (!options.Recover)
                throw (error.DtdPlace ?? place).Fault($"{error.Message} {Repair.BrokenDeclaration.Advice}");

            // Each attempt is charged, because it may have searched far ahead for a closing quote.
            budget.Spend(cursor.Offset - place.Offset + ((end - place.Offset) / 64), "the DTD's malformed declarations");
            skipped.Add(place);
            var next = cursor.Text.IndexOf("<!", place.Offset + 1, end - place.Offset - 1, StringComparison.Ordinal);
            cursor.Offset = next >= 0 ? next : end;
        }
    }

    private void ReadSubset(DtdCursor cursor)
    {
        var openSections = 0;
        while (cursor.SkipWhitespace())
        {
            if (cursor.Take("<!["))
                openSections += EnterSection(cursor) ? 1 : 0;
            else if (openSections > 0 && cursor.Take("]]>"))
                openSections--;
            else
                ReadItem(cursor);
        }

        if (openSections > 0)
            throw cursor.Expected("']]>'");
    }

    private void ReadItem(DtdCursor cursor)
    {
        var (place, start) = (cursor.Place, cursor.Offset);
        if (cursor.Take("%"))
            ReadSubset(parameters.Open(cursor));
        else if (cursor.Take("<!--"))
            cursor.TakeUntil("-->");
        else if (cursor.Take("<?"))
            cursor.TakeUntil("?>");
        else if (cursor.Take("<!ENTITY"))
            declarations.ReadEntity(cursor, place);
        else if (cursor.Take("<!ATTLIST"))
            declarations.ReadAttributeList(cursor, place);
        else if (cursor.Take("<!ELEMENT") || cursor.Take("<!NOTATION"))
            parameters.ReadTokens(cursor, ">", expand: false);
        else
            throw cursor.Expected("a declaration");

        var isInternal = cursor is { File: null, Reference: null };
        var isTextDeclaration = cursor.File is not null && start == 0 && Decoding.XmlDeclaration.Begins(cursor.Text);
        var item = cursor.Text.AsSpan(start..cursor.Offset);
        if (
            tolerated is null
            && !isTextDeclaration
            && item[0] == '<'
            && DeclarationGrammar.FaultIn(item, isInternal) is { } fault
        )
            tolerated = (place, fault);
    }

    /// <summary>Returns true inside an included section, and false after an ignored one.</summary>
    private bool EnterSection(DtdCursor cursor)
    {
        var keyword = parameters.ReadTokens(cursor, "[");
        if (keyword is [("INCLUDE", false)])
            return true;
        if (keyword is not ([("IGNORE", false)] or []))
            throw cursor.Expected("INCLUDE or IGNORE");
        for (var depth = 1; depth > 0; depth--)
            depth += cursor.TakeUntil("]]>").Count("<![");
        return false;
    }
}
