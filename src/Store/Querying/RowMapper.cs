using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace XPathSql.Querying;

/// <summary>Makes objects from rows. It calls the public constructor that takes the most columns, then sets properties.</summary>
[RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
internal sealed class RowMapper
{
    /// <summary>What trimming must keep of a row's type.</summary>
    public const DynamicallyAccessedMemberTypes Kept =
        DynamicallyAccessedMemberTypes.PublicConstructors | DynamicallyAccessedMemberTypes.PublicProperties;

    private static readonly RecentlyUsed<RowMapper> Made = new(256);

    private readonly Type type;
    private readonly ConstructorInfo? constructor;
    private readonly int[] arguments;
    private readonly PropertyInfo?[] properties;

    public RowMapper(Type type, object given)
    {
        List<(string Name, object? Value)> columns = [.. NamedValues.Of(given)];
        int IndexOf(string? name) => columns.FindIndex(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        this.type = type;
        constructor = type.GetConstructors()
            .Where(candidate =>
                candidate.GetParameters().All(parameter => parameter.HasDefaultValue || IndexOf(parameter.Name) >= 0)
            )
            .MaxBy(candidate => candidate.GetParameters().Length);
        if (constructor is null && !type.IsValueType)
            throw new ArgumentException($"{type.Name} has no public constructor whose parameters are all among the columns");

        var parameters = constructor?.GetParameters() ?? [];
        arguments = [.. parameters.Select(parameter => IndexOf(parameter.Name))];
        properties = [.. columns.Select((column, index) => arguments.Contains(index) ? null : Settable(column.Name))];
        var nullability = new NullabilityInfoContext();
        Members =
        [
            .. columns.Select(
                (column, index) =>
                    new RowMember(
                        column.Name,
                        column.Value,
                        properties[index] is { } property
                            ? nullability.Create(property)
                            : nullability.Create(parameters[Array.IndexOf(arguments, index)])
                    )
            ),
        ];
        Columns = [.. Members.Select(member => member.Column)];
    }

    public IReadOnlyList<RowMember> Members { get; }

    public IReadOnlyList<XPathColumn> Columns { get; }

    /// <summary>Mappers are cached, since reflection costs more than a short query.</summary>
    public static RowMapper For(Type type, object columns) =>
        Made.GetOrAdd($"{type.TypeHandle.Value}{KeyOf(columns)}", () => new(type, columns));

    /// <param name="cell">Gives a column's text.</param>
    /// <exception cref="ValueMismatchException">A value does not fit its member.</exception>
    public object? Create(Func<int, string?> cell)
    {
        var values = new object?[Members.Count];
        for (var index = 0; index < values.Length; index++)
            values[index] = Members[index].Read(cell(index));
        var row = constructor is null
            ? Activator.CreateInstance(type)
            : constructor.Invoke([.. arguments.Select(index => index < 0 ? Type.Missing : values[index])]);
        for (var index = 0; index < values.Length; index++)
            properties[index]?.SetValue(row, values[index]);
        return row;
    }

    private static string KeyOf(object columns) =>
        string.Concat(
            NamedValues
                .Of(columns)
                .Select(column =>
                    column.Value switch
                    {
                        XPathMember { Columns: { } inner } nested => $"\0{column.Name}\0{nested.XPath}\0({KeyOf(inner)}\0)",
                        var value => $"\0{column.Name}\0{value is string}{value}",
                    }
                )
        );

    private PropertyInfo Settable(string name) =>
        Array.Find(type.GetProperties(), each => each.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            is { SetMethod.IsStatic: false } property
            ? property
            : throw new ArgumentException($"{type.Name} has no constructor parameter or settable property for the column {name}");
}
