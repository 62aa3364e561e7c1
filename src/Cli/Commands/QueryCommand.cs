using System.CommandLine;
using System.Diagnostics;
using XPathSql.Cli.Arguments;
using XPathSql.Cli.Output;

namespace XPathSql.Cli.Commands;

internal sealed class QueryCommand()
    : Verb(
        "query",
        "Evaluate an expression on the stored documents, or straight on files.",
        """
        xpathsql query '//book[price > 20]/title' books.xml
        xpathsql query '//book[@id = $id]' --var id=b2 --format json
        xpathsql query --file queries.txt --format count --timing
        """,
        [XPath, Paths],
        [
            Listing,
            Format,
            Indent,
            WithDocument,
            ExpressionFlags.Limit,
            ExpressionFlags.Offset,
            ExpressionFlags.Timeout,
            Status,
            Timing,
            .. ExpressionFlags.All,
            .. InputFlags.ForTemporaryStore,
        ]
    )
{
    private static readonly Argument XPath = Flags.Argument(
        "XPATH",
        "An XPath 1.0 expression, unless --file is given.",
        required: false
    );
    private static readonly Argument Paths = Flags.Arguments("PATH", "Documents to query in a temporary store.", required: false);
    private static readonly Option Listing = Flags.Single("--file", "FILE", "One expression a line; - for standard input.", "-f");
    private static readonly Option Format = Flags.Choice("--format", "Default: xml.", "xml", "text", "json", "count", "path");
    private static readonly Option Indent = Flags.Switch("--indent", "Indent XML, except in mixed content.");
    private static readonly Option WithDocument = Flags.Switch(
        "--with-document",
        "Put the document's name and a tab before each result.",
        "-H"
    );
    private static readonly Option Status = Flags.Switch(
        "--exit-status",
        "Exit 3 if there is no node, or every result is false.",
        "-e"
    );
    private static readonly Option Timing = Flags.Switch("--timing", "Report each expression's times on standard error.");

    public override Argument? Expression(ParseResult parsed) => parsed.Has(Listing) ? null : XPath;

    public override async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        var file = parsed.Text(Listing);
        string[] words = [.. parsed.Texts(XPath), .. parsed.Texts(Paths)];
        if (file is null && words.Length == 0)
            throw CommandException.Usage("give an expression, or --file; see 'xpathsql query --help'");
        var paths = file is null ? words[1..] : words;
        if (file == "-" && paths.Contains("-"))
            throw CommandException.Usage("standard input cannot hold both the expressions and a document");
        var expressions = file is null ? [new(1, words[0])] : ExpressionFile.Read(file, cancellationToken);
        var (options, variables) = ExpressionFlags.Read(parsed);
        var format = parsed.Text(Format) ?? "xml";
        using ResultWriter writer =
            format == "json"
                ? new JsonResults(parsed.Has(Indent))
                : new PlainResults(format, parsed.Has(Indent), parsed.Has(WithDocument));

        await using var session = await LoadRun.OpenSourceAsync(parsed, paths, cancellationToken);
        var status = session.LoadStatus;
        var (matched, timed) = (false, parsed.Has(Timing));
        foreach (var (line, xpath) in expressions)
        {
            try
            {
                var started = Stopwatch.GetTimestamp();
                TimeSpan translation;
                var results = await session.Store.ReadAsync(xpath, writer.Content, variables, null, options, cancellationToken);
                await using (results)
                {
                    while (await results.ReadAsync())
                    {
                        matched |= format == "count" ? results.Scalar is not (0.0 or 0L) : results.Scalar is not false;
                        writer.Write(line, results);
                    }

                    translation = results.TranslationTime;
                }

                Terminal.Out.Flush();
                if (timed)
                    ReportTimes(line, translation, Stopwatch.GetElapsedTime(started));
            }
            catch (XPathSqlException error) when (!cancellationToken.IsCancellationRequested)
            {
                writer.WriteFailure(line, Failure.Describe(error));
                Terminal.Out.Flush();
                status = (ExitCode)Math.Max((int)status, (int)Failure.Report(error, file is null ? "" : $"{file}:{line}: "));
                if (!session.IsConnected)
                    break;
            }
        }

        return status == ExitCode.Success && parsed.Has(Status) && !matched ? ExitCode.NoMatch : status;
    }

    /// <summary>Scripts divide by the total, so it is never printed as 0.0.</summary>
    private static void ReportTimes(int line, TimeSpan translation, TimeSpan total)
    {
        var (translate, all) = (translation.TotalMilliseconds, Math.Max(total.TotalMilliseconds, 0.1));
        Messages.Note($"query {line}: translate {translate:F1} ms, execute {all - translate:F1} ms, total {all:F1} ms");
    }
}
