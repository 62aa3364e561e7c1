using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Xml.Linq;

namespace XPathSql.Querying;

internal static class RowMapper
{
    /// <summary>What trimming must keep of a row's type.</summary>
    public const DynamicallyAccessedMemberTypes Members =
        DynamicallyAccessedMemberTypes.PublicConstructors | DynamicallyAccessedMemberTypes.PublicProperties;
}

/// <summary>
/// Makes objects from rows: through the public constructor that takes the most columns, then through properties.
/// </summary>
internal sealed class RowMapper<[DynamicallyAccessedMembers(RowMapper.Members)] T>
{
    private readonly ConstructorInfo? constructor;
    private readonly int[] arguments;
    private readonly PropertyInfo?[] properties;
    private readonly bool[] refusesNull;

    public RowMapper(List<(string Name, object? Value)> columns)
    {
        int IndexOf(string? name) => columns.FindIndex(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        constructor = typeof(T)
            .GetConstructors()
            .Where(candidate =>
                candidate.GetParameters().All(parameter => parameter.HasDefaultValue || IndexOf(parameter.Name) >= 0)
            )
            .MaxBy(candidate => candidate.GetParameters().Length);
        if (constructor is null && !typeof(T).IsValueType)
            throw new ArgumentException(
                $"{typeof(T).Name} has no public constructor whose parameters are all among the columns",
                nameof(columns)
            );

        var parameters = constructor?.GetParameters() ?? [];
        arguments = [.. parameters.Select(parameter => IndexOf(parameter.Name))];
        properties = [.. columns.Select((column, index) => arguments.Contains(index) ? null : Settable(column.Name))];
        Types =
        [
            .. properties.Select(
                (property, index) => property?.PropertyType ?? parameters[Array.IndexOf(arguments, index)].ParameterType
            ),
        ];
        var nullability = new NullabilityInfoContext();
        refusesNull =
        [
            .. properties.Select(
                (property, index) =>
                    (
                        property is null
                            ? nullability.Create(parameters[Array.IndexOf(arguments, index)])
                            : nullability.Create(property)
                    ).WriteState == NullabilityState.NotNull
            ),
        ];
        Columns =
        [
            .. columns.Select(
                (column, index) =>
                    new XPathColumn(
                        column.Name,
                        column.Value as string
                            ?? throw new ArgumentException(
                                $"the column {column.Name} must be an XPath, as a string",
                                nameof(columns)
                            ),
                        Types[index] == typeof(XElement) ? XPathColumnType.Xml : XPathColumnType.Text
                    )
            ),
        ];
    }

    public IReadOnlyList<XPathColumn> Columns { get; }

    public IReadOnlyList<Type> Types { get; }

    public bool TryConvert(int column, string? text, out object? value) =>
        ValueConversion.TryConvert(text, Types[column], out value) && (value is not null || !refusesNull[column]);

    public T Create(object?[] values)
    {
        var row = constructor is null
            ? Activator.CreateInstance<T>()
            : constructor.Invoke([.. arguments.Select(index => index < 0 ? Type.Missing : values[index])]);
        foreach (var (index, property) in properties.Index())
            property?.SetValue(row, values[index]);
        return (T)row!;
    }

    private static PropertyInfo Settable(string name) =>
        Array.Find(typeof(T).GetProperties(), each => each.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            is { SetMethod.IsStatic: false } property
            ? property
            : throw new ArgumentException(
                $"{typeof(T).Name} has no constructor parameter or settable property for the column {name}"
            );
}
