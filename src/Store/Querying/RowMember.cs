using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Text.Json;
using System.Xml.Linq;

namespace XPathSql.Querying;

/// <summary>A value does not fit its member's type. The table's reader catches this, and adds the row's location.</summary>
internal sealed class ValueMismatchException(string member, string? text, Type type) : Exception
{
    public string Member => member;

    public string? Text => text;

    public Type Type => type;
}

/// <summary>One member of a typed row: the column that it needs, and how that column's text becomes its value.</summary>
[RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
internal sealed class RowMember
{
    private readonly NullabilityInfo member;

    /// <summary>For a list, the type of its items.</summary>
    private readonly NullabilityInfo? item;
    private readonly RowMapper? nested;

    public RowMember(string name, object? source, NullabilityInfo member)
    {
        (this.member, item) = (member, ItemOf(member));
        var type = Nullable.GetUnderlyingType((item ?? member).Type) ?? (item ?? member).Type;
        nested = source is XPathMember { Columns: { } columns } ? new(type, columns) : null;
        if (nested is { Columns: var inner } && (inner.Count == 0 || inner.Any(column => column.IsDocumentName)))
            throw new ArgumentException($"the record {name} needs columns, and only the row itself can have the document's name");
        Column = source switch
        {
            XPathMember record when nested is not null => new(name, record.XPath, XPathColumnType.List)
            {
                Members = nested.Columns,
            },
            XPathMember when item is null => XPathColumn.DocumentName(name) with { SortsAs = OrderOf(type) },
            string xpath when type == typeof(XElement) && item is not null => new(name, xpath, XPathColumnType.List)
            {
                Members = [new(name, ".", XPathColumnType.Xml)],
            },
            string xpath when item is not null => new(name, xpath, XPathColumnType.List),
            string xpath when type == typeof(XElement) => new(name, xpath, XPathColumnType.Xml),
            string xpath => new(name, xpath, XPathColumnType.Text) { SortsAs = OrderOf(type) },
            _ => throw new ArgumentException($"the column {name} must be an XPath, as a string, or an XPathMember that fits it"),
        };
        IsSortable = Column.Type != XPathColumnType.List && type != typeof(TimeSpan);
    }

    public XPathColumn Column { get; }

    /// <summary>Whether the database can put its values in the order that .NET would.</summary>
    public bool IsSortable { get; }

    public object? Read(string? text)
    {
        if (Column.Type != XPathColumnType.List)
            return Convert(text, member);
        using var json = JsonDocument.Parse(text ?? "[]");
        var found = json.RootElement;
        if (item is null)
            return found.GetArrayLength() > 0 ? Item(found[0], member) : Convert(null, member);

        var items = Array.CreateInstance(item.Type, found.GetArrayLength());
        var index = 0;
        foreach (var each in found.EnumerateArray())
            items.SetValue(Item(each, item), index++);
        return member.Type.IsArray
            ? items
            : Activator.CreateInstance(member.Type.IsInterface ? ListOf(item.Type) : member.Type, [items]);
    }

    private static Type ListOf(Type item) => typeof(List<>).MakeGenericType(item);

    private static NullabilityInfo? ItemOf(NullabilityInfo member) =>
        member switch
        {
            { Type.IsSZArray: true } => member.ElementType,
            { GenericTypeArguments: [var item], Type: var type } when type.IsAssignableTo(typeof(IEnumerable)) =>
                type.IsAssignableFrom(ListOf(item.Type))
                || type.GetConstructor([typeof(IEnumerable<>).MakeGenericType(item.Type)]) is not null
                    ? item
                    : throw new ArgumentException($"a {type.Name} cannot be filled; make the member an array or a List"),
            _ => null,
        };

    /// <summary>Null where values sort as their text.</summary>
    private static XPathColumnType? OrderOf(Type type) =>
        Type.GetTypeCode(type) switch
        {
            _ when type.IsEnum => null,
            TypeCode.Boolean => XPathColumnType.Boolean,
            >= TypeCode.SByte and <= TypeCode.Int64 => XPathColumnType.WholeNumber,
            TypeCode.UInt64 or TypeCode.Decimal => XPathColumnType.ExactNumber,
            TypeCode.Single or TypeCode.Double => XPathColumnType.Number,
            _ when type == typeof(DateTime) || type == typeof(DateTimeOffset) => XPathColumnType.Timestamp,
            _ when type == typeof(DateOnly) => XPathColumnType.Date,
            _ => null,
        };

    private object? Item(JsonElement json, NullabilityInfo wanted)
    {
        if (nested is null)
            return Convert((json.ValueKind == JsonValueKind.Array ? json[0] : json).GetString(), wanted);
        try
        {
            return nested.Create(index =>
                json[index] is { ValueKind: JsonValueKind.Array } list ? list.GetRawText() : json[index].GetString()
            );
        }
        catch (ValueMismatchException mismatch)
        {
            throw new ValueMismatchException($"{Column.Name}.{mismatch.Member}", mismatch.Text, mismatch.Type);
        }
    }

    private object? Convert(string? text, NullabilityInfo wanted) =>
        ValueConversion.TryConvert(text, wanted.Type, out var value)
        && (value is not null || wanted.WriteState != NullabilityState.NotNull)
            ? value
            : throw new ValueMismatchException(Column.Name, text, wanted.Type);
}
