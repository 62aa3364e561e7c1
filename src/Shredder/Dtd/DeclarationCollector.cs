namespace XPathSql.Shredder.Dtd;

/// <summary>Reads entity and attribute declarations. The first declaration of a name is the one that counts.</summary>
internal sealed class DeclarationCollector(ParameterEntities parameters, ExpansionBudget budget)
{
    private readonly Dictionary<string, Entity> entities = [];
    private readonly List<AttributeDeclaration> attributes = [];
    private readonly HashSet<(string Element, string Attribute)> declaredAttributes = [];
    private readonly HashSet<(string Element, string Attribute)> idAttributes = [];
    private readonly Dictionary<string, int> defaultCounts = [];

    /// <summary>The first default value that uses an entity before the entity is declared.</summary>
    public DtdPlace? EarlyReference { get; private set; }

    public DocumentType Finish(DtdFiles files)
    {
        var table = new EntityTable(entities);
        foreach (var attribute in attributes)
        {
            table.Pay(attribute.Markup, budget, out var refusal);
            if (refusal is not null)
                throw attribute.Place.Refusal(refusal.Message);
        }

        return new(table, attributes, idAttributes, files.Unavailable, files.Consulted);
    }

    /// <summary>An entity that depends on an unresolved one stays undeclared, so using it fails instead of losing text.</summary>
    public void ReadEntity(DtdCursor cursor, DtdPlace place)
    {
        var unresolved = parameters.UnresolvedCount;
        ReadOnlySpan<DtdToken> tokens = parameters.ReadTokens(cursor, ">");
        var isParameter = tokens is [("%", false), ..];
        tokens = isParameter ? tokens[1..] : tokens;
        var isUnparsed = !isParameter && tokens is [_, _, .., ("NDATA", false), (_, false)];
        var (text, id) = (isUnparsed ? tokens[..^2] : tokens) switch
        {
            [(_, false), (var literal, true)] => (parameters.Replacement(literal, cursor, place), null),
            [(_, false), ("SYSTEM", false), (var path, true)] => (null, new(null, path, cursor.Folder)),
            [(_, false), ("PUBLIC", false), (var publicId, true), (var path, true)] => (null, new(publicId, path, cursor.Folder)),
            _ when parameters.UnresolvedCount > unresolved => default((string?, ExternalId?)),
            _ => throw place.Fault("The DTD has a malformed ENTITY declaration. Correct it."),
        };
        if ((text is null && id is null) || (!isParameter && parameters.UnresolvedCount > unresolved))
            return;
        var name = tokens[0].Text;
        if (isParameter && id is not null)
            parameters.Declare(name, id);
        else if (isParameter && text is not null)
            parameters.Declare(name, text);
        else if (!IsDeclared(name))
            entities[name] = new(name, text, id, $"<!ENTITY {name} {Definition(name, text, isUnparsed)}>", place);
    }

    public void ReadAttributeList(DtdCursor cursor, DtdPlace place)
    {
        var unresolved = parameters.UnresolvedCount;
        var tokens = parameters.ReadTokens(cursor, ">");
        var isValid = tokens is [(var element, false), ..] && ReadAttributes(element, tokens.AsSpan(1), place);
        if (!isValid && parameters.UnresolvedCount == unresolved)
            throw place.Fault("The DTD has a malformed ATTLIST declaration. Correct it.");
    }

    private bool IsDeclared(string entity) => XmlNames.IsPredefinedEntity(entity) || entities.ContainsKey(entity);

    private bool ReadAttributes(string element, ReadOnlySpan<DtdToken> tokens, DtdPlace place)
    {
        while (tokens is [(var name, false), (var type, false), ..])
        {
            var typeEnd = type switch
            {
                "(" or "NOTATION" => tokens.IndexOf(new DtdToken(")")),
                "CDATA" or "ID" or "IDREF" or "IDREFS" or "ENTITY" or "ENTITIES" or "NMTOKEN" or "NMTOKENS" => 1,
                _ => -1,
            };
            var (value, length) = tokens[(typeEnd + 1)..] switch
            {
                [(var literal, true), ..] => (literal, 1),
                [("#", false), ("FIXED", false), (var literal, true), ..] => (literal, 3),
                [("#", false), ("REQUIRED" or "IMPLIED", false), ..] => (null, 2),
                _ => default((string?, int)),
            };
            if (typeEnd < 0 || length == 0)
                return false;
            Declare(element, name, type, value, place);
            tokens = tokens[(typeEnd + 1 + length)..];
        }

        return tokens.IsEmpty;
    }

    private void Declare(string element, string name, string type, string? value, DtdPlace place)
    {
        var referenced = (value?.Split('&')[1..] ?? []).Select(reference => reference.Split(';')[0]);
        if (referenced.Any(entity => entity is not ['#', ..] && !IsDeclared(entity)))
            EarlyReference ??= place;

        // The parser compares each default of an element with those before it.
        var comparisons = value is null ? 0 : defaultCounts[element] = defaultCounts.GetValueOrDefault(element) + 1;
        budget.Spend(element.Length + comparisons, "the DTD's attribute declarations");
        if (!declaredAttributes.Add((element, name)) || (type == "CDATA" && value is null))
            return;
        if (type == "ID")
            idAttributes.Add((element, name));
        // Without validation a type only decides whether spaces collapse. The parser insists on a choice for xml:space.
        var plainType =
            name == "xml:space" ? "(default|preserve)"
            : type == "CDATA" ? type
            : "NMTOKENS";
        var fallback = value is null ? null : Quote(value.Replace('\n', ' ').Replace('\r', ' '), "\"");
        attributes.Add(new(element, name, fallback, $"<!ATTLIST {element} {name} {plainType} {fallback ?? "#IMPLIED"}>", place));
    }

    private string Definition(string name, string? text, bool isUnparsed) =>
        text is null
            ? $"SYSTEM \"{EntityResolver.AddressOf(name)}\"{(isUnparsed ? " NDATA unparsed" : "")}"
            : Quote(text, "&%\"\r\n");

    /// <summary>Writes the special characters as references; '&amp;', if it is one of them, must come first.</summary>
    private string Quote(string text, string special)
    {
        budget.Spend(text.Length + special.Sum(character => 4.0 * text.AsSpan().Count(character)), "the DTD's declarations");
        foreach (var character in special)
            text = text.Replace(character.ToString(), $"&#{(int)character};", StringComparison.Ordinal);
        return $"\"{text}\"";
    }
}
