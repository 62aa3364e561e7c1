using System.CommandLine;

namespace XPathSql.Cli.Arguments;

internal static class InputFlags
{
    private static readonly Option Include = Flags.Repeated(
        "--include",
        "GLOB",
        "Files to take from folders and archives. Default: *.xml."
    );
    private static readonly Option Recover = Flags.Switch(
        "--recover",
        "Repair the usual faults of exports, and report each kind."
    );
    private static readonly Option Concatenated = Flags.Switch("--concatenated", "Each file holds documents end to end.");
    private static readonly Option SplitAt = Flags.Single(
        "--split-at",
        "NAME",
        "Make each outermost element of this local name a document."
    );
    private static readonly Option Names = Flags.Single("--max-names", "N", "Limit on a document's distinct names and paths.");
    private static readonly Option Strip = Flags.Switch(
        "--strip-whitespace",
        "Drop whitespace-only text outside xml:space=\"preserve\"."
    );
    private static readonly Option Dtd = Flags.Single("--dtd", "FILE", "Use this as the external DTD.");
    private static readonly Option Encoding = Flags.Single(
        "--encoding",
        "NAME",
        "The encoding of files with no byte-order mark."
    );
    private static readonly Option External = Flags.Switch("--allow-external-entities", "Let entities read local files.");
    private static readonly Option Depth = Flags.Single("--max-depth", "N", "Limit on nested elements.");
    private static readonly Option Attributes = Flags.Single("--max-attributes", "N", "Limit on the attributes of one element.");
    private static readonly Option Text = Flags.Single("--max-text", "N", "Limit on the characters in one node.");
    private static readonly Option Expansion = Flags.Single("--max-expansion", "N", "Limit on the characters that entities add.");
    private static readonly Option Ratio = Flags.Single(
        "--max-compression-ratio",
        "N",
        "Limit on unpacked size over packed size."
    );
    private static readonly Option Pairs = Flags.Single("--max-pairs", "N", "Limit on a schema's ancestor pairs for each node.");

    public static Option[] All =>
        [
            Include,
            Recover,
            Concatenated,
            SplitAt,
            Strip,
            Dtd,
            Encoding,
            External,
            Depth,
            Attributes,
            Text,
            Expansion,
            Ratio,
            Pairs,
            Names,
        ];

    /// <summary>The flags of a command that can also query files, which it loads into a temporary store.</summary>
    public static Option[] ForTemporaryStore => [StoreFlags.Schema, StoreFlags.ProxyLevel, .. All];

    public static LoadOptions Read(ParseResult parsed)
    {
        parsed.RefuseTogether(Concatenated, SplitAt);
        var defaults = new LoadLimits();
        return new()
        {
            Include = parsed.Texts(Include),
            Recover = parsed.Has(Recover),
            Concatenated = parsed.Has(Concatenated),
            SplitAt = parsed.Text(SplitAt),
            StripWhitespace = parsed.Has(Strip),
            DtdPath = parsed.Text(Dtd),
            EncodingName = parsed.Text(Encoding),
            AllowExternalEntities = parsed.Has(External),
            Limits = new()
            {
                MaxDepth = parsed.Int(Depth) ?? defaults.MaxDepth,
                MaxAttributes = parsed.Int(Attributes) ?? defaults.MaxAttributes,
                MaxTextLength = parsed.Long(Text) ?? defaults.MaxTextLength,
                MaxEntityExpansion = parsed.Long(Expansion, min: 0) ?? defaults.MaxEntityExpansion,
                MaxCompressionRatio = parsed.Int(Ratio) ?? defaults.MaxCompressionRatio,
                MaxPairsPerNode = parsed.Int(Pairs) ?? defaults.MaxPairsPerNode,
                MaxNames = parsed.Int(Names) ?? defaults.MaxNames,
            },
        };
    }

    /// <summary>Stored documents are not read again, so these options would silently do nothing.</summary>
    public static void RefuseAll(ParseResult parsed)
    {
        if (Array.Find(All, parsed.Has) is { } option)
            throw CommandException.Usage($"{option.Name} applies only while reading files; give a PATH, or use it with 'load'");
    }
}
