using System.Text.RegularExpressions;

namespace XPathSql.Cli.Output;

/// <summary>The library's messages name its own options and methods. The tool's name the flags and commands for them.</summary>
internal static class FlagNames
{
    private static readonly (string Pattern, string Flag)[] All =
    [
        ("Set LoadOptions.IfExists to Replace or Skip, or give another name", "Use --replace, --skip-existing or another --name"),
        ("LoadOptions.EncodingName( =)?", "--encoding"),
        ("LoadOptions.Include", "--include"),
        ("LoadOptions.Recover", "--recover"),
        ("LoadOptions.Concatenated", "--concatenated"),
        ("LoadLimits.MaxNames", "--max-names"),
        ("QueryOptions.IgnoreNamespaces", "--ignore-namespaces"),
        ("LoadOptions.DtdPath", "--dtd"),
        ("LoadOptions.AllowExternalEntities", "--allow-external-entities"),
        ("LoadLimits.MaxAttributes", "--max-attributes"),
        ("TranslationOptions.StoreFormat =", "--store-format"),
        ("LoadLimits.MaxDepth", "--max-depth"),
        ("LoadLimits.MaxAttributes", "--max-attributes"),
        ("LoadLimits.MaxTextLength", "--max-text"),
        ("LoadLimits.MaxEntityExpansion", "--max-expansion"),
        ("LoadLimits.MaxCompressionRatio", "--max-compression-ratio"),
        ("LoadLimits.MaxPairsPerNode", "--max-pairs"),
        (@"QueryOptions.Namespaces\[(.+?)\]", "--ns $1=URI"),
        ("QueryOptions.DefaultNamespace =", "--default-ns"),
        ("QueryOptions.DocumentPattern", "--doc"),
        ("QueryOptions.Strict", "--strict"),
        ("QueryOptions.MaxExpressionLength", "--max-expression-length"),
        ("QueryOptions.MaxExpressionDepth", "--max-expression-depth"),
        (@"bind it with variables\[(.+?)\]", "bind it with --var $1=TEXT or --num $1=NUMBER"),
        ("XmlStore.UpgradeAsync on the store (.+)", "'xpathsql upgrade --store $1'"),
        ("XmlStore.UpgradeAsync", "'xpathsql upgrade'"),
        ("XmlStore.FlattenAsync for", "xpathsql flatten"),
    ];

    public static string In(string message) =>
        ((string[])["Options.", "Limits.", "XmlStore.", "variables["]).Any(message.Contains)
            ? All.Aggregate(message, (text, each) => Regex.Replace(text, each.Pattern, each.Flag))
            : message;
}
