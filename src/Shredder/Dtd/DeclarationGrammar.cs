using System.Buffers;
using System.Xml;
using XPathSql.Shredder.Decoding;
using XPathSql.Shredder.Markup;

namespace XPathSql.Shredder.Dtd;

/// <summary>
/// Checks one item of a DTD against XML's grammar. <see cref="DtdReader"/> tolerates faults that cannot change the document, and
/// uses this check to warn about them.
/// </summary>
internal ref struct DeclarationGrammar(ReadOnlySpan<char> text)
{
    private static readonly SearchValues<char> PublicIdCharacters = SearchValues.Create(
        XmlNames.AsciiLettersAndDigits + " \r\n-'()+,./:=?;!*#@$_%"
    );

    private ReadOnlySpan<char> rest = text;

    /// <summary>What is wrong with a comment, an instruction or a declaration, if anything.</summary>
    /// <param name="item">Its whole text.</param>
    /// <param name="isInternal">Whether it is in the document's own DOCTYPE.</param>
    public static string? FaultIn(ReadOnlySpan<char> item, bool isInternal)
    {
        if (XmlNames.HasForbidden(item))
            return "it has a character that XML forbids";
        var grammar = new DeclarationGrammar(item);
        if (grammar.Take("<!--"))
            return item[4..^2].Contains("--", StringComparison.Ordinal) ? "a comment has '--' in it" : null;
        if (grammar.Take("<?"))
        {
            var isReserved =
                grammar.rest.StartsWith("xml", StringComparison.OrdinalIgnoreCase) && !XmlNames.IsNameCharacter(grammar.rest[3]);
            // The target is never used, so a fifth-edition name is allowed.
            var length = FifthEditionNames.LengthOfName(grammar.rest);
            grammar.rest = grammar.rest[length..];
            return !isReserved && length > 0 && (grammar.Space() || grammar.Take("?>"))
                ? null
                : "a processing instruction has no valid target";
        }

        // A declaration that uses a parameter entity cannot be checked, since the entity's text is not known here.
        var hasEntityValue = item.StartsWith("<!ENTITY") && item.IndexOf("SYSTEM") < 0 && item.IndexOf("PUBLIC") < 0;
        if (HasParameter(item, inLiterals: isInternal && hasEntityValue))
            return isInternal ? "a parameter entity is used inside a declaration of the internal subset" : null;
        var (kind, isValid) =
            grammar.Take("<!ELEMENT") ? ("an ELEMENT", grammar.Element())
            : grammar.Take("<!ATTLIST") ? ("an ATTLIST", grammar.AttributeList())
            : grammar.Take("<!ENTITY") ? ("an ENTITY", grammar.Entity())
            : ("a NOTATION", grammar.Take("<!NOTATION") && grammar.SpacedName() && grammar.ExternalId(needsSystemId: false));
        return isValid && grammar.TakeAfterSpace(">") ? null : $"{kind} declaration breaks XML's grammar";
    }

    /// <summary>Whether a DOCTYPE is well-formed up to its internal subset or its end.</summary>
    public static bool IsValidStart(ReadOnlySpan<char> doctype)
    {
        var grammar = new DeclarationGrammar(doctype);
        return grammar.Take(Prolog.DoctypeKeyword)
            && grammar.Space()
            && grammar.Name()
            && (!grammar.Space() || grammar.rest is ['[' or '>', ..] || grammar.ExternalId(needsSystemId: true));
    }

    /// <summary>Whether an entity's text has as many end tags as start tags, and never closes more than it has opened.</summary>
    public static bool IsBalanced(string replacement, ShredLimits limits)
    {
        using var text = new DocumentText(new CallerText(new StringReader(replacement), _ => { }), new(limits), default);
        var (tokens, depth) = (new MarkupTokens(text), 0);
        while (depth >= 0 && tokens.MoveNext())
            depth += tokens.DepthChange;
        return depth == 0;
    }

    private static bool HasParameter(ReadOnlySpan<char> item, bool inLiterals)
    {
        var quote = '\0';
        for (var at = 0; at < item.Length - 1; at++)
        {
            if (item[at] == '%' && (quote == '\0' || inLiterals) && XmlNames.IsNameCharacter(item[at + 1]))
                return true;
            quote =
                item[at] == quote ? '\0'
                : quote == '\0' && item[at] is '"' or '\'' ? item[at]
                : quote;
        }

        return false;
    }

    private bool Element() => SpacedName() && (Take("EMPTY") || Take("ANY") || (IsMixed() ? Mixed() : Children()));

    private readonly bool IsMixed() => rest is ['(', ..] && rest[1..].TrimStart(XmlNames.Whitespace) is ['#', ..];

    private bool Mixed()
    {
        var (isValid, hasNames) = (Take("(") && TakeAfterSpace("#PCDATA"), false);
        while (isValid && TakeAfterSpace("|"))
            (isValid, hasNames) = (OptionalSpace() && Name(), true);
        return isValid && TakeAfterSpace(")") && (Take("*") || !hasNames);
    }

    /// <summary>The stack holds each open group's separator, or a space if the group has none yet.</summary>
    private bool Children()
    {
        Stack<char> groups = [];
        while (true)
        {
            while (TakeAfterSpace("("))
                groups.Push(' ');
            if (groups.Count == 0 || !Name())
                return false;
            do
            {
                _ = Take("?") || Take("*") || Take("+");
                if (groups.Count == 0)
                    return true;
            } while (TakeAfterSpace(")") && groups.TryPop(out _));

            if (rest is not [('|' or ',') and var separator, ..] || groups.Pop() is var used && used != ' ' && used != separator)
                return false;
            groups.Push(separator);
            rest = rest[1..];
        }
    }

    private bool AttributeList()
    {
        var isValid = Space() && Name();
        while (isValid && Space() && rest is not ['>'])
            isValid = Name() && Space() && AttributeType() && Space() && AttributeDefault();
        return isValid;
    }

    private bool AttributeType() =>
        Take("NOTATION") ? Space() && Choices(areNames: true)
        : rest is ['(', ..] ? Choices(areNames: false)
        : Name();

    private bool AttributeDefault() =>
        Take("#REQUIRED") || Take("#IMPLIED") || ((!Take("#FIXED") || Space()) && Literal(out var value) && !value.Contains('<'));

    private bool Choices(bool areNames)
    {
        var isValid = Take("(");
        do
        {
            isValid = isValid && OptionalSpace() && (areNames ? Name() : NameCharacters());
        } while (isValid && TakeAfterSpace("|"));
        return isValid && TakeAfterSpace(")");
    }

    private bool Entity()
    {
        if (!Space())
            return false;
        var isParameter = Take("%");
        return (isParameter ? SpacedName() : Name() && Space())
            && (Literal(out _) || (ExternalId(needsSystemId: true) && (isParameter || OptionalNotation())));
    }

    private bool OptionalNotation() => !Space() || !Take("NDATA") || (Space() && Name());

    private bool ExternalId(bool needsSystemId) =>
        Take("SYSTEM")
            ? Space() && Literal(out _)
            : Take("PUBLIC") && Space() && PublicId() && ((Space() && Literal(out _)) || !needsSystemId);

    private bool PublicId() => Literal(out var id) && !id.ContainsAnyExcept(PublicIdCharacters);

    private bool Literal(out ReadOnlySpan<char> value)
    {
        var length = rest is ['"' or '\'', ..] ? rest[1..].IndexOf(rest[0]) : -1;
        value = length < 0 ? [] : rest.Slice(1, length);
        rest = length < 0 ? rest : rest[(length + 2)..];
        return length >= 0;
    }

    private bool Name() => rest is [var first, ..] && (first == ':' || XmlConvert.IsStartNCNameChar(first)) && NameCharacters();

    private bool SpacedName() => Space() && Name() && Space();

    private bool NameCharacters() => rest.Length > (rest = rest[XmlNames.CountNameCharacters(rest)..]).Length;

    private bool Take(string word)
    {
        var found = rest.StartsWith(word);
        rest = found ? rest[word.Length..] : rest;
        return found;
    }

    private bool Space() => rest.Length > (rest = rest.TrimStart(XmlNames.Whitespace)).Length;

    private bool OptionalSpace() => Space() || true;

    private bool TakeAfterSpace(string word) => OptionalSpace() && Take(word);
}
