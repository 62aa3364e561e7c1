using XPathSql.Bench.Contenders;
using XPathSql.Bench.Data;

namespace XPathSql.Bench.Suites;

/// <summary>The storage schemas against each other, and against what their papers claim.</summary>
internal static class SchemaSuites
{
    public static readonly string[] Schemas = [.. XmlStore.SchemaNames];

    public static IEnumerable<Measurement> Compare(Lab lab) =>
        lab.Measure(
            lab.Data.XMark(lab.Options.SmallFactor),
            Variants(lab, lab.Options.Schemas),
            lab.Data.Workload(lab.Options.SmallFactor)
        );

    /// <summary>Queries that each need a schema's labels. BIRD's weights overflow on a whole book of the treebank.</summary>
    public static IEnumerable<Measurement> Labels(Lab lab)
    {
        (Dataset Data, string Queries, IEnumerable<string> Schemas)[] sets =
        [
            (lab.Data.XMark(lab.Options.SmallFactor), "xmark", lab.Options.Schemas),
            (lab.Data.TreebankBook(), "treebank", lab.Options.Schemas.Except(["bird"])),
            (lab.Data.ShallowSentences(), "treebank", lab.Options.Schemas),
        ];
        foreach (var (dataset, name, schemas) in sets)
        {
            List<Query> queries =
            [
                .. Query
                    .ReadList(Repository.PathOf($"bench/queries/labels-{name}.txt"))
                    .Select(query => query with { Text = query.Id, IsTotal = true }),
            ];
            string[] systems = [.. Variants(lab, schemas), .. lab.Options.Systems.Intersect([Systems.BaseX])];
            foreach (var measurement in lab.Measure(dataset, systems, queries))
                yield return measurement;
            Array.ForEach(systems, system => lab.Drop(dataset, system));
        }
    }

    /// <summary>The papers' plain joins beside the translator's SQL, on the same tables.</summary>
    public static IEnumerable<Measurement> Joins(Lab lab)
    {
        var dataset = lab.Data.XMark(lab.Options.SmallFactor);
        var queries = AxisQueries(lab);
        foreach (var system in Variants(lab, lab.Options.Schemas.Except(["summary", "dewey", "ltix", "bird"])))
        {
            var translated = lab.Measure(dataset, [system], queries);
            using var plain = new PlainJoins(lab, dataset, (Product)lab.Load(dataset, system));
            var joined = plain.Measure(queries).Zip(queries, (each, query) => each.CheckedAgainst(query.Expected));
            foreach (var measurement in translated.Where(each => each.Item != Measurement.Load).Concat(joined))
                yield return measurement;
        }
    }

    public static IEnumerable<Measurement> ProxyLevels(Lab lab)
    {
        var dataset = lab.Data.XMark(lab.Options.SmallFactor);

        // Xeek counts levels from 1, and proxy from 0.
        var levels =
            from schema in lab.Options.Schemas.Intersect(["proxy", "xeek"])
            from level in lab.Options.ProxyLevels
            where level > 0 || schema == "proxy"
            select $"{schema} {level}";
        return Variants(lab, levels)
            .SelectMany(system =>
            {
                var measurements = lab.Measure(dataset, [system], AxisQueries(lab));
                lab.Drop(dataset, system);
                return measurements;
            });
    }

    /// <summary>RI-tree steps with a name test, from one node and from many, as the document grows tenfold.</summary>
    public static IEnumerable<Measurement> Steps(Lab lab)
    {
        string[] paths =
        [
            "id('item0')/descendant::keyword",
            "id('item0')/ancestor::regions",
            "id('person0')/descendant::name",
            "//item/descendant::keyword",
            "//keyword/ancestor::item",
        ];
        return new[] { "0.01", lab.Options.SmallFactor }
            .Distinct()
            .SelectMany(factor =>
                lab.Measure(
                    lab.Data.XMark(factor),
                    [.. Variants(lab, ["ri-tree"]), Systems.XPathDocument],
                    [.. paths.Select(Query.Of)]
                )
            );
    }

    /// <summary>Finding nodes beside rebuilding them as XML, under Xeek.</summary>
    public static IEnumerable<Measurement> Rebuild(Lab lab)
    {
        var dataset = lab.Data.XMark(lab.Options.Factor);
        var queries = lab.Data.Workload(lab.Options.Factor).Where(query => query.Id is "X1" or "X2" or "X3").ToList();
        var addresses = XmlDigest.OfSource(dataset.Path, tag => tag.Name == "address");

        // Every item comes before the first address.
        var items = XmlDigest.OfSource(dataset.Path, tag => tag.Name == "item");
        return Variants(lab, ["xeek"])
            .SelectMany(system =>
            {
                var store = (Product)lab.Load(dataset, system);
                List<Measurement> measurements =
                [
                    .. lab.Measure(dataset, [system], queries),
                    store.Write("//address", addresses, runs: 1) with
                    {
                        Item = "X1 as XML",
                    },
                    store.Write("//address/preceding::item", items, runs: 1) with
                    {
                        Item = "X2 as XML",
                    },
                ];
                lab.Drop(dataset, system);
                return measurements;
            });
    }

    private static List<Query> AxisQueries(Lab lab) => [.. lab.Data.Workload(lab.Options.SmallFactor).Where(PlainJoins.Covers)];

    private static IEnumerable<string> Variants(Lab lab, IEnumerable<string> schemas) =>
        lab.Engines.SelectMany(engine => schemas.Select(schema => $"{engine} {schema}"));
}
