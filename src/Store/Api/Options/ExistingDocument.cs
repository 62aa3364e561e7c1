namespace XPathSql;

/// <summary>What a load does when the store already has a document of the same name.</summary>
public enum ExistingDocument
{
    /// <summary>Keeps the stored document and reports an error.</summary>
    Fail,

    /// <summary>Replaces the stored document if the new one loads. The new one takes the last place in load order.</summary>
    Replace,

    /// <summary>Keeps the stored document without reading the new one.</summary>
    Skip,
}
