using System.Globalization;
using System.Text;

namespace XPathSql.Shredder.Dtd;

/// <summary>A name, a keyword, a mark of punctuation, or the inside of a quoted literal.</summary>
internal readonly record struct DtdToken(string Text, bool IsLiteral = false);

/// <summary>A DTD's parameter entities, and their expansion inside declarations and entity values.</summary>
internal sealed class ParameterEntities(DtdFiles files, ExpansionBudget budget)
{
    /// <summary>What keeping a token, or opening an entity, costs in characters of the budget.</summary>
    private const int Overhead = 8;

    private readonly Dictionary<string, Lazy<DtdCursor?>> entities = [];

    /// <summary>
    /// How deeply references nested inside each entity's value. They are expanded at the declaration, but must still count
    /// towards the nesting limit wherever the entity is used.
    /// </summary>
    private readonly Dictionary<string, int> depthsInValues = [];

    /// <summary>The deepest nesting in the value that is being read.</summary>
    private int deepest;

    /// <summary>Counts references to undeclared or unavailable entities. XML does not treat these as errors.</summary>
    public int UnresolvedCount { get; private set; }

    /// <summary>Call this straight after <see cref="Replacement"/>, with its result.</summary>
    public void Declare(string name, string text)
    {
        if (entities.TryAdd(name, new(new DtdCursor(text, null))))
            depthsInValues[name] = deepest;
    }

    public void Declare(string name, ExternalId id) => entities.TryAdd(name, new(() => files.Open(id)));

    /// <summary>Reads a reference whose '%' has been taken, and returns a cursor on the entity's text.</summary>
    public DtdCursor Open(DtdCursor cursor)
    {
        var place = cursor.Place;
        var name = cursor.TakeName();
        cursor.Expect(";");
        var depth = cursor.Nesting + 1 + depthsInValues.GetValueOrDefault(name);
        if (depth > ShredLimits.MaxEntityNesting)
            throw place.Refusal(
                $"The entity %{name}; refers to itself, or entities nest over {ShredLimits.MaxEntityNesting} deep. "
                    + "Correct the DTD."
            );
        deepest = Math.Max(deepest, depth);
        if (entities.GetValueOrDefault(name)?.Value is not { } entity)
        {
            UnresolvedCount++;
            return new("", null);
        }

        budget.Spend(entity.Text.Length + Overhead, "the DTD's parameter entities");
        var inner = entity.File is null ? entity with { Folder = cursor.Folder, Reference = place } : entity;
        inner = inner with { Nesting = cursor.Nesting + 1 };
        if (entity.File is not null && Decoding.XmlDeclaration.Begins(inner.Text))
            inner.TakeUntil("?>");
        return inner;
    }

    /// <summary>Reads tokens up to the terminator, and moves past it.</summary>
    public DtdToken[] ReadTokens(DtdCursor cursor, string terminator, bool expand = true)
    {
        var tokens = new List<DtdToken>();
        while (cursor.SkipWhitespace() && !cursor.Rest.StartsWith(terminator))
            ReadToken(cursor, tokens, expand);
        cursor.Expect(terminator);
        return [.. tokens];
    }

    /// <summary>The replacement text of an entity value: parameter entities and character references are expanded.</summary>
    public string Replacement(string literal, DtdCursor cursor, DtdPlace place)
    {
        var result = new StringBuilder();
        deepest = cursor.Nesting;
        AppendReplacement(result, new(literal, cursor.Folder) { Reference = place, Nesting = cursor.Nesting });
        deepest -= cursor.Nesting;
        return result.ToString();
    }

    private void ReadToken(DtdCursor cursor, List<DtdToken> tokens, bool expand)
    {
        budget.Spend(Overhead, "the DTD's parameter entities");
        if (cursor.TakeLiteral() is { } literal)
            tokens.Add(new(literal, IsLiteral: true));
        else if (expand && cursor.Rest is ['%', var next, ..] && !XmlNames.IsWhitespace(next) && cursor.Take("%"))
        {
            for (var inner = Open(cursor); inner.SkipWhitespace();)
                ReadToken(inner, tokens, expand);
        }
        else if ("%;()|,?*+#".Contains(cursor.Rest[0]))
            tokens.Add(new(cursor.Text[cursor.Offset++].ToString()));
        else if (XmlNames.IsNameCharacter(cursor.Rest[0]))
            tokens.Add(new(cursor.TakeName()));
        else
            throw cursor.Expected("a name or '>'");
    }

    private void AppendReplacement(StringBuilder result, DtdCursor cursor)
    {
        while (cursor.Rest.IndexOfAny('%', '&') is >= 0 and var length)
        {
            result.Append(cursor.Rest[..length]);
            cursor.Offset += length;
            if (cursor.Take("%"))
            {
                AppendReplacement(result, Open(cursor));
            }
            else if (cursor.Take("&#"))
            {
                result.Append(ReadCharacter(cursor));
            }
            else
            {
                cursor.Expect("&");
                result.Append('&').Append(cursor.TakeName()).Append(';');
                cursor.Expect(";");
            }
        }

        result.Append(cursor.Rest);
    }

    private static string ReadCharacter(DtdCursor cursor)
    {
        var style = cursor.Take("x") ? NumberStyles.AllowHexSpecifier : NumberStyles.None;
        return int.TryParse(cursor.TakeUntil(";"), style, CultureInfo.InvariantCulture, out var code) && XmlNames.IsAllowed(code)
            ? char.ConvertFromUtf32(code)
            : throw cursor.Expected("a reference to a character that XML allows");
    }
}
