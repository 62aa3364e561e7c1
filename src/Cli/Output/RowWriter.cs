using System.Globalization;

namespace XPathSql.Cli.Output;

/// <summary>A decimal or a list, which is JSON already.</summary>
internal sealed record JsonValue(string Text);

/// <summary>Writes rows of strings, numbers, booleans, dates and nulls as CSV, JSON Lines or an aligned table.</summary>
internal abstract class RowWriter : IDisposable
{
    public static RowWriter For(string? format, string[] names, bool guardFormulas = true) =>
        (format ?? (Terminal.IsInteractive ? "table" : "csv")) switch
        {
            "csv" => new CsvRows(names, guardFormulas),
            "json" => new JsonRows(names),
            _ => new AlignedRows(names),
        };

    public abstract void Write(params object?[] row);

    /// <summary>Writes any rows that were held back.</summary>
    public virtual void Dispose() { }

    protected static string ToText(object? value) =>
        value switch
        {
            string text => text,
            JsonValue json => json.Text,
            DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
            DateTime time => time.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFF'Z'", CultureInfo.InvariantCulture),
            bool truth => truth ? "true" : "false",
            double number => WithoutExponent(number),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    /// <summary>The shortest digits that round-trip, written without an exponent as XPath requires.</summary>
    private static string WithoutExponent(double number)
    {
        var text = (number + 0.0).ToString(CultureInfo.InvariantCulture);
        if (!text.Contains('E') || text.Split('E') is not [var mantissa, var power])
            return text;
        var (digits, exponent) = (mantissa.TrimStart('-').Replace(".", ""), int.Parse(power, CultureInfo.InvariantCulture));
        var plain =
            exponent < 0 ? $"0.{new string('0', -exponent - 1)}{digits}"
            : digits.Length > exponent + 1 ? digits.Insert(exponent + 1, ".")
            : digits.PadRight(exponent + 1, '0');
        return number < 0 ? "-" + plain : plain;
    }
}
