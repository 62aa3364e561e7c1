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

    public DtdReader(ShredOptions options, CancellationToken cancellationToken)
    {
        budget = new(options.Limits);
        this.options = options;
        files = new(options.Limits, budget, cancellationToken);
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
        return declarations.Finish(files, options.Limits);
    }

    private ExternalId? ReadDoctype(DtdCursor cursor)
    {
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
            while (cursor.SkipWhitespace() && !cursor.Take("]"))
                ReadItem(cursor);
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
        var place = cursor.Place;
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
