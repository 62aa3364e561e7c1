using System.Xml;

namespace XPathSql.Shredder.Recovery;

/// <summary>The repairs that are made as the parser reads: prefixes that it lacks, and an end that comes too soon.</summary>
internal sealed class Recovering(MendedMarkup markup, Repairs repairs)
{
    public InventingNamespaces Namespaces { get; } = new();

    /// <summary>False at the end of the text, even if elements are open.</summary>
    public bool Read(XmlReader reader, bool isInElement)
    {
        Namespaces.Invented.Clear();
        Namespaces.IsParsing = true;
        try
        {
            if (!reader.Read())
            {
                if (markup.CutAt is { } place)
                    repairs.Note(Repair.Cut, place);
                return false;
            }
        }
        catch (XmlException error) when (isInElement && FaultWording.IsUnclosed(error))
        {
            repairs.Note(Repair.Cut, markup.CutAt ?? new(error.LineNumber, error.LinePosition));
            return false;
        }
        finally
        {
            Namespaces.IsParsing = false;
        }

        for (var count = Namespaces.Invented.Count; count > 0 && reader is IXmlLineInfo node; count--)
            repairs.Note(Repair.UndeclaredPrefix, new(node.LineNumber, node.LinePosition));
        return true;
    }
}
