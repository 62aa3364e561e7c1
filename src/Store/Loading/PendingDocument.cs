using XPathSql.Catalog;
using XPathSql.Schemas.Rows;
using XPathSql.Shredder;

namespace XPathSql.Loading;

/// <summary>One document on its way through a transaction. It has no outcome while it may still be stored.</summary>
internal sealed class PendingDocument(DocumentInput input, long id)
{
    public DocumentInput Input { get; } = input;

    public long Id { get; } = id;

    public string Name => Input.Name;

    /// <summary>The stored document that has the same name.</summary>
    public StoredDocument? Namesake { get; set; }

    public bool HasRows { get; set; }

    public StoredDocument Stored { get; set; }

    public (int Height, long Bytes, int? ProxyLevel) Details { get; set; }

    public LoadOutcome? Outcome { get; private set; }

    public void Fail(DocumentException error) =>
        Outcome = new()
        {
            Name = Name,
            Status = LoadStatus.Failed,
            Error = error,
        };

    /// <summary>Gives the document an outcome if its name rules it out.</summary>
    public void SettleName(ExistingDocument rule)
    {
        if (!StoredText.IsValid(Name))
            Fail(new(Name, "A document's name must be text that is not empty and has no NUL."));
        else if (Namesake is not null && rule == ExistingDocument.Skip)
            Outcome = new() { Name = Name, Status = LoadStatus.Skipped };
        else if (Namesake is not null && rule != ExistingDocument.Replace)
            Fail(new(Name, "The store already has a document of this name. Use --replace, --skip-existing or another --name."));
    }

    public void Register(RowBatch batch)
    {
        batch[DocumentTable.Layout]
            .Add(
                Id,
                batch.Text(Name),
                Stored.Root,
                Stored.Last,
                Details.Height,
                Stored.Nodes,
                Details.Bytes,
                Details.ProxyLevel ?? RowBatch.Null
            );
        var status = Namesake is null ? LoadStatus.Loaded : LoadStatus.Replaced;
        Outcome = new()
        {
            Name = Name,
            Status = status,
            Nodes = Stored.Nodes,
            Bytes = Details.Bytes,
        };
    }
}
