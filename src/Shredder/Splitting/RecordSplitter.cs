using System.Buffers;
using XPathSql.Shredder.Dtd;
using XPathSql.Shredder.Markup;
using XPathSql.Shredder.Recovery;

namespace XPathSql.Shredder.Splitting;

/// <summary>Each outermost element of one local name, with the file's DTD and the namespaces that are in scope there.</summary>
internal sealed class RecordSplitter(
    DocumentInput file,
    string localName,
    ShredOptions options,
    CancellationToken cancellationToken
) : FileSplitter(file, options, cancellationToken)
{
    private readonly Repairs repairs = new();

    /// <summary>The open elements around the records, each with how many of <see cref="hidden"/> were there before it.</summary>
    private readonly Stack<(string Name, int HiddenBefore, bool KeepsSpace)> around = [];

    /// <summary>The namespace declarations in scope, by attribute name.</summary>
    private readonly Dictionary<string, string> declarations = [];

    /// <summary>What each of the open elements' declarations has taken the place of, to put back at its end.</summary>
    private readonly Stack<(string Name, string? Value)> hidden = [];
    private readonly HashSet<string> entitiesOutside = [];
    private ILookup<string, (string Name, string Value)>? defaults;
    private Prolog? prolog;
    private DocumentType? type;
    private string record = "";
    private int openRecords;
    private int inheritedLength;
    private bool isCutInRecord;
    private InputException? fault;

    protected override void Begin(DocumentText whole, FaultLocator faults, CancellationToken token)
    {
        // A fault in the DTD is the file's, and not one of every record.
        prolog = faults.Prolog = Prolog.Take(whole, Options.Recover ? repairs : null);
        type = DtdCache.Read(prolog, File.Folder, Options, Budget.Reserve, token);
        Budget.Reserve.Add((double)ExpansionBudget.Allowance * (prolog.Doctype?.Length ?? 0));
        defaults = type
            ?.Attributes.Where(each => each.Default is not null && (IsDeclaration(each.Name) || each.Name == "xml:space"))
            .ToLookup(each => each.Element, each => (each.Name, each.Default!));
    }

    protected override FilePart Describe(TextPosition origin) =>
        base.Describe(origin) with
        {
            Shared = prolog,
            SharedType = type,
            InheritedLength = inheritedLength,
            KeepsSpace = around.TryPeek(out var open) && open.KeepsSpace,
        };

    protected override bool FindPart()
    {
        while (Tokens.MoveNext())
        {
            var name = Tokens.Kind is TokenKind.StartTag or TokenKind.EmptyTag or TokenKind.EndTag ? Tokens.Name : [];
            if (Tokens.Kind != TokenKind.EndTag && name[(name.IndexOf(':') + 1)..].SequenceEqual(localName))
            {
                (record, openRecords, inheritedLength) = (name.SequenceEqual(record) ? record : name.ToString(), 0, 0);
                return true;
            }

            Outside.Add(Tokens);
            if (Tokens.IsCut)
                Tokens.RefuseUnended(around.LastOrDefault().Name);
            else if (Tokens.Kind == TokenKind.Text)
                fault ??= HiddenRecords();
            else if (Tokens.Kind == TokenKind.StartTag)
                Enter(name.ToString());
            else if (Tokens.Kind == TokenKind.EndTag && around.TryPeek(out var open) && name.SequenceEqual(open.Name))
                Leave();
            else if (Tokens.Kind is TokenKind.EndTag or TokenKind.Broken)
                fault ??= new(
                    "A tag outside the records is malformed or closes no element, so records may have been missed. Correct it."
                )
                {
                    Position = Tokens.Position,
                };
        }

        return false;
    }

    protected override bool Copy(IBufferWriter<char> part)
    {
        var tag = Tokens.Text;
        if (openRecords == 0 && declarations.Count > 0)
        {
            var own = AttributesOf(record).Select(each => each.Name).ToHashSet();
            var inherited = string.Concat(
                declarations.Where(each => !own.Contains(each.Key)).Select(each => $" {each.Key}={each.Value}")
            );
            inheritedLength = inherited.Length;
            Budget.Spend(Math.Max(inheritedLength - FilePart.FreeInheritance, 0), "the namespaces that each record inherits");
            var end = tag.Length - (Tokens.Kind == TokenKind.EmptyTag ? 2 : 1);
            part.Write(tag[..end]);
            part.Write(inherited);
            tag = tag[end..];
        }

        part.Write(tag);
        if (Tokens.Kind is TokenKind.StartTag or TokenKind.EndTag && Tokens.Name.SequenceEqual(record))
            openRecords += Tokens.Opens;
        isCutInRecord = openRecords > 0 && !Tokens.MoveNext();
        return openRecords > 0 && !isCutInRecord;
    }

    protected override void End()
    {
        var isCut = !isCutInRecord && (around.Count > 0 || Tokens.IsCut) && fault is null;
        if (isCut && Options.Recover)
            repairs.Note(Repair.Cut, Tokens.Position);
        foreach (var made in repairs.Made)
            Options.OnRepair?.Invoke(made);
        if (Parts == 0)
            throw new InputException(
                $"It has no element named '{localName}' to split at. It has {Outside.Names}{(isCut ? ", and is cut short" : "")}."
            )
            {
                Position = prolog?.Position,
            };
        Outside.Report($"the {localName} elements", Options);
        if (fault is not null)
            throw fault;
        if (isCut && !Options.Recover)
            throw new InputException($"The file is cut short after its last whole record. {Repair.Cut.Advice}")
            {
                Position = Tokens.Position,
            };
    }

    private static bool IsDeclaration(string attribute) =>
        attribute == "xmlns" || attribute.StartsWith("xmlns:", StringComparison.Ordinal);

    private void Enter(string name)
    {
        if (around.Count >= Options.Limits.MaxDepth)
            throw Options.Limits.TooDeep();
        var (attributes, hiddenBefore) = (AttributesOf(name), hidden.Count);
        foreach (var (attribute, value) in attributes.Where(each => IsDeclaration(each.Name)))
        {
            hidden.Push((attribute, declarations.GetValueOrDefault(attribute)));
            declarations[attribute] = value.ReplaceLineEndings(" ");
        }

        // Every record inside would get all the declarations.
        Options.Limits.CheckAttributes(Math.Max(attributes.Count, declarations.Count));
        var space = attributes.FindLast(each => each.Name == "xml:space").Value;
        var keepsSpace = space is null ? around.TryPeek(out var outer) && outer.KeepsSpace : space[1..^1] == "preserve";
        around.Push((name, hiddenBefore, keepsSpace));
    }

    private void Leave()
    {
        for (var count = around.Pop().HiddenBefore; hidden.Count > count;)
        {
            var (attribute, value) = hidden.Pop();
            if (value is null)
                declarations.Remove(attribute);
            else
                declarations[attribute] = value;
        }
    }

    /// <summary>The current tag's attributes, after the defaults that they override, of those that records inherit.</summary>
    private List<(string Name, string Value)> AttributesOf(string element)
    {
        List<(string Name, string Value)> defaulted = [.. defaults?[element] ?? []];
        Budget.StartNode();
        Budget.Spend(defaulted.Count, "the DTD's attribute defaults");
        return [.. defaulted, .. TagAttributes.Of(Tokens.Text)];
    }

    private InputException? HiddenRecords()
    {
        if (type is null || !Tokens.Text.Contains('&'))
            return null;
        return
            type.Entities.Collect(Tokens.Text, entitiesOutside).Find(each => each.Replacement?.Contains('<') != false)
                is { } entity
            ? new(
                $"The entity &{entity.Name}; outside the records may hold records, and is not expanded there. "
                    + "Load the file whole."
            )
            {
                Position = Tokens.Position,
            }
            : null;
    }
}
