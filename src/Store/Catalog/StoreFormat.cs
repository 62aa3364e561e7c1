using XPathSql.Translator;

namespace XPathSql.Catalog;

/// <summary>The versions of the stored format.</summary>
internal static class StoreFormat
{
    public const int Newest = 3;

    /// <summary>The end of an error message, which says how to upgrade to a format.</summary>
    public static string HowToGet(int format, string store) =>
        $"this needs a store of format {format}, so run "
        + (store == "xml" ? ApiName.Of("XmlStore.UpgradeAsync") : ApiName.Of("XmlStore.UpgradeAsync on the store {0}", store));
}
