using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Storage;

namespace XPathSql.Indexes;

internal sealed class SequenceIndexDefinition : OptionalIndex
{
    public override StoreIndex Kind => StoreIndex.Sequences;

    public override string Title => "sequence index";

    public override string Flag => "sequence_index";

    protected override string File => "sequences";

    public override async Task UpdateAsync(
        Database database,
        Schema schema,
        DocumentChanges changes,
        CancellationToken cancellationToken
    )
    {
        SequenceIndex index = new(database, schema, cancellationToken);
        await index.RemoveAsync(changes.Removed).ConfigureAwait(false);
        if (changes.Added.Count > 0)
            await index.AddAsync(changes.Added).ConfigureAwait(false);
    }

    protected override bool IsIn(StoreHeader header) => header.HasSequenceIndex;

    protected override Task CreateAsync(Database database, Schema schema, CancellationToken cancellationToken) =>
        CreateAroundAsync(database, new SequenceIndex(database, schema, cancellationToken).BuildAsync, cancellationToken);
}
