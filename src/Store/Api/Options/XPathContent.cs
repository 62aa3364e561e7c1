namespace XPathSql;

/// <summary>What to fetch of the nodes that an expression selects.</summary>
public enum XPathContent
{
    /// <summary>Each node's name, markup and string-value.</summary>
    Markup,

    /// <summary>Each node's name, and an XPath that selects it again.</summary>
    Location,

    /// <summary>Only a count. The one result is the number of results in all the documents.</summary>
    Count,

    /// <summary>Each node's name and string-value. That is faster than with its markup.</summary>
    Text,
}
