using System.Xml;
using XPathSql.Shredder.Markup;

namespace XPathSql.Shredder.Dtd;

/// <summary>
/// XML's grammar for one item of a DTD. The reader itself is lenient where a slip cannot change the document, and this tells the
/// user of such slips.
/// </summary>
internal ref struct DeclarationGrammar(ReadOnlySpan<char> text)
{
    private const string PublicIdMarks = " \r\n-'()+,./:=?;!*#@$_%";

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
            // Nothing is done with this target, so it may be a name of any edition.
            var length = XmlNames.LengthOfLaterName(grammar.rest);
            grammar.rest = grammar.rest[length..];
            return !isReserved && length > 0 && (grammar.Space() || grammar.Take("?>"))
                ? null
                : "a processing instruction has no valid target";
        }

        // What a parameter entity stands for is not known here.
        if (
            HasParameter(
                item,
                inLiterals: isInternal
                    && item.StartsWith("<!ENTITY")
                    && !item.Contains("SYSTEM", StringComparison.Ordinal)
                    && !item.Contains("PUBLIC", StringComparison.Ordinal)
            )
        )
            return isInternal ? "a parameter entity is used inside a declaration of the internal subset" : null;
        var (kind, isSound) =
            grammar.Take("<!ELEMENT") ? ("an ELEMENT", grammar.Element())
            : grammar.Take("<!ATTLIST") ? ("an ATTLIST", grammar.AttributeList())
            : grammar.Take("<!ENTITY") ? ("an ENTITY", grammar.Entity())
            : (
                "a NOTATION",
                grammar.Take("<!NOTATION")
                    && grammar.Space()
                    && grammar.Name()
                    && grammar.Space()
                    && grammar.ExternalId(needsSystemId: false)
            );
        return isSound && grammar.Then(">") ? null : $"{kind} declaration breaks XML's grammar";
    }

    /// <summary>Whether a DOCTYPE is sound up to its internal subset or its end.</summary>
    public static bool IsSoundStart(ReadOnlySpan<char> doctype)
    {
        var grammar = new DeclarationGrammar(doctype);
        return grammar.Take(Prolog.DoctypeKeyword)
            && grammar.Space()
            && grammar.Name()
            && (!grammar.Space() || grammar.rest is ['[' or '>', ..] || grammar.ExternalId(needsSystemId: true));
    }

    /// <summary>Whether an entity's text closes just the elements that it opens.</summary>
    public static bool IsBalanced(string replacement, ShredLimits limits)
    {
        using var text = new DocumentText(
            new Decoding.CallerText(new StringReader(replacement), _ => { }),
            limits,
            new(limits),
            default
        );
        var (tokens, depth) = (new MarkupTokens(text), 0);
        while (depth >= 0 && tokens.MoveNext())
            depth += tokens.Opens;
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

    private bool Element() =>
        Space()
        && Name()
        && Space()
        && (
            Take("EMPTY")
            || Take("ANY")
            || (rest is ['(', ..] && rest[1..].TrimStart(XmlNames.Whitespace) is ['#', ..] ? Mixed() : Children())
        );

    private bool Mixed()
    {
        var (isSound, hasNames) = (Take("(") && Then("#PCDATA"), false);
        while (isSound && Then("|"))
            (isSound, hasNames) = (MaybeSpace() && Name(), true);
        return isSound && Then(")") && (Take("*") || !hasNames);
    }

    /// <summary>Each open group has the separator that it has used, or a space while it has none.</summary>
    private bool Children()
    {
        Stack<char> groups = [];
        while (true)
        {
            while (Then("("))
                groups.Push(' ');
            if (groups.Count == 0 || !Name())
                return false;
            do
            {
                _ = Take("?") || Take("*") || Take("+");
                if (groups.Count == 0)
                    return true;
            } while (Then(")") && groups.TryPop(out _));

            if (rest is not [('|' or ',') and var separator, ..] || groups.Pop() is var used && used != ' ' && used != separator)
                return false;
            groups.Push(separator);
            rest = rest[1..];
        }
    }

    private bool AttributeList()
    {
        var isSound = Space() && Name();
        while (isSound && Space() && rest is not ['>'])
        {
            isSound =
                Name()
                && Space()
                && (
                    Take("NOTATION") ? Space() && Choices(areNames: true)
                    : rest is ['(', ..] ? Choices(areNames: false)
                    : Name()
                )
                && Space()
                && (
                    Take("#REQUIRED")
                    || Take("#IMPLIED")
                    || ((!Take("#FIXED") || Space()) && Literal(out var value) && !value.Contains('<'))
                );
        }

        return isSound;
    }

    private bool Choices(bool areNames)
    {
        var isSound = Take("(");
        do
        {
            isSound = isSound && MaybeSpace() && (areNames ? Name() : NameCharacters());
        } while (isSound && Then("|"));
        return isSound && Then(")");
    }

    private bool Entity()
    {
        if (!Space())
            return false;
        var isParameter = Take("%");
        return (!isParameter || Space())
            && Name()
            && Space()
            && (
                Literal(out _)
                || (ExternalId(needsSystemId: true) && (isParameter || !Space() || !Take("NDATA") || (Space() && Name())))
            );
    }

    private bool ExternalId(bool needsSystemId)
    {
        if (Take("SYSTEM"))
            return Space() && Literal(out _);
        if (!(Take("PUBLIC") && Space() && Literal(out var id)))
            return false;
        foreach (var character in id)
        {
            if (!char.IsAsciiLetterOrDigit(character) && !PublicIdMarks.Contains(character))
                return false;
        }

        return (Space() && Literal(out _)) || !needsSystemId;
    }

    private bool Literal(out ReadOnlySpan<char> value)
    {
        var length = rest is ['"' or '\'', ..] ? rest[1..].IndexOf(rest[0]) : -1;
        value = length < 0 ? [] : rest.Slice(1, length);
        rest = length < 0 ? rest : rest[(length + 2)..];
        return length >= 0;
    }

    private bool Name() => rest is [var first, ..] && (first == ':' || XmlConvert.IsStartNCNameChar(first)) && NameCharacters();

    private bool NameCharacters()
    {
        var before = rest.Length;
        while (!rest.IsEmpty && XmlNames.IsNameCharacter(rest[0]))
            rest = rest[1..];
        return rest.Length < before;
    }

    private bool Take(string word)
    {
        var found = rest.StartsWith(word);
        rest = found ? rest[word.Length..] : rest;
        return found;
    }

    private bool Space() => rest.Length > (rest = rest.TrimStart(XmlNames.Whitespace)).Length;

    private bool MaybeSpace() => Space() || true;

    private bool Then(string word) => MaybeSpace() && Take(word);
}
