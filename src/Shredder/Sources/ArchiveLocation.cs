namespace XPathSql.Shredder.Sources;

/// <summary>The files of an archive, for a document in it that looks for its DTD.</summary>
internal interface IArchive
{
    /// <summary>Null when there is no such file.</summary>
    long? LengthOf(string name);

    Stream Open(string name);
}

/// <summary>A path in an archive. Nothing resolved from it leaves the archive.</summary>
internal sealed record ArchiveLocation(IArchive Archive, string FullName) : FileLocation(FullName)
{
    public override FileLocation Parent => this with { FullName = FullName[..Math.Max(FullName.LastIndexOf('/'), 0)] };

    public override bool IsConfined => true;

    public override FileLocation Resolve(string path)
    {
        var steps = new List<string>();
        foreach (var step in $"{FullName}/{path}".Split('/'))
        {
            if (step == ".." && steps.Count > 0)
                steps.RemoveAt(steps.Count - 1);
            else if (step is not ("" or "."))
                steps.Add(step);
        }

        return this with
        {
            FullName = string.Join('/', steps),
        };
    }

    public override FileStamp? Stamp() => Archive.LengthOf(FullName) is { } length ? new(length, default) : null;

    public override Stream Open() => Archive.Open(FullName);
}
