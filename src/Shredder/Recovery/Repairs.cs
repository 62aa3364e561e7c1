namespace XPathSql.Shredder.Recovery;

/// <summary>One kind of repair.</summary>
/// <param name="Done">The warning that a load gives after making the repair.</param>
/// <param name="Offer">What a refusal says that recovery would do. Null if no refusal offers this repair.</param>
internal sealed record Repair(string Done, string? Offer = null)
{
    public static readonly Repair SurrogateReferences = new(
        "A character that was written as two surrogate references was joined.",
        "join a pair of them, and put U+FFFD for one alone"
    );
    public static readonly Repair ControlReference = new(
        "A reference to a control character became its picture, such as ␇.",
        "put a control's picture, such as ␇, in its place"
    );
    public static readonly Repair RawControl = new("A control character became its picture, such as ␇.");
    public static readonly Repair Padding = new("Control characters after the root element were dropped.");
    public static readonly Repair NoCharacter = new(
        "Bytes or a reference that stand for no character became U+FFFD.",
        "put U+FFFD in this place"
    );
    public static readonly Repair BrokenDeclaration = new(
        "A malformed declaration in the DOCTYPE was skipped.",
        "skip the malformed declarations"
    );
    public static readonly Repair LateDeclaration = new("What came before the XML declaration was allowed.", "allow it");
    public static readonly Repair BareAmpersand = new(
        "A '&' that begins no known reference was kept as text.",
        "keep it as text"
    );
    public static readonly Repair HtmlEntity = new(
        "An undeclared HTML entity became its character.",
        "read HTML's entities, and keep any other as text"
    );
    public static readonly Repair UndeclaredPrefix = new(
        $"An undeclared prefix was bound to {RepairedNamespaces.UriPrefix}PREFIX.",
        "bind it to a namespace of its own"
    );
    public static readonly Repair Cut = new(
        "The document was cut short; an unfinished tag was dropped, and its open elements were closed.",
        "keep what is there, and close the open elements"
    );

    public string Advice => $"{ApiName.Of("LoadOptions.Recover")} would {Offer}.";
}

/// <summary>How often one document needed a repair, and where first.</summary>
internal sealed record RepairCount(Repair Kind, long Count, TextPosition First);

/// <summary>The repairs that one document has had.</summary>
internal sealed class RepairLog
{
    private readonly Dictionary<Repair, RepairCount> made = new(ReferenceEqualityComparer.Instance);

    public IEnumerable<RepairCount> Made => made.Values.OrderBy(each => (each.First.Line, each.First.Column));

    /// <summary>Records a repair. Its position is <paramref name="start"/>, advanced past <paramref name="before"/>.</summary>
    public void Note(Repair kind, TextPosition start, ReadOnlySpan<char> before = default) =>
        made[kind] = made.TryGetValue(kind, out var known)
            ? new(kind, known.Count + 1, known.First)
            : new(kind, 1, start.After(before));
}
