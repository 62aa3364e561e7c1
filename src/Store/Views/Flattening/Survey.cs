using XPathSql.Querying;
using XPathSql.Schemas.Reading;
using XPathSql.Translator;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Statements;

namespace XPathSql.Views;

/// <summary>Reads records once, and adds their structure to a shape. Memory holds only the shape and the open elements.</summary>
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
                Features = place.Features | (place.IsProse ? ObservedFeatures.Prose : 0),
                ExcludedTypes = place.ExcludedTypes,
                IsBare = place.IsBare,
                HasNonNumbers = place.HasNonNumbers,
                InexactValue = place.HasNumbers ? place.InexactValue : null,
            }
        );

    /// <summary>The first document that added anything to the shape; null if none did.</summary>
    public string? ExtendedBy { get; private set; }

    public async Task ReadAsync(QueryEngine engine, QueryRequest records, CancellationToken cancellationToken)
    {
        ignoresNamespaces = records.Options.IgnoreNamespaces;
        var query = await engine
            .StartAsync(records with { Kind = StatementKind.Content, NeedsNodes = true }, cancellationToken)
            .ConfigureAwait(false);
        await using var closing = query.ConfigureAwait(false);
        var catalog = query.Prepared.Catalog;
        var reader = engine.Storage.CreateReader(node =>
        {
            if (open.Count > 0)
                CloseUpTo(node.Parent);
            Enter(node.Id, node.Path is { } path ? catalog.NameOfPath(path) : null, node.Value);
        });
        while (await query.ReadAsync().ConfigureAwait(false))
        {
            var next = query.Row.TextOrNull(NodeReader.DocumentColumn);
            if (next is not null)
            {
                EndRecord(reader);
                document = next;
            }
            reader.Read(query.Row, catalog, isTop: next is not null);
        }
        EndRecord(reader);
    }

    private void EndRecord(NodeReader reader)
    {
        reader.End();
        CloseUpTo(null);
    }

    private void Enter(long id, StoredName? name, string? value)
    {
        if (open.Count == 0)
        {
            var (uri, localName) = (ignoresNamespaces ? "" : name?.Uri ?? "", name?.LocalName ?? "");
            var record = places.Count > 0 ? places[0] : Add(new(-1, false, uri, localName, name?.Prefix ?? ""));
            Note(record, record.Node.Name() == (uri, localName) ? ObservedFeatures.None : ObservedFeatures.ManyNames);
            open.Add(new(id, record, ++elements));
        }
        else if (name?.Kind == NodeKind.Attribute)
        {
            // An empty attribute counts as text, since any other type would read it back as missing.
            NoteValue(Child(name), ObservedFeatures.Text, value ?? "");
            open[^1].HasAttributes = true;
            open[^1].IsNil |= name is { Uri: InstanceNamespace, LocalName: "nil" } && value?.Trim() is "true" or "1";
            return;
        }
        else if (name?.Kind == NodeKind.Element)
        {
            var (place, parent) = (Child(name), open[^1]);
            Note(place, place.LastParent == parent.Number ? ObservedFeatures.Repeats : ObservedFeatures.None);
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
        element.HasNonSpace = element.HasNonSpace || text.AsSpan().ContainsAnyExcept(" \t\r\n");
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
                place.MixedMajority += element.HasNonSpace ? 1 : -1;
                Note(place, element.HasNonSpace ? ObservedFeatures.Elements | ObservedFeatures.Mixed : ObservedFeatures.Elements);
            }
            else if (element.IsNil && element.Text.Length > 0)
                Note(place, element.HasNonSpace ? ObservedFeatures.Text : ObservedFeatures.Blank, ColumnTypes.All);
            else if (element.Text.Length > 0)
                NoteValue(place, element.HasNonSpace ? ObservedFeatures.Text : ObservedFeatures.Blank, element.Text);

            if (element is { HasElements: false, HasAttributes: false, HasNonSpace: false } && !place.IsBare && place.Index > 0)
                (place.IsBare, ExtendedBy) = (true, ExtendedBy ?? document);
        }
    }

    private void NoteValue(Place place, ObservedFeatures features, string text)
    {
        var fits = place is { ExcludedTypes: ColumnTypes.All, HasNonNumbers: true } ? ColumnTypes.None : RoundTrip.Of(text);
        Note(place, features, ColumnTypes.All & ~fits);
        if (place.HasNonNumbers)
            return;
        var isNumber = fits.HasFlag(ColumnTypes.Decimal) || RoundTrip.LooksLikeNumber(text);
        place.HasNumbers |= isNumber;
        place.HasNonNumbers = !isNumber && !string.IsNullOrWhiteSpace(text);
        place.InexactValue ??= fits.HasFlag(ColumnTypes.Decimal) ? null : text;
    }

    private Place Child(StoredName name)
    {
        var (parent, isAttribute) = (open[^1].Place, name.Kind == NodeKind.Attribute);
        if (parent.ByStoredName.TryGetValue(name.Id, out var known))
            return known;
        // One element can have two attributes of a local name, so those in a namespace keep a place of their own.
        var (uri, prefix) = ignoresNamespaces && !isAttribute ? ("", "") : (name.Uri, name.Prefix);
        if (!parent.Children.TryGetValue((isAttribute, uri, name.LocalName), out var child))
            (child, ExtendedBy) = (Add(new(parent.Index, isAttribute, uri, name.LocalName, prefix)), ExtendedBy ?? document);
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

    private void Note(Place place, ObservedFeatures features, ColumnTypes excluded = ColumnTypes.None)
    {
        if ((features & ~place.Features) != 0 || (excluded & ~place.ExcludedTypes) != 0)
            ExtendedBy ??= document;
        place.Features |= features;
        place.ExcludedTypes |= excluded;
    }

    private sealed class Place(ShapeNode node, int index)
    {
        public ShapeNode Node => node;

        public int Index => index;

        public ObservedFeatures Features { get; set; } = node.Features;

        public ColumnTypes ExcludedTypes { get; set; } = node.ExcludedTypes;

        public bool IsBare { get; set; } = node.IsBare;

        public bool HasNonNumbers { get; set; }

        /// <summary>Starts as true for a node of a known shape whose values all fit a numeric type.</summary>
        public bool HasNumbers { get; set; } =
            node.Features.HasFlag(ObservedFeatures.Text) && !node.ExcludedTypes.HasFlag(ColumnTypes.Decimal);

        public string? InexactValue { get; set; }

        public Dictionary<(bool IsAttribute, string Uri, string LocalName), Place> Children { get; } = [];

        public Dictionary<int, Place> ByStoredName { get; } = [];

        public long LastParent { get; set; }

        /// <summary>Among the elements here that have child elements: the mixed ones minus the others.</summary>
        public long MixedMajority { get; set; }

        public bool IsProse => MixedMajority > 0 && index > 0 && !node.Features.HasFlag(ObservedFeatures.Elements);
    }

    private sealed record Element(long Id, Place Place, long Number)
    {
        public string Text { get; set; } = "";

        public bool HasNonSpace { get; set; }

        public bool HasElements { get; set; }

        public bool HasAttributes { get; set; }

        public bool IsNil { get; set; }
    }
}
