namespace XPathSql.Shredder;

/// <summary>A qualified name. An absent namespace or prefix is the empty string.</summary>
internal readonly record struct NodeName(string Uri, string LocalName, string Prefix);
