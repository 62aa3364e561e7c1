namespace XPathSql.Cli.Output;

/// <summary>The flag or command that library messages should name in place of each option or method. See ApiName.</summary>
internal static class FlagNames
{
    public static void Install() =>
        AppContext.SetData(
            "XPathSql.ApiNames",
            new Dictionary<string, string>
            {
                ["Set LoadOptions.IfExists to Replace or Skip, or give another name"] =
                    "Use --replace, --skip-existing or another --name",
                ["LoadOptions.EncodingName"] = "--encoding",
                ["LoadOptions.EncodingName = {0}"] = "--encoding {0}",
                ["LoadOptions.Include"] = "--include",
                ["LoadOptions.Recover"] = "--recover",
                ["LoadOptions.Concatenated"] = "--concatenated",
                ["LoadLimits.MaxNames"] = "--max-names",
                ["QueryOptions.IgnoreNamespaces"] = "--ignore-namespaces",
                ["LoadOptions.DtdPath"] = "--dtd",
                ["LoadOptions.AllowExternalEntities"] = "--allow-external-entities",
                ["LoadLimits.MaxDepth"] = "--max-depth",
                ["LoadLimits.MaxAttributes"] = "--max-attributes",
                ["LoadLimits.MaxTextLength"] = "--max-text",
                ["LoadLimits.MaxEntityExpansion"] = "--max-expansion",
                ["LoadLimits.MaxCompressionRatio"] = "--max-compression-ratio",
                ["LoadLimits.MaxPairsPerNode"] = "--max-pairs",
                ["QueryOptions.DocumentPattern"] = "--doc",
                ["QueryOptions.Strict"] = "--strict",
                ["QueryOptions.MaxExpressionLength"] = "--max-expression-length",
                ["QueryOptions.MaxExpressionDepth"] = "--max-expression-depth",
                ["QueryOptions.Namespaces[{0}]"] = "--ns {0}=URI",
                ["QueryOptions.DefaultNamespace = {0}"] = "--default-ns {0}",
                ["TranslationOptions.StoreFormat = {0}"] = "--store-format {0}",
                ["variables[{0}]"] = "--var {0}=TEXT or --num {0}=NUMBER",
                ["XmlStore.UpgradeAsync"] = "'xpathsql upgrade'",
                ["XmlStore.UpgradeAsync on the store {0}"] = "'xpathsql upgrade --store {0}'",
                ["XmlStore.FlattenAsync for {0}"] = "xpathsql flatten {0}",
            }
        );
}
