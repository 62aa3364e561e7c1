using XPathSql.Databases;
using XPathSql.Querying;
using XPathSql.Translator;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Paths;

namespace XPathSql.Views;

/// <summary>Reads records once, and adds what they hold to a shape. Memory is the shape and the open elements.</summary>
internal sealed class Survey
{
    private const string InstanceNamespace = "http://www.w3.org/2001/XMLSchema-instance";

    private readonly List<Place> places = [];
    private readonly List<Element> open = [];
    private long elements;
    private string document = "";
    private bool ignoresNamespaces;

    public Survey(IReadOnlyList<ShapeNode>? known = null)
    {
        foreach (var node in known ?? [])
            Add(node);
    }

    /// <summary>Empty until there has been a record.</summary>
    public IReadOnlyList<ShapeNode> Shape =>
        places.ConvertAll(place =>
            place.Node with
            {
                Habits = place.Habits | (place.IsProse ? Habits.Prose : 0),
                Misfits = place.Misfits,
                IsBare = place.IsBare,
                HasWords = place.HasWords,
                OddNumber = place.HasNumbers ? place.OddNumber : null,
            }
        );

    /// <summary>The first document that added anything to the shape, if one has.</summary>
    public string? Newcomer { get; private set; }

    public async Task ReadAsync(QueryEngine engine, QueryRequest records, CancellationToken cancellationToken)
    {
        ignoresNamespaces = records.Options.IgnoreNamespaces;
        var query = await engine
            .StartAsync(records with { Shape = Querying.Shape.Content, NeedsNodes = true }, cancellationToken)
            .ConfigureAwait(false);
        await using var closing = query.ConfigureAwait(false);
        while (await query.ReadAsync().ConfigureAwait(false))
        {
            var row = query.Row;
            var name = row.IsNull(SubtreeCursor.PathColumn)
                ? null
                : query.Prepared.Catalog.NameOfPath(row.Int(SubtreeCursor.PathColumn));
            if (row.IsNull(SubtreeCursor.DocumentColumn))
            {
                CloseUpTo(row.Long(SubtreeCursor.ParentColumn));
                AddText(row.TextOrNull(SubtreeCursor.LeadColumn));
            }
            else
            {
                CloseUpTo(null);
                document = row.GetString(SubtreeCursor.DocumentColumn);
            }

            Enter(row.Long(SubtreeCursor.IdColumn), name, row.TextOrNull(SubtreeCursor.ValueColumn));
        }

        CloseUpTo(null);
    }

    private void Enter(long id, StoredName? name, string? value)
    {
        if (open.Count == 0)
        {
            var (uri, localName) = (ignoresNamespaces ? "" : name?.Uri ?? "", name?.LocalName ?? "");
            var record = places.Count > 0 ? places[0] : Add(new(-1, false, uri, localName, name?.Prefix ?? ""));
            Note(record, record.Node.Name() == (uri, localName) ? Habits.None : Habits.ManyNames);
            open.Add(new(id, record, ++elements));
        }
        else if (name?.Kind == NodeKind.Attribute)
        {
            // An attribute that is there but empty would read back as one that is not.
            NoteValue(Child(name), Habits.Text, value ?? "");
            open[^1].HasAttributes = true;
            open[^1].IsNil |= name is { Uri: InstanceNamespace, LocalName: "nil" } && value?.Trim() is "true" or "1";
            return;
        }
        else if (name?.Kind == NodeKind.Element)
        {
            var (place, parent) = (Child(name), open[^1]);
            Note(place, place.LastParent == parent.Number ? Habits.Repeats : Habits.None);
            (place.LastParent, parent.HasElements) = (parent.Number, true);
            open.Add(new(id, place, ++elements));
        }
        else if (name is not null)
            return;
        AddText(value);
    }

    private void AddText(string? text)
    {
        if (string.IsNullOrEmpty(text))
            return;
        var element = open[^1];
        element.HasInk = element.HasInk || text.AsSpan().ContainsAnyExcept(" \t\r\n");
        if (!element.HasElements && element.Text.Length <= SchemaForms.LongestDecimal)
            element.Text += text;
    }

    private void CloseUpTo(long? parent)
    {
        for (; open is [.., var element] && element.Id != parent; open.RemoveAt(open.Count - 1))
        {
            var place = element.Place;
            if (element.HasElements)
            {
                place.MixedLead += element.HasInk ? 1 : -1;
                Note(place, element.HasInk ? Habits.Elements | Habits.Mixed : Habits.Elements);
            }
            else if (element.IsNil && element.Text.Length > 0)
                Note(place, element.HasInk ? Habits.Text : Habits.Blank, ValueForms.All);
            else if (element.Text.Length > 0)
                NoteValue(place, element.HasInk ? Habits.Text : Habits.Blank, element.Text);

            if (element is { HasElements: false, HasAttributes: false, HasInk: false } && !place.IsBare && place.Index > 0)
                (place.IsBare, Newcomer) = (true, Newcomer ?? document);
        }
    }

    private void NoteValue(Place place, Habits habits, string text)
    {
        var fits = place is { Misfits: ValueForms.All, HasWords: true } ? ValueForms.None : Readback.Of(text);
        Note(place, habits, ValueForms.All & ~fits);
        if (place.HasWords)
            return;
        var isNumber = fits.HasFlag(ValueForms.Decimal) || Readback.LooksLikeNumber(text);
        place.HasNumbers |= isNumber;
        place.HasWords = !isNumber && !string.IsNullOrWhiteSpace(text);
        place.OddNumber ??= fits.HasFlag(ValueForms.Decimal) ? null : text;
    }

    private Place Child(StoredName name)
    {
        var (parent, isAttribute) = (open[^1].Place, name.Kind == NodeKind.Attribute);
        if (parent.ByStoredName.TryGetValue(name.Id, out var known))
            return known;
        // One element can have two attributes of a local name, so those in a namespace keep a place of their own.
        var (uri, prefix) = ignoresNamespaces && !isAttribute ? ("", "") : (name.Uri, name.Prefix);
        if (!parent.Children.TryGetValue((isAttribute, uri, name.LocalName), out var child))
            (child, Newcomer) = (Add(new(parent.Index, isAttribute, uri, name.LocalName, prefix)), Newcomer ?? document);
        return parent.ByStoredName[name.Id] = child;
    }

    private Place Add(ShapeNode node)
    {
        Place place = new(node, places.Count);
        places.Add(place);
        if (node.Parent >= 0)
            places[node.Parent].Children[(node.IsAttribute, node.Uri, node.LocalName)] = place;
        return place;
    }

    private void Note(Place place, Habits habits, ValueForms misfits = ValueForms.None)
    {
        if ((habits & ~place.Habits) != 0 || (misfits & ~place.Misfits) != 0)
            (place.Habits, place.Misfits, Newcomer) = (place.Habits | habits, place.Misfits | misfits, Newcomer ?? document);
    }

    private sealed class Place(ShapeNode node, int index)
    {
        public ShapeNode Node => node;

        public int Index => index;

        public Habits Habits { get; set; } = node.Habits;

        public ValueForms Misfits { get; set; } = node.Misfits;

        public bool IsBare { get; set; } = node.IsBare;

        public bool HasWords { get; set; }

        /// <summary>Those of a known shape count, if they still had a type of number.</summary>
        public bool HasNumbers { get; set; } = node.Habits.HasFlag(Habits.Text) && !node.Misfits.HasFlag(ValueForms.Decimal);

        public string? OddNumber { get; set; }

        public Dictionary<(bool IsAttribute, string Uri, string LocalName), Place> Children { get; } = [];

        public Dictionary<int, Place> ByStoredName { get; } = [];

        public long LastParent { get; set; }

        /// <summary>Of its elements that have child elements, how many more are mixed than are not.</summary>
        public long MixedLead { get; set; }

        public bool IsProse => MixedLead > 0 && index > 0 && !node.Habits.HasFlag(Habits.Elements);
    }

    private sealed record Element(long Id, Place Place, long Number)
    {
        public string Text { get; set; } = "";

        public bool HasInk { get; set; }

        public bool HasElements { get; set; }

        public bool HasAttributes { get; set; }

        public bool IsNil { get; set; }
    }
}
