using System.Globalization;
using XPathSql.Schemas;
using XPathSql.Schemas.Reading;
using XPathSql.Storage;
using XPathSql.Translator;

namespace XPathSql.Writing;

/// <summary>
/// Replaces split files whose records are in tables that users have built on. A record moves to another part when an earlier
/// record is added or removed. So that its row can follow it, the file is replaced as a whole, in one transaction. All its parts
/// are stored or none, and old parts beyond its new end are removed.
/// </summary>
internal sealed class SplitReplacement
{
    private readonly Dictionary<string, (long FirstId, long Parts)> files = [];
    private DocumentException? failure;

    /// <summary>For each part, new or left over, the id of its file's first part.</summary>
    public Dictionary<long, long> FileOf { get; } = [];

    /// <summary>Takes the documents of a group, once each has its outcome.</summary>
    public void Note(IEnumerable<PendingDocument> group)
    {
        foreach (var document in group)
        {
            failure ??= document.Outcome?.Error;
            var mark = document.Name.LastIndexOf('#');
            if (mark < 0 || !long.TryParse(document.Name[(mark + 1)..], CultureInfo.InvariantCulture, out var part))
                continue;
            var file = document.Name[..mark];
            files[file] = (files.TryGetValue(file, out var known) ? known.FirstId : document.Id, part);
            FileOf[document.Id] = files[file].FirstId;
        }
    }

    /// <summary>The stored parts past the new end of their file, with a warning for each such file.</summary>
    /// <exception cref="StoreException">
    /// A part has failed or may be missing, so that its record would seem to have gone.
    /// </exception>
    public async Task<(List<StoredDocument> Parts, List<LoadWarning> Warnings)> LeftOverAsync(
        DocumentWriter documents,
        bool recovers
    )
    {
        if (failure is not null)
            throw new StoreException(
                "nothing is stored, since a split file must replace another as a whole under the tables that you have built on, "
                    + $"and a part has failed: {failure.Message}",
                failure
            )
            {
                Code = ErrorCode.Conflict,
            };

        var (parts, warnings) = (new List<StoredDocument>(), new List<LoadWarning>());
        foreach (var (file, (firstId, last)) in files)
        {
            var before = parts.Count;
            for (var next = last + 1; ; next += SqlList.Longest)
            {
                var names = Enumerable
                    .Range(0, SqlList.Longest)
                    .Select(offset => FormattableString.Invariant($"{file}#{next + offset}"));
                var found = await documents.FindAndLockAsync(names).ConfigureAwait(false);
                if (found.Count == 0)
                    break;
                parts.AddRange(found.Values);
            }
            if (recovers && parts.Count > before)
                throw new StoreException(
                    $"nothing is stored, since {file} has fewer parts than before and may have been cut short; if it is whole, "
                        + $"load it without {ApiName.Of("LoadOptions.Recover")}, or first remove its parts after #{last}"
                )
                {
                    Code = ErrorCode.Conflict,
                };
            foreach (var part in parts.Skip(before))
                FileOf[part.Id] = firstId;
            if (parts.Count > before)
                warnings.Add(
                    new() { Document = file, Message = $"It has become shorter, so its old parts after #{last} are removed." }
                );
        }
        return (parts, warnings);
    }
}
