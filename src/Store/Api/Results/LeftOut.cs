namespace XPathSql;

/// <summary>Values below some nodes that their inferred columns do not show.</summary>
public sealed class LeftOut
{
    internal LeftOut(string path, bool isRepeat) => (Path, IsRepeat) = (path, isRepeat);

    /// <summary>Where they are, from a row's node, as in <c>address/city</c>.</summary>
    public string Path { get; }

    /// <summary>True where a column has the first such value but not the others; false where no column has any.</summary>
    public bool IsRepeat { get; }
}
