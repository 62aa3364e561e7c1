using System.Data.Common;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Shredder;
using XPathSql.Translator.Sql;

namespace XPathSql.Storage;

/// <summary>Sends out, one document after another, the nodes of the rows that a <see cref="Statement"/> gives.</summary>
internal sealed class TreeReplay(DbDataReader rows, IStoredNames names, bool keepsIds, CancellationToken cancellationToken)
{
    /// <summary>The place of the first of the further columns.</summary>
    public const int More = 6;

    private bool hasRow = rows.Read();

    /// <summary>Sees each row once its nodes have been sent.</summary>
    public Action<DbDataReader>? OnRow { get; set; }

    public DbDataReader Row => rows;

    /// <summary>
    /// A template for some documents' rows, in order. With <paramref name="whole"/>, the node table's columns follow.
    /// </summary>
    public static string Statement(Schema schema, DatabaseKind database, string documents, bool whole = false)
    {
        var (id, parent, lead) = schema.TreeColumns;
        var (doc, source) = schema.NumbersAcrossDocuments(database)
            ? ("d.id", "{document} AS d CROSS JOIN {node} AS t ON t.id BETWEEN d.root AND d.last")
            : ("t.doc", "{node} AS t");
        var more = schema.Tables[0].Columns.Skip(1).Select(column => $"t.{SqlText.Identifier(column.Name)}").Prepend(doc);
        return $"SELECT {doc}, t.{id}, t.{parent}, t.path, {lead}, t.value{(whole ? $", {string.Join(", ", more)}" : "")} FROM {source} "
            + $"WHERE {doc} IN ({documents}) ORDER BY {doc}, t.{schema.OrderColumn}";
    }

    public void Send(long document, TreeNotes notes, INodeSink sink)
    {
        if (!IsAt(document))
            throw new DamageException("it has no rows in the node table");
        new TreeBuilder(names, notes, sink, keepsIds).Send(TreeRow.Read(rows).Id, Below());

        IEnumerable<TreeRow> Below()
        {
            for (Advance(); IsAt(document); Advance())
                yield return TreeRow.Read(rows);
        }
    }

    /// <summary>Passes over what is left of a document after damage.</summary>
    public void Skip(long document)
    {
        while (IsAt(document))
            Advance();
    }

    private bool IsAt(long document) => hasRow && rows.Long(0) == document;

    private void Advance()
    {
        cancellationToken.ThrowIfCancellationRequested();
        OnRow?.Invoke(rows);
        hasRow = rows.Read();
    }
}
