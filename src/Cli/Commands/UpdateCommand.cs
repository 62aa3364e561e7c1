using System.CommandLine;
using XPathSql.Cli.Arguments;
using XPathSql.Cli.Databases;
using XPathSql.Cli.Output;

namespace XPathSql.Cli.Commands;

internal sealed class UpdateCommand()
    : Verb(
        "update",
        "Change the matched nodes, in all the documents or in none.",
        """
        xpathsql update '//book/price' --set '. * 1.1'
        xpathsql update '//book[@id = "b1"]' --append '<note>Signed</note>'
        xpathsql update '//note' --delete --dry-run
        """,
        [XPath],
        [
            .. Actions.Select(action => action.Flag),
            DryRun,
            Format,
            ExpressionFlags.Limit,
            ExpressionFlags.Timeout,
            .. ExpressionFlags.All,
        ]
    )
{
    private static readonly Argument XPath = Flags.Argument("XPATH", "Selects the nodes.");
    private static readonly Option Delete = Flags.Switch("--delete", "Delete each node.");
    private static readonly (Option Flag, Func<string, XmlChange> Make)[] Actions =
    [
        (Flags.Single("--set", "XPATH", "Give each node this string-value, evaluated from the node."), XmlChange.Set),
        (Flags.Single("--rename", "NAME", "Rename each element, attribute or processing instruction."), XmlChange.Rename),
        (Delete, _ => XmlChange.Delete()),
        (Flags.Single("--append", "XML", "Insert a fragment after each node's last child."), XmlChange.Append),
        (Flags.Single("--prepend", "XML", "Insert it before the first child."), XmlChange.Prepend),
        (Flags.Single("--before", "XML", "Insert it before each node."), XmlChange.Before),
        (Flags.Single("--after", "XML", "Insert it after each node."), XmlChange.After),
        (Flags.Single("--with", "XML", "Replace each node with it, or an attribute with name=\"value\"."), XmlChange.ReplaceWith),
        (Flags.Single("--add-attributes", "ATTRIBUTES", "Give each element these, as name=\"value\"."), XmlChange.AddAttributes),
    ];
    private static readonly Option DryRun = Flags.Switch("--dry-run", "Change nothing, and list the nodes.");
    private static readonly Option Format = Flags.RowFormat("For that list. Default: table on a terminal, else csv.");

    public override async Task<ExitCode> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        if (Array.FindAll(Actions, action => parsed.Has(action.Flag)) is not [var (flag, make)])
            throw CommandException.Usage($"give exactly one of {string.Join(", ", Actions.Select(action => action.Flag.Name))}");
        var (xpath, change) = (parsed.Text(XPath)!, make(flag == Delete ? "" : parsed.Text(flag) ?? ""));
        var (options, variables) = ExpressionFlags.Read(parsed, keepsDigits: true);
        await using var session = await Target.OpenAsync(parsed, cancellationToken);
        if (!parsed.Has(DryRun))
        {
            Terminal.Out.WriteLine(await session.Store.UpdateAsync(xpath, change, variables, null, options, cancellationToken));
            return ExitCode.Success;
        }

        var targets = await session.Store.PreviewUpdateAsync(xpath, change, variables, null, options, cancellationToken);
        var columns = flag == Actions[0].Flag ? 3 : 2;
        using var writer = RowWriter.For(parsed.Text(Format), ((string[])["document", "path", "value"])[..columns]);
        foreach (var (document, location, value) in targets)
            writer.Write(((object?[])[document, location, value])[..columns]);
        return ExitCode.Success;
    }
}
