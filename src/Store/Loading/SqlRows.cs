using System.Data.Common;
using System.Globalization;
using System.Text;
using XPathSql.Databases;
using XPathSql.Shredder;
using XPathSql.Shredder.Sources;

namespace XPathSql.Loading;

/// <summary>
/// The documents that a caller's query gives. They go through a temporary file, so that the query sees the caller's transaction
/// and one snapshot, and has ended before the same connection loads them.
/// </summary>
internal sealed class SqlRows : IDisposable
{
    private readonly FileStream file = TemporaryFile.Create();
    private long rows;

    private enum Content : byte
    {
        Text,
        Bytes,
        Missing,
    }

    public long Length { get; private set; }

    public Task FetchAsync(Database database, string sql, CancellationToken cancellationToken) =>
        database.ReadAsync(
            async () =>
            {
                await database
                    .ScanVerbatimAsync(sql, reader => Write(reader, cancellationToken), cancellationToken)
                    .ConfigureAwait(false);
                return true;
            },
            cancellationToken,
            Access.Survey
        );

    public IEnumerable<DocumentInput> Documents()
    {
        file.Position = 0;
        using var reader = new BinaryReader(file, Encoding.UTF8, leaveOpen: true);
        for (var row = 0L; row < rows; row++)
        {
            var (name, content, bytes) = (reader.ReadString(), (Content)reader.ReadByte(), reader.ReadBytes(reader.ReadInt32()));
            yield return content switch
            {
                Content.Text => DocumentInput.FromUtf8Text(bytes, name),
                Content.Bytes => DocumentInput.FromStream(new MemoryStream(bytes), name),
                _ => DocumentInput.Failed(
                    name,
                    new InputException("Its name or its XML is NULL. Leave such rows out of the query.")
                ),
            };
        }
    }

    public void Dispose() => file.Dispose();

    private void Write(DbDataReader reader, CancellationToken cancellationToken)
    {
        if (reader.FieldCount != 2)
            throw new ArgumentException($"the query must give two columns, a name and the XML, and gives {reader.FieldCount}");
        using var writer = new BinaryWriter(file, Encoding.UTF8, leaveOpen: true);
        while (reader.Read())
        {
            cancellationToken.ThrowIfCancellationRequested();
            rows++;
            var name = reader.GetValue(0) switch
            {
                DBNull => null,
                byte[] => throw new ArgumentException("the query's first column must be the name, and is binary"),
                var key => Convert.ToString(key, CultureInfo.InvariantCulture),
            };
            var (content, bytes) = (name is null ? DBNull.Value : reader.GetValue(1)) switch
            {
                string text => (Content.Text, Encoding.UTF8.GetBytes(text)),
                byte[] stored => (Content.Bytes, stored),
                DBNull => (Content.Missing, []),
                _ => throw new ArgumentException(
                    $"the query's second column must be text, bytes or xml, and is {reader.GetDataTypeName(1)}"
                ),
            };
            writer.Write(name ?? $"row {rows}");
            writer.Write((byte)content);
            writer.Write(bytes.Length);
            writer.Write(bytes);
            Length += bytes.Length;
        }
    }
}
