using Microsoft.Data.Sqlite;
using XPathSql.Schemas;

namespace XPathSql.Providers.Sqlite;

/// <summary>Keeps rows in a private database, which SQLite moves to a temporary file when it outgrows its cache.</summary>
internal sealed class SqliteSpool : IDisposable
{
    private readonly SqliteConnection connection = new("Data Source=;Pooling=false");
    private readonly SqliteCommand command;

    public SqliteSpool(int width)
    {
        var columns = Enumerable.Range(1, width).ToList();
        connection.Open();
        command = connection.CreateCommand();
        command.CommandText = $"BEGIN; CREATE TABLE spool ({string.Join(", ", columns.Select(column => $"c{column}"))})";
        command.ExecuteNonQuery();
        command.CommandText = $"INSERT INTO spool VALUES ({SqlList.Parameters(width)})";
        columns.ForEach(column => command.Parameters.AddWithValue($"${column}", null));
    }

    public void Add(SqliteDataReader row)
    {
        for (var column = 0; column < row.FieldCount; column++)
            command.Parameters[column].Value = row.GetValue(column);
        command.ExecuteNonQuery();
    }

    public SqliteDataReader Replay()
    {
        command.Parameters.Clear();
        command.CommandText = "SELECT * FROM spool ORDER BY rowid";
        return command.ExecuteReader();
    }

    public void Dispose()
    {
        command.Dispose();
        connection.Dispose();
    }
}
