using XPathSql.Schemas.Reading;
using XPathSql.Schemas.Rows;
using XPathSql.Shredder;
using XPathSql.Storage;

namespace XPathSql.Writing;

/// <summary>One document on its way through a transaction. It has no outcome while it may still be stored.</summary>
internal sealed class PendingDocument(DocumentInput input, long id)
{
    public DocumentInput Input { get; } = input;

    public long Id { get; } = id;

    public string Name => Input.Name;

    /// <summary>The stored document that has the same name.</summary>
    public StoredDocument? Existing { get; set; }

    public bool HasRows { get; set; }

    public StoredDocument Stored { get; set; }

    /// <summary>The size of its XML.</summary>
    public long Bytes { get; set; }

    public LoadOutcome? Outcome { get; private set; }

    /// <summary>Its values for <see cref="DocumentTable.Layout"/>.</summary>
    public object?[] Row =>
        [Id, Name, Stored.Root, Stored.Last, (long)Stored.Height, Stored.Nodes, Bytes, (long?)Stored.ProxyLevel];

    /// <summary>Whether a document may still be stored.</summary>
    public static bool IsPending(PendingDocument document) => document.Outcome is null;

    public void Fail(DocumentException error) =>
        Outcome = new()
        {
            Name = Name,
            Status = LoadStatus.Failed,
            Error = error,
        };

    /// <summary>Undoes its registration. It fails if there is a reason, and otherwise can be registered again.</summary>
    public void Refuse(StoreException? reason)
    {
        Outcome = null;
        if (reason is not null)
            Fail(
                new(Name, $"It cannot be stored: {reason.Message.TrimEnd('.')}.", innerException: reason)
                {
                    Code = ErrorCode.Conflict,
                }
            );
    }

    /// <summary>Gives the document an outcome if its name rules it out.</summary>
    public void CheckName(ExistingDocument rule)
    {
        if (!StoredText.IsValid(Name))
            Fail(new(Name, "A document's name must be text that is not empty and has no NUL."));
        else if (Existing is not null && rule != ExistingDocument.Replace && !Input.HasFailed)
            RejectAsDuplicate(rule);
    }

    /// <summary>Skips or fails the document, because a stored one has its name.</summary>
    public void RejectAsDuplicate(ExistingDocument rule)
    {
        var taken =
            "The store already has a document of this name. "
            + ApiName.Of("Set LoadOptions.IfExists to Replace or Skip, or give another name")
            + ".";
        if (rule == ExistingDocument.Skip)
            Outcome = new() { Name = Name, Status = LoadStatus.Skipped };
        else
            Fail(new(Name, taken) { Code = ErrorCode.DocumentExists });
    }

    public void AddTo(RowBatch batch) =>
        batch[DocumentTable.Layout]
            .Add([.. Row.Select(value => value is string text ? batch.Text(text) : (long?)value ?? RowBatch.Null)]);

    public void Register()
    {
        var status = Existing is null ? LoadStatus.Loaded : LoadStatus.Replaced;
        Outcome = new()
        {
            Name = Name,
            Status = status,
            Nodes = Stored.Nodes,
            Bytes = Bytes,
        };
    }
}
