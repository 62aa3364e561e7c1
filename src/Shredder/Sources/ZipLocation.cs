namespace XPathSql.Shredder.Sources;

/// <summary>A path in an archive. Nothing resolved from it leaves the archive.</summary>
internal sealed record ZipLocation(ZipSource Archive, string FullName) : FileLocation(FullName)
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

    public override FileStamp? Stamp() =>
        Archive.Entries.TryGetValue(FullName, out var entry) ? new(entry.Length, default) : null;

    public override Stream Open() => Archive.Open(FullName);
}
