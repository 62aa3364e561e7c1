using XPathSql.Bench.Contenders;
using XPathSql.Bench.Data;

namespace XPathSql.Bench.Suites;

/// <summary>Stores of many small documents.</summary>
internal static class CollectionSuites
{
    public const string Selective = "selective value query";
    public const string Add = "add one document";
    public const string Remove = "remove one document";

    public static IEnumerable<Measurement> Collection(Lab lab)
    {
        var count = lab.Options.Documents;
        var xpath = $"/order[customer/email = 'c{count / 2 / Orders.PerCustomer}@example.org']/@id";
        var query = new Query(Selective, xpath, Orders.PerCustomer) { SelectsNodes = true };
        var folder = lab.Measure(
            lab.Data.OrderFolder(count),
            [.. lab.Engines, .. lab.Options.Systems.Intersect([Systems.PostgresXPath])],
            [query]
        );

        var file = lab.Data.OrderFile(count);
        var single = lab.Measure(file, lab.Engines, [query with { Text = "/orders" + xpath }]);
        foreach (var engine in lab.Engines)
            lab.Drop(file, engine);
        return [.. folder, .. single];
    }

    /// <summary>Whole commands on a small store and on the large one.</summary>
    public static IEnumerable<Measurement> Update(Lab lab) =>
        from count in new[] { Math.Max(lab.Options.Documents / 1000, 1), lab.Options.Documents }
        from engine in lab.Engines
        from measurement in AddAndRemove(lab, lab.Data.OrderFolder(count), engine)
        select measurement;

    private static Measurement[] AddAndRemove(Lab lab, Dataset dataset, string engine)
    {
        var store = (Product)lab.Load(dataset, engine);
        var file = lab.Scratch.Write("extra.xml", Orders.Write(int.MaxValue, lab.Options.Seed));

        Measurement Time(Measurement sofar, string[] command, int expected)
        {
            var milliseconds = lab.Processes.Time(command).Milliseconds;
            var check = lab.Processes.Time(store.Command("query", "--format", "json", $"/order/@id[. = 'o{int.MaxValue}']"));
            var right = File.ReadLines(check.OutputFile).Count() == expected;
            return sofar with { Runs = [.. sofar.Runs, milliseconds], Status = right ? sofar.Status : Status.Wrong };
        }

        var added = new Measurement(dataset.Name, engine, Add, Status.Ok) { InputBytes = dataset.Bytes };
        var removed = added with { Item = Remove };
        for (var run = 0; run < Math.Max(lab.Options.Repeats, 1); run++)
        {
            added = Time(added, store.Command("load", "--name", "extra", file), expected: 1);
            removed = Time(removed, store.Command("remove", "extra"), expected: 0);
        }

        return [added, removed];
    }
}
