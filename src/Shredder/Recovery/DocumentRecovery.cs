using System.Diagnostics.CodeAnalysis;
using System.Xml;
using XPathSql.Shredder.Decoding;
using XPathSql.Shredder.Dtd;

namespace XPathSql.Shredder.Recovery;

/// <summary>
/// Repairs one document in three layers: its characters, its markup, and then what only the parser can find, which is
/// undeclared prefixes and elements left open at the end.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The text that RepairMarkup returns owns the markup.")]
internal sealed class DocumentRecovery(ExpansionBudget budget, CancellationToken cancellationToken)
{
    private RepairedMarkup? markup;

    public RepairLog Repairs { get; } = new();

    public RepairedNamespaces Namespaces { get; } = new();

    /// <summary>This text has a budget of its own, so that each character earns only once: in the repaired markup.</summary>
    public DocumentText RepairCharacters(CharacterSource source) =>
        new(new RepairedCharacters(source, Repairs), new(budget.Limits), cancellationToken);

    public DocumentText RepairMarkup(DocumentText text, EntityTable? entities) =>
        new(markup = new(text, entities, Repairs), budget, cancellationToken);

    /// <summary>False at the end of the text, even if elements are open.</summary>
    public bool Read(XmlReader reader, bool isInElement)
    {
        Namespaces.Invented.Clear();
        Namespaces.IsParsing = true;
        try
        {
            if (!reader.Read())
            {
                if (markup?.CutAt is { } place)
                    Repairs.Note(Repair.Cut, place);
                return false;
            }
        }
        catch (XmlException error) when (isInElement && FaultWording.IsUnclosed(error))
        {
            Repairs.Note(Repair.Cut, markup?.CutAt ?? new(error.LineNumber, error.LinePosition));
            return false;
        }
        finally
        {
            Namespaces.IsParsing = false;
        }

        for (var count = Namespaces.Invented.Count; count > 0 && reader is IXmlLineInfo node; count--)
            Repairs.Note(Repair.UndeclaredPrefix, new(node.LineNumber, node.LinePosition));
        return true;
    }
}
