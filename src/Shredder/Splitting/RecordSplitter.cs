using System.Buffers;
using XPathSql.Shredder.Dtd;
using XPathSql.Shredder.Markup;
using XPathSql.Shredder.Recovery;

namespace XPathSql.Shredder.Splitting;

/// <summary>Makes a document of each outermost element with a given local name. It inherits the DTD and namespaces.</summary>
internal sealed class RecordSplitter(DocumentInput file, string localName, ShredOptions options) : FileSplitter(file, options)
{
    private readonly RepairLog repairs = new();

    /// <summary>The open elements around the records, each with the size that <see cref="shadowed"/> had before it.</summary>
    private readonly Stack<(string Name, int ShadowedBefore, bool KeepsSpace)> ancestors = [];

    /// <summary>The namespace declarations in scope, by attribute name.</summary>
    private readonly Dictionary<string, string> declarations = [];

    /// <summary>The declarations that the open elements have overridden, to restore at their end tags.</summary>
    private readonly Stack<(string Name, string? Value)> shadowed = [];
    private readonly HashSet<string> entitiesOutside = [];
    private ILookup<string, (string Name, string Value)>? defaults;
    private Prolog? prolog;
    private DocumentType? type;
    private string record = "";
    private int openRecords;
    private int inheritedLength;
    private bool isCutInRecord;
    private InputException? fault;

    protected override void Begin(DocumentText whole, CancellationToken cancellationToken)
    {
        // The DTD is read here so that a fault in it fails the file once, and not every record.
        prolog = Faults.Prolog = Prolog.Take(whole, Options.Recover ? repairs : null);
        type = DtdCache.Read(prolog, File.Folder, Options, Budget.Reserve, cancellationToken);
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
            KeepsSpace = ancestors.TryPeek(out var open) && open.KeepsSpace,
        };

    protected override bool FindPart()
    {
        while (Tokens.MoveNext())
        {
            var name = Tokens.IsTag ? Tokens.Name : [];
            if (Tokens.Kind != TokenKind.EndTag && name[(name.IndexOf(':') + 1)..].SequenceEqual(localName))
            {
                (record, openRecords, inheritedLength) = (name.SequenceEqual(record) ? record : name.ToString(), 0, 0);
                return true;
            }

            Skipped.Add(Tokens);
            if (Tokens.IsCut)
                Tokens.RefuseUnended(ancestors.LastOrDefault().Name);
            else if (Tokens.Kind == TokenKind.Text)
                fault ??= RefuseEntityWithMarkup();
            else if (Tokens.Kind == TokenKind.StartTag)
                Enter(name.ToString());
            else if (Tokens.Kind == TokenKind.EndTag && ancestors.TryPeek(out var open) && name.SequenceEqual(open.Name))
                Leave();
            else if (Tokens.Kind is TokenKind.EndTag or TokenKind.Broken)
                fault ??= new(
                    Tokens.Position,
                    "A tag outside the records is malformed or closes no element, so records may have been missed. Correct it."
                );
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
            Budget.Spend(Math.Max(inheritedLength - FilePart.FreeInheritedLength, 0), "the namespaces that each record inherits");
            var end = tag.Length - (Tokens.Kind == TokenKind.EmptyTag ? 2 : 1);
            part.Write(tag[..end]);
            part.Write(inherited);
            tag = tag[end..];
        }

        part.Write(tag);
        if (Tokens.IsTag && Tokens.Name.SequenceEqual(record))
            openRecords += Tokens.DepthChange;
        isCutInRecord = openRecords > 0 && !Tokens.MoveNext();
        return openRecords > 0 && !isCutInRecord;
    }

    protected override void End()
    {
        var isCut = !isCutInRecord && (ancestors.Count > 0 || Tokens.IsCut) && fault is null;
        if (isCut && Options.Recover)
            repairs.Note(Repair.Cut, Tokens.Position);
        foreach (var made in repairs.Made)
            Options.OnRepair?.Invoke(made);
        if (Parts == 0)
            throw new InputException(
                prolog?.Position,
                $"It has no element named '{localName}' to split at. It has {Skipped.Names}{(isCut ? ", and is cut short" : "")}."
            );
        Skipped.Report($"the {localName} elements", Options);
        if (fault is not null)
            throw fault;
        if (isCut && !Options.Recover)
            throw new InputException(Tokens.Position, $"The file is cut short after its last whole record. {Repair.Cut.Advice}");
    }

    private static bool IsDeclaration(string attribute) =>
        attribute == "xmlns" || attribute.StartsWith("xmlns:", StringComparison.Ordinal);

    private void Enter(string name)
    {
        if (ancestors.Count >= Options.Limits.MaxDepth)
            throw Options.Limits.TooDeep();
        var (attributes, shadowedBefore) = (AttributesOf(name), shadowed.Count);
        foreach (var (attribute, value) in attributes.Where(each => IsDeclaration(each.Name)))
        {
            shadowed.Push((attribute, declarations.GetValueOrDefault(attribute)));
            declarations[attribute] = value.ReplaceLineEndings(" ");
        }

        // Every record inside would get all the declarations.
        Options.Limits.CheckAttributes(Math.Max(attributes.Count, declarations.Count));
        var space = attributes.FindLast(each => each.Name == "xml:space").Value;
        var keepsSpace = space is null ? ancestors.TryPeek(out var outer) && outer.KeepsSpace : space[1..^1] == "preserve";
        ancestors.Push((name, shadowedBefore, keepsSpace));
    }

    private void Leave()
    {
        for (var count = ancestors.Pop().ShadowedBefore; shadowed.Count > count;)
        {
            var (attribute, value) = shadowed.Pop();
            if (value is null)
                declarations.Remove(attribute);
            else
                declarations[attribute] = value;
        }
    }

    /// <summary>The DTD's inheritable defaults for the current tag, then the tag's own attributes, which override them.</summary>
    private List<(string Name, string Value)> AttributesOf(string element)
    {
        List<(string Name, string Value)> defaulted = [.. defaults?[element] ?? []];
        Budget.StartNode();
        Budget.Spend(defaulted.Count, "the DTD's attribute defaults");
        return [.. defaulted, .. TagAttributes.Of(Tokens.Text)];
    }

    private InputException? RefuseEntityWithMarkup()
    {
        if (type is null || !Tokens.Text.Contains('&'))
            return null;
        var entity = type.Entities.Collect(Tokens.Text, entitiesOutside).Find(each => each.Replacement?.Contains('<') != false);
        const string problem = "outside the records may hold records, and is not expanded there. Load the file whole.";
        return entity is null ? null : new(Tokens.Position, $"The entity &{entity.Name}; {problem}");
    }
}
