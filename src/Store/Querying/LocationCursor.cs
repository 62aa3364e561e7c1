using System.Text;
using XPathSql.Translator;
using XPathSql.Translator.Paths;

namespace XPathSql.Querying;

/// <summary>
/// Writes an XPath for each selected node (a hit). The rows include the siblings of its ancestors, which are counted to get the
/// positions. A name in a namespace is matched with <c>name()</c>, so that the path needs no bound prefix.
/// </summary>
internal sealed class LocationCursor(RunningQuery query) : ResultCursor(query)
{
    private const int DocumentColumn = 0;
    private const int DocColumn = 1;
    private const int IdColumn = 2;
    private const int ParentColumn = 3;
    private const int PathColumn = 4;
    private const int RankColumn = 5;
    private const int HitColumn = 6;

    private readonly List<Level> levels = [];
    private readonly StringBuilder path = new();
    private long? document;

    public override async ValueTask<bool> MoveNextAsync()
    {
        while (await Query.ReadAsync().ConfigureAwait(false))
        {
            var row = Query.Row;
            if (document != row.Long(DocColumn))
            {
                (document, Document) = (row.Long(DocColumn), row.GetString(DocumentColumn));
                levels.Clear();
                levels.Add(new(null, 0));
                path.Clear();
            }

            var name = NameAt(PathColumn, RankColumn);
            if (row.Int(HitColumn) == 0)
            {
                Enter(row.Long(IdColumn), row.Long(ParentColumn), name);
                continue;
            }

            // A hit's row follows the row that counted it as a sibling, or the row of its element.
            Id = row.Long(IdColumn);
            SetName(name);
            Location = name?.Kind switch
            {
                NodeKind.Document => "/",
                NodeKind.Attribute => $"{path}/@{Test(name)}",
                NodeKind.Namespace => $"{path}/namespace::{(name.LocalName.Length == 0 ? "*[name()='']" : name.LocalName)}",
                _ => path.ToString(),
            };
            return true;
        }

        return false;
    }

    private static string Test(StoredName? name) =>
        name?.Kind switch
        {
            null => "text()",
            NodeKind.Comment => "comment()",
            NodeKind.ProcessingInstruction => $"processing-instruction('{name.LocalName}')",
            _ => name.Uri.Length == 0 ? name.LocalName : $"*[name()='{name.Qualified}']",
        };

    private void Enter(long id, long parent, StoredName? name)
    {
        while (levels[^1].Id is { } top && top != parent)
            levels.RemoveAt(levels.Count - 1);
        var seen = levels[^1].Seen ??= [];
        var test = Test(name);
        var position = seen[test] = seen.GetValueOrDefault(test) + 1;

        // name() matches an element in no namespace too.
        if (name is { Kind: NodeKind.Element, Uri: "" } && Query.Prepared.Catalog.HasDeclarations)
            seen[$"*[name()='{test}']"] = seen.GetValueOrDefault($"*[name()='{test}']") + 1;
        path.Length = levels[^1].PathLength;
        path.Append('/').Append(test).Append('[').Append(position).Append(']');
        levels.Add(new(id, path.Length));
    }

    private sealed record Level(long? Id, int PathLength)
    {
        public Dictionary<string, long>? Seen { get; set; }
    }
}
