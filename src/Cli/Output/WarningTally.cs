namespace XPathSql.Cli.Output;

/// <summary>Collects a load's warnings, to print each once with its first position and its count.</summary>
internal sealed class WarningTally
{
    /// <summary>With more distinct warnings than this, they are printed and counting starts again.</summary>
    private const int MaxHeld = 1000;

    private readonly OrderedDictionary<string, (LoadWarning First, long Count, long Documents)> held = [];

    public void Add(LoadWarning warning)
    {
        var (first, count, documents) = held.GetValueOrDefault(warning.Message, (warning, 0, 0));
        held[warning.Message] = (first, count + warning.Count, documents + 1);
        if (held.Count > MaxHeld)
            Print();
    }

    public void Print()
    {
        foreach (var (first, count, documents) in held.Values)
        {
            var place = first.Line > 0 ? $"{first.Document}:{first.Line}:{first.Column}" : first.Document;
            var often =
                (first.Line > 0 ? Amounts.Count(count, "time") : "")
                + (first.Line > 0 && documents > 1 ? " " : "")
                + (documents > 1 ? $"in {documents:N0} documents" : "");
            Messages.Warning($"{place}: {first.Message}{(often.Length > 0 ? $" ({often})" : "")}");
        }

        held.Clear();
    }
}
