using XPathSql.Schemas.Editing;
using XPathSql.Schemas.Reading;
using XPathSql.Schemas.Rows;
using XPathSql.Translator.Backend;

namespace XPathSql.Schemas.Dewey;

/// <summary>Rows whose labels and ids survive the insertion and deletion of other nodes.</summary>
internal sealed class DeweyStorage : NodeStorage
{
    public DeweyStorage(Schema schema, Dialect dialect)
        : base(schema, dialect)
    {
        const int Levels = DeweyLabels.Longest;
        (Id, Order) = ("id", "label");
        Invariants =
        [
            new(
                $"the height table lacks some of 0 to {Levels - 1}",
                $"SELECT {Levels} - count(*) FROM {{height}} WHERE h BETWEEN 0 AND {Levels - 1}"
            ),
        ];
    }

    public override NodeEditor CreateEditor(EditScope scope) => new Editor(scope);

    public override TreeReplay CreateReplay(IStoreSql sql, IStoredNames names) => new Replay(this, sql, names);

    private sealed class Editor(EditScope scope) : NodeEditor(scope)
    {
        public override bool EditsInPlace => true;

        public override Task EditAsync(Change change, DocumentTargets document, StoredDocument entry) =>
            new DeweyEdit(this, change, document, entry).RunAsync();
    }

    /// <summary>Labels and ids depend on a document's history, so a check verifies them instead of recomputing them.</summary>
    private sealed class Replay(NodeStorage storage, IStoreSql sql, IStoredNames names) : TreeReplay(storage, sql, names)
    {
        private const int LabelColumn = NodeReader.Width + 1;

        private ILookup<long, ClueRow>? clues;

        public override async Task RunAsync(IEnumerable<long> documents, Action read)
        {
            clues = (await Clues.ReadAsync(Sql, documents).ConfigureAwait(false)).ToLookup(row => row.Document);
            await base.RunAsync(documents, read).ConfigureAwait(false);
        }

        public override EncodedDocument Reencode(StoredDocument document, EncodingContext context)
        {
            int LocalName(int stored) =>
                stored <= 0 ? stored
                : Names.Name(stored) is var (kind, name) ? context.Catalog.Name(kind, name)
                : throw new DamageException($"its rows in the {Clues.Table.Name} table have a name that is not stored");

            DeweyEncoder encoder = new(
                context,
                Clues.Of(clues?[document.Id] ?? [], LocalName, areWritten: false),
                () => Row.GetBytes(LabelColumn)
            );
            var encoded = encoder.Run(sink => Send(document.Id, sink, keepsIds: true));

            // A deletion lowers neither the last id nor the height.
            return encoded with
            {
                Last = Math.Max(encoded.Last, document.Last),
                Height = Math.Max(encoded.Height, document.Height),
            };
        }
    }
}
