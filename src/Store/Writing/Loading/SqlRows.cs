using System.Globalization;
using System.Text;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Shredder;
using XPathSql.Shredder.Sources;

namespace XPathSql.Writing;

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

    public Task FetchAsync(StoreSql sql, string query) =>
        sql.ReadAsync(() => ReadOnlyQuery.ScanAsync(sql, query, reader => Write(reader, sql.Token)), Access.FullScan);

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

    private void Write(RowReader reader, CancellationToken cancellationToken)
    {
        if (reader.Reader.FieldCount != 2)
            throw new ArgumentException(
                $"the query must give two columns, a name and the XML, and gives {reader.Reader.FieldCount}"
            );
        using var writer = new BinaryWriter(file, Encoding.UTF8, leaveOpen: true);
        while (reader.Read())
        {
            cancellationToken.ThrowIfCancellationRequested();
            rows++;
            var name = reader.GetValue(0) switch
            {
                DBNull => null,
                var key when key is string or long or int or short or uint or decimal or double or Guid => Convert.ToString(
                    key,
                    CultureInfo.InvariantCulture
                ),
                byte[] => throw new ArgumentException("the query's first column must be the name, and is binary"),
                _ => throw new ArgumentException(
                    $"the query's first column must be the name, and is {reader.Reader.GetDataTypeName(0)}; cast it to text"
                ),
            };
            var (content, bytes) = (name is null ? DBNull.Value : reader.GetExactValue(1)) switch
            {
                string text => (Content.Text, Encoding.UTF8.GetBytes(text)),
                byte[] stored => (Content.Bytes, stored),
                DBNull => (Content.Missing, []),
                _ => throw new ArgumentException(
                    $"the query's second column must be text, bytes or xml, "
                        + $"and is {reader.Reader.GetDataTypeName(1)} for '{name}'"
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
