namespace XPathSql;

/// <summary>How documents are loaded. Callbacks come one at a time, from any thread, and must not use the store.</summary>
public sealed record LoadOptions
{
    /// <summary>
    /// The name under which a single file is stored. The default is its path as given, with forward slashes. If the file is
    /// split, the names of its parts begin with this.
    /// </summary>
    public string? Name { get; init; }

    /// <summary>What to do when a document's name is already stored.</summary>
    public ExistingDocument IfExists { get; init; }

    /// <summary>Globs that select the files in folders and archives. None means <c>*.xml</c>.</summary>
    public IReadOnlyList<string> Include { get; init; } = [];

    /// <summary>Drops whitespace-only text outside <c>xml:space="preserve"</c>.</summary>
    public bool StripWhitespace { get; init; }

    /// <summary>A file to use as the external DTD, in place of any that a document names.</summary>
    public string? DtdPath { get; init; }

    /// <summary>The encoding of documents that have no byte-order mark, whatever they declare.</summary>
    public string? EncodingName { get; init; }

    /// <summary>
    /// Reads external general entities from any local file that this process can read, so set it only for documents that you
    /// trust. The network is never used.
    /// </summary>
    public bool AllowExternalEntities { get; init; }

    /// <summary>
    /// Repairs faults that are common in exports, such as a bare <c>&amp;</c>, a control character or a missing end.
    /// <see cref="OnWarning"/> is told of each kind of repair. Well-formed documents are not affected.
    /// </summary>
    public bool Recover { get; init; }

    /// <summary>Each file holds documents end to end, which are named <c>FILE#1</c>, <c>FILE#2</c> and so on.</summary>
    public bool Concatenated { get; init; }

    /// <summary>
    /// Splits each file: every outermost element with this local name becomes a document, named <c>FILE#N</c>. It keeps the
    /// namespaces that are in scope there. <see cref="OnWarning"/> is told of content outside those elements.
    /// </summary>
    public string? SplitAt { get; init; }

    /// <summary>The sizes past which a document is refused.</summary>
    public LoadLimits Limits { get; init; } = new();

    /// <summary>
    /// The number of PostgreSQL connections that load at once. SQLite uses one, and so does a load inside the caller's
    /// transaction or under a row-level policy.
    /// </summary>
    public int Jobs { get; init; } = 1;

    /// <summary>
    /// The most documents that one transaction stores. On SQLite a load with this bound also pauses about once a second, so that
    /// other writers get their turn. By default a <see cref="SharedXmlStore"/> on SQLite commits every 1,000 documents or 500 kB,
    /// and other loads have no bound. <see cref="int.MaxValue"/> removes the bound, which is fastest. Inside your own transaction
    /// nothing is committed.
    /// </summary>
    public int? DocumentsPerTransaction { get; init; }

    /// <summary>Receives the load's progress several times a second.</summary>
    public IProgress<LoadProgress>? Progress { get; init; }

    /// <summary>Receives what became of each document, once that is final.</summary>
    public Action<LoadOutcome>? OnOutcome { get; init; }

    /// <summary>Receives problems that did not stop a document from loading, such as a missing DTD.</summary>
    public Action<LoadWarning>? OnWarning { get; init; }

    /// <summary>A load that has dropped the indexes first rebuilds them, and commits, after this many documents.</summary>
    internal int FirstBulkDocuments { get; init; } = 500_000;

    internal bool Splits => Concatenated || SplitAt is not null;
}
