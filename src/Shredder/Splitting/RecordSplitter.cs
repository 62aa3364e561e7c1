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

    /// <summary>The open elements around the records, each with the declarations in scope inside it, by attribute name.</summary>
    private readonly Stack<(string Name, Dictionary<string, string> Declarations, bool KeepsSpace)> around = [];
    private ILookup<string, (string Name, string Value)>? defaults;
    private EntityTable? entities;
    private string record = "";
    private int openRecords;
    private bool isCutInRecord;
    private InputException? fault;

    protected override bool KeepsSpace => around.TryPeek(out var open) && open.KeepsSpace;

    protected override void Begin(DocumentText whole, FaultLocator faults, CancellationToken token)
    {
        // A fault in the DTD is the file's, and not one of every record.
        Shared = faults.Prolog = Prolog.Take(whole, Options.Recover ? repairs : null);
        var type = DtdCache.Read(Shared, File.Folder, Options, token);
        entities = type?.Entities;
        defaults = type
            ?.Attributes.Where(each => each.Default is not null)
            .ToLookup(each => each.Element, each => (each.Name, each.Default!));
    }

    protected override bool FindPart()
    {
        while (Tokens.MoveNext())
        {
            var name = Tokens.Kind is TokenKind.StartTag or TokenKind.EmptyTag or TokenKind.EndTag ? Tokens.Name : [];
            if (Tokens.Kind != TokenKind.EndTag && name[(name.IndexOf(':') + 1)..].SequenceEqual(localName))
            {
                (record, openRecords) = (name.SequenceEqual(record) ? record : name.ToString(), 0);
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
                around.Pop();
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
        if (openRecords == 0 && around.TryPeek(out var open) && open.Declarations.Count > 0)
        {
            var (own, end) = (AttributesOf(record), tag.Length - (Tokens.Kind == TokenKind.EmptyTag ? 2 : 1));
            part.Write(tag[..end]);
            foreach (var (name, value) in open.Declarations.Where(inherited => !own.Exists(each => each.Name == inherited.Key)))
                part.Write($" {name}={value}");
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
            throw new InputException($"It has no element named '{localName}' to split at. It has {Outside.Names}.")
            {
                Position = Shared?.Position,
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

    private void Enter(string name)
    {
        if (around.Count >= Options.Limits.MaxDepth)
            throw Options.Limits.TooDeep();
        var declarations = around.TryPeek(out var outer) ? outer.Declarations : [];
        var attributes = AttributesOf(name);
        foreach (var (attribute, value) in attributes.Where(each => each.Name.Split(':')[0] == "xmlns"))
        {
            declarations = declarations == outer.Declarations ? new(declarations) : declarations;
            declarations[attribute] = value.ReplaceLineEndings(" ");
        }

        var space = attributes.FindLast(each => each.Name == "xml:space").Value;
        around.Push((name, declarations, space is null ? outer.KeepsSpace : space[1..^1] == "preserve"));
    }

    /// <summary>The current tag's attributes, after the defaults that they override.</summary>
    private List<(string Name, string Value)> AttributesOf(string element) =>
        [.. defaults?[element] ?? [], .. TagAttributes.Of(Tokens.Text)];

    private InputException? HiddenRecords()
    {
        if (entities is null || !Tokens.Text.Contains('&'))
            return null;
        Dictionary<string, Entity> used = [];
        entities.Collect(Tokens.Text, used);
        return used.Values.FirstOrDefault(each => each.Replacement?.Contains('<') != false) is { } entity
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
