// Run this from the samples folder: dotnet run --project Bookshop
using Microsoft.Data.Sqlite;
using XPathSql;

await using var connection = new SqliteConnection("Data Source=:memory:"); // or an NpgsqlConnection
await connection.OpenAsync();
var store = await XmlStore.OpenOrCreateAsync(connection);
await store.LoadAsync("books.xml");

await foreach (var node in store.QueryAsync("//book[price < $most]/title", new { most = 10 }))
    Console.WriteLine($"{node.Document}: {node.Value}"); // prints: books.xml: The Diary of a Nobody

await Bookshop.Tour.RunAsync(connection, store);
