using System.Globalization;
using System.Xml.Linq;
using Dapper;

namespace XPathSql.Tests.Tables;

/// <summary>
/// Looks for each value of some records in the tables that were made of them. A cell can stand for one value only.
/// </summary>
internal static class FlatValues
{
    private static readonly string[] Keys = ["_id", "_document", "_parent", "_position", "_name"];

    public static void AssertHoldsAll(XmlStore store, string name, IEnumerable<XElement> records)
    {
        Dictionary<string, int> cells = [];
        HashSet<XName> marked = [];
        var definition = store.Session.Database.Connection.QuerySingle<string>(
            store.Session.Database.Expand("SELECT definition FROM {view} WHERE name = @name"),
            new { name }
        );
        foreach (var table in XPathSql.Views.TableGroup.FromJson(definition).Tables)
        {
            foreach (var column in table.Columns.Where(column => !Keys.Contains(column.Name)))
            {
                using var reader = store.Session.Database.Connection.ExecuteReader(
                    $"SELECT \"{column.Name}\" FROM \"{table.Name}\" WHERE \"{column.Name}\" IS NOT NULL"
                );
                while (reader.Read())
                {
                    var markup =
                        column.Type == XPathColumnType.Xml
                            ? XElement.Parse(reader.GetString(0), System.Xml.Linq.LoadOptions.PreserveWhitespace)
                            : null;
                    var text = markup is null ? Written(reader[0], column.Type) : Outline(markup);
                    text = column.Type is XPathColumnType.WholeNumber or XPathColumnType.Number or XPathColumnType.ExactNumber
                        ? Numeral(text)
                        : text;
                    if (markup is not null)
                        marked.Add(markup.Name);
                    cells[text] = cells.GetValueOrDefault(text) + 1;
                }
            }
        }

        bool Take(string text) => cells.GetValueOrDefault(text) > 0 && cells[text]-- > 0;

        // Markup is taken from the top down, and covers all that is below it.
        for (var pending = new Stack<XElement>(records); pending.TryPop(out var element);)
        {
            var isMixed =
                element.HasElements
                && element.Nodes().OfType<XText>().Any(text => text.Value.AsSpan().ContainsAnyExcept(" \t\r\n"));
            if (marked.Contains(element.Name) && Take(Outline(element)))
                continue;
            Assert.False(isMixed, isMixed ? $"No markup for {element}" : null);
            foreach (
                var value in Attributes(element)
                    .Select(attribute => attribute.Value)
                    .Concat(element.HasElements || element.Value == "" ? [] : [element.Value])
            )
            {
                if (!Take(value) && !Take(Numeral(value.Trim())) && !Take(Numeral(Unpadded(value.Trim()))))
                    Assert.Fail($"No cell for '{value}' of {element.Name}");
            }

            foreach (var child in element.Elements())
                pending.Push(child);
        }
    }

    /// <summary>Only a cell with a type of number may have lost white space, or zeros at the end of its fraction.</summary>
    private static string Numeral(string digits) => "\u0001" + digits;

    private static string Unpadded(string digits) => digits.Contains('.') ? digits.TrimEnd('0').TrimEnd('.') : digits;

    private static IEnumerable<XAttribute> Attributes(XElement element) =>
        element.Attributes().Where(attribute => !attribute.IsNamespaceDeclaration);

    private static string Outline(XElement element) =>
        $"\0{element.Name}{string.Concat(Attributes(element).Select(each => $" {each.Name}={each.Value}"))}>"
        + string.Concat(element.Nodes().Select(node => node is XElement child ? Outline(child) : (node as XText)?.Value))
        + "\0";

    private static string Written(object value, XPathColumnType type) =>
        value switch
        {
            bool truth => truth ? "true" : "false",
            double number => Oracle.OracleValue.ToText(number),
            DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
            DateTime time => time.ToString(
                type == XPathColumnType.Date ? "yyyy-MM-dd" : "yyyy-MM-dd'T'HH:mm:ss.FFFFFF'Z'",
                CultureInfo.InvariantCulture
            ),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        };
}
