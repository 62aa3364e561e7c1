using System.Globalization;
using Dapper;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Hosting.TableModel;

/// <summary>Reads the tables with plain SQL, and asserts that they hold what the model does.</summary>
internal sealed class Comparison(UsersDatabase database)
{
    public Shape ReadShape()
    {
        var columns = database.Store.Rows(
            database.Engine == Engine.Sqlite
                ? "SELECT name, lower(type) FROM pragma_table_info('o') "
                    + "UNION ALL SELECT name, 'text' FROM pragma_table_info('o_m')"
                : "SELECT attname, atttypid::regtype::text FROM pg_attribute "
                    + "WHERE attrelid IN ('o'::regclass, to_regclass('o_m'))"
        );
        return new(
            columns.Contains("amt,text") ? Width.Text
                : columns.Contains("amt,real") || columns.Contains("amt,numeric") ? Width.Fraction
                : Width.Whole,
            columns.Contains("extra,text"),
            columns.Contains("m,text")
        );
    }

    /// <summary>Notes the keys of new records. Asserts that none of them has been another record's.</summary>
    public TableContents WithNewKeys(TableContents model)
    {
        var found = database
            .Store.Rows("SELECT id, _id FROM o UNION ALL SELECT l, _id FROM o_l")
            .Select(row => row.Split(','))
            .ToLookup(row => row[0], row => row[1]);
        var keys = model.Keys;
        foreach (
            var (identity, name) in model
                .Orders.Select(order => (order.Identity, order.Id))
                .Concat(model.Lines.Select(line => (line.Identity, line.Text)))
                .Where(record => !model.Keys.ContainsKey(record.Identity))
        )
        {
            var key = Assert.Single(found[name]);
            Assert.False(keys.ContainsValue(key), $"{name} has the key {key}, which another record has had");
            keys = keys.Add(identity, key);
        }

        return model with
        {
            Keys = keys,
        };
    }

    public void AssertSeenBy(XmlStore seen, TableContents model) => AssertRows(seen, [.. Expected(model)]);

    /// <summary>The second role sees the open orders and their parts. It has no say in what the owner does.</summary>
    public void AssertSeenByRole(TableContents model)
    {
        var open = model.Orders.Where(order => order.IsOpen).ToList();
        const string owners = "SELECT DISTINCT tableowner::text FROM pg_tables WHERE tablename IN ('o', 'o_m')";
        List<(string, IEnumerable<string>)> expected =
        [
            ("SELECT id FROM o", open.Select(order => order.Id)),
            (owners, [database.Owner]),
        ];
        if (model.Shape.HasParts)
            expected.Add(Parts(model, open));
        AssertRows(database.Store, expected, $"SET ROLE {database.Viewer};", "; RESET ROLE");
    }

    private static (string, IEnumerable<string>) Parts(TableContents model, IEnumerable<Order> orders) =>
        (
            "SELECT _parent, m FROM o_m",
            orders
                .Where(order => order.HasParts)
                .Select(order => model.Keys[order.Identity])
                .SelectMany(key => new[] { $"{key},first", $"{key},second" })
        );

    /// <summary>All the queries go in one command, which saves most of the time that they would take.</summary>
    private static void AssertRows(
        XmlStore seen,
        List<(string Query, IEnumerable<string> Rows)> expected,
        string before = "",
        string after = ""
    )
    {
        using var reader = seen.Session.Database.Connection.ExecuteReader(
            before + string.Join("; ", expected.Select(each => each.Query)) + after
        );
        foreach (var (query, rows) in expected)
        {
            List<string> found = [];
            var cells = new object[reader.FieldCount];
            while (reader.Read())
            {
                reader.GetValues(cells);
                found.Add(string.Join(',', cells.Select(cell => Convert.ToString(cell, CultureInfo.InvariantCulture))));
            }

            var (wanted, actual) = (string.Join(" | ", rows.Order()), string.Join(" | ", found.Order()));
            Assert.True(wanted == actual, $"{query}\nExpected: {wanted}\nActual:   {actual}");
            reader.NextResult();
        }
    }

    private IEnumerable<(string, IEnumerable<string>)> Expected(TableContents model)
    {
        var (orders, lines, keys) = (model.Orders.ToList(), model.Lines.ToList(), model.Keys);
        string Mine(int identity) => model.Annotated.Contains(identity) ? $"{identity}" : "";

        // While growth is put off, an amount that is too wide for its column is NULL.
        string Amount(Order order) => order.Needs.Width <= model.Shape.Width ? order.Amount : "";

        if (database.Has(Built.ForeignKeys))
        {
            yield return (
                "SELECT note, id FROM notes LEFT JOIN o ON _id = record",
                orders.Where(order => model.Annotated.Contains(order.Identity)).Select(order => $"{order.Identity},{order.Id}")
            );
            yield return (
                "SELECT note, id FROM pins LEFT JOIN o ON _id = record",
                orders.Where(order => model.Pinned.Contains(order.Identity)).Select(order => $"{order.Identity},{order.Id}")
            );
            yield return (
                "SELECT note, l FROM marks LEFT JOIN o_l ON _id = record",
                lines.Where(line => model.Annotated.Contains(line.Identity)).Select(line => $"{line.Identity},{line.Text}")
            );
        }
        if (database.Has(Built.Columns))
        {
            yield return ("SELECT id, mine FROM o", orders.Select(order => $"{order.Id},{Mine(order.Identity)}"));
            yield return ("SELECT id, mine FROM plain", orders.Select(order => $"{order.Id},{Mine(order.Identity)}"));
            yield return ("SELECT l, mine FROM o_l", lines.Select(line => $"{line.Text},{Mine(line.Identity)}"));
        }
        if (database.Has(Built.View))
            yield return (
                "SELECT * FROM report",
                orders.SelectMany(order => order.Lines.Select(line => $"{order.Id},{order.Who},{line.Text}"))
            );
        if (database.Has(Built.ViewOfAmounts))
            yield return ("SELECT * FROM amounts", orders.Select(order => $"{order.Id},{Amount(order)}"));
        if (model.Shape.HasExtra)
            yield return ("SELECT id, extra FROM o", orders.Select(order => $"{order.Id},{order.Extra}"));
        if (model.Shape.HasParts)
            yield return Parts(model, orders);

        yield return (
            "SELECT _id, _document, name, o.id, who, amt FROM o LEFT JOIN xml_document AS d ON d.id = _doc",
            from file in model.Files
            from order in file.Orders
            select $"{keys[order.Identity]},{file.Name},{file.Name},{order.Id},{order.Who},{Amount(order)}"
        );
        yield return (
            "SELECT _id, _parent, _position, l FROM o_l",
            orders.SelectMany(order =>
                order.Lines.Select((line, index) => $"{keys[line.Identity]},{keys[order.Identity]},{index + 1},{line.Text}")
            )
        );
        yield return ("SELECT id, amt FROM plain", orders.Select(order => $"{order.Id},{order.Amount}"));
        yield return ("SELECT name, tenant FROM xml_document", model.Files.Select(file => $"{file.Name},{file.Tenant}"));
    }
}
