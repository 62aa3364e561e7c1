using System.CommandLine;
using XPathSql.Bench;
using XPathSql.Bench.Contenders;
using XPathSql.Bench.Reports;
using XPathSql.Bench.Suites;

if (args is [XPathDocumentPeer.WorkerCommand, var document, var expressions])
{
    XPathDocumentPeer.Work(document, expressions);
    return 0;
}

var command = new RootCommand("Measures XPathSql beside other XPath engines, checks every answer, and writes tables and charts.");
var read = Options.AddTo(command);
command.SetAction(parsed => Run(read(parsed)));
return command.Parse(args).Invoke();

static int Run(Options options)
{
    var faults = 0;
    try
    {
        using var lab = new Lab(options);
        foreach (var name in options.Suites.Where(name => name != Suite.ReportOnly))
        {
            var result = new SuiteResult(name, options.Describe(), [.. Suite.All[name](lab)]);
            result.Save(options.Output);
            foreach (var fault in result.Measurements.Where(each => each.IsProductFault))
            {
                Console.Error.WriteLine($"{fault.Status}: {fault.Dataset}, {fault.System}, {fault.Item}: {fault.Note}");
                faults++;
            }
        }
    }
    catch (Exception failure) when (failure is BenchException or OperationCanceledException or IOException)
    {
        Console.Error.WriteLine(failure.Message);
        faults++;
    }

    Console.WriteLine($"Wrote {Report.Write(options.Output)}");
    return faults == 0 ? 0 : 1;
}
