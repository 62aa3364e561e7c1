using System.Formats.Tar;
using System.IO.Compression;
using Dapper;
using XPathSql.Bench.Contenders;
using XPathSql.Bench.Data;

namespace XPathSql.Bench.Suites;

/// <summary>
/// The ways to load an export, each into a new store: with repairs, in parts, from an archive and from a column.
/// </summary>
internal static class ExportSuite
{
    public const string Strict = "strict load";
    public const string Recovering = "load with --recover";
    public const string Split = "load with --split-at";
    public const string Archived = "load from a .tar.gz";
    public const string Folder = "load from a folder";
    public const string Column = "load with --from-sql";

    private const int Documents = 20_000;

    public static IEnumerable<Measurement> Small(Lab lab)
    {
        var xmark = lab.Data.XMark(lab.Options.Factor);
        var orders = Enumerable
            .Range(0, Documents)
            .Select(number => new { name = $"{number}.xml", xml = Orders.Write(number, seed: 1) })
            .ToList();
        orders.ForEach(order => lab.Scratch.Write($"exported/{order.name}", order.xml));
        // Both loads go into a database that has this table, since an SQLite file keeps the page size that it was made with.
        void Fill(Product store)
        {
            using var connection = store.Connect();
            using var transaction = connection.BeginTransaction();
            connection.Execute("CREATE TABLE mail (name text, xml text)", transaction: transaction);
            connection.Execute("INSERT INTO mail VALUES (@name, @xml)", orders, transaction);
            transaction.Commit();
        }

        return lab.Engines.SelectMany(engine =>
            (Measurement[])
                [
                    Load(lab, xmark, engine, Strict, [xmark.Path], "/site", 1),
                    Load(lab, xmark, engine, Recovering, [xmark.Path, "--recover"], "/site", 1),
                    Load(lab, xmark, engine, Folder, [lab.Scratch.PathOf("exported")], "/order", Documents, Fill),
                    Load(lab, xmark, engine, Column, ["--from-sql", "SELECT name, xml FROM mail"], "/order", Documents, Fill),
                ]
        );
    }

    /// <summary>One file of a gigabyte of orders.</summary>
    public static IEnumerable<Measurement> Large(Lab lab)
    {
        var (path, archive, orders) = (lab.Scratch.PathOf("dump.xml"), lab.Scratch.PathOf("dump.tar.gz"), 0);
        using (var file = new StreamWriter(path))
        {
            for (file.Write("<orders>"); file.BaseStream.Position < 1_000_000_000; orders++)
                file.Write(Orders.Write(orders, seed: 1));
            file.Write("</orders>");
        }

        using (var packed = new TarWriter(new GZipStream(File.Create(archive), CompressionLevel.Fastest)))
            packed.WriteEntry(path, "dump.xml");
        var dump = new Dataset("1 GB of orders", path);
        return lab.Engines.SelectMany(engine =>
            (Measurement[])
                [
                    Load(lab, dump, engine, Split, [path, "--split-at", "order"], "/order", orders),
                    Load(lab, dump, engine, Archived, [archive], "/orders/order", orders),
                ]
        );
    }

    private static Measurement Load(
        Lab lab,
        Dataset dataset,
        string engine,
        string item,
        string[] arguments,
        string xpath,
        long expected,
        Action<Product>? prepare = null
    )
    {
        using var store = new Product(lab, dataset, engine);
        prepare?.Invoke(store);
        var run = lab.Processes.Time(store.Command("load", arguments));
        var count = File.ReadAllText(lab.Processes.Time(store.Command("query", xpath, "--format", "count")).OutputFile);
        return new(dataset.Name, engine, item, long.Parse(count, null) == expected ? Status.Ok : Status.Wrong)
        {
            Runs = [run.Milliseconds],
            PeakBytes = run.PeakBytes,
            InputBytes = dataset.Bytes,
        };
    }
}
