using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using Mono.Cecil;
using MethodDefinition = Mono.Cecil.MethodDefinition;
using ModuleDefinition = Mono.Cecil.ModuleDefinition;
using TypeDefinition = Mono.Cecil.TypeDefinition;
using TypeReference = Mono.Cecil.TypeReference;
using TypeSpecification = Mono.Cecil.TypeSpecification;

namespace XPathSql.Tests.Architecture;

/// <summary>A top-level type, and its source file as a path under src/, such as <c>Translator/Sql/Terms.cs</c>.</summary>
internal sealed record SourceType(string Name, string File)
{
    /// <summary>Whether the type is in this file, or anywhere under this folder.</summary>
    public bool IsIn(string path) => File == path || File.StartsWith(path + "/", StringComparison.Ordinal);
}

internal sealed record SourceReference(SourceType From, SourceType To)
{
    public override string ToString() => $"{From.File} ({From.Name}) refers to {To.File} ({To.Name})";
}

/// <summary>
/// The references between the library's types, read from its compiled assemblies. A nested type, such as a closure or a state
/// machine, counts as the type that holds it. The compiler copies a constant's value, so using one leaves no reference.
/// </summary>
internal static class SourceReferences
{
    private static readonly string[] Assemblies = ["XPathSql.Shredder", "XPathSql.Translator", "XPathSql.Schemas", "XPathSql"];

    /// <summary>The kind of record in which a PDB names the file of a type that has no code.</summary>
    private static readonly Guid TypeDefinitionDocuments = new("932E74BC-DBA9-4478-8D46-0F32A7BAB3D3");

    static SourceReferences()
    {
        var paths = Array.ConvertAll(Assemblies, name => Path.Combine(AppContext.BaseDirectory, name + ".dll"));
        var modules = Array.ConvertAll(paths, ModuleDefinition.ReadModule);
        var sources = paths.Zip(modules, Locate).SelectMany(types => types).ToDictionary();
        Types = [.. sources.Values];
        All =
        [
            .. (
                from type in modules.SelectMany(module => module.GetTypes())
                where sources.ContainsKey(KeyOf(type))
                from used in Mentions(type).SelectMany(Parts)
                where sources.ContainsKey(KeyOf(used))
                select new SourceReference(sources[KeyOf(type)], sources[KeyOf(used)])
            ).Distinct(),
        ];
        Namespaces =
        [
            .. (
                from type in modules.SelectMany(module => module.GetTypes())
                where sources.ContainsKey(KeyOf(type))
                from used in Mentions(type).SelectMany(Parts)
                select (sources[KeyOf(type)], used.Namespace)
            ).Distinct(),
        ];
        Array.ForEach(modules, module => module.Dispose());
    }

    public static IReadOnlyList<SourceType> Types { get; }

    public static IReadOnlyList<SourceReference> All { get; }

    /// <summary>The namespaces that each type uses, those of other libraries too.</summary>
    public static IReadOnlyList<(SourceType From, string Namespace)> Namespaces { get; }

    private static (string Assembly, string Name) KeyOf(TypeReference type) =>
        type.DeclaringType is { } outer ? KeyOf(outer)
        : type.Scope is ModuleDefinition module ? (module.Assembly.Name.Name, type.FullName)
        : (type.Scope.Name, type.FullName);

    /// <summary>The assembly's types with their files, from its embedded PDB. Generated types have no file.</summary>
    private static Dictionary<(string, string), SourceType> Locate(string path, ModuleDefinition module)
    {
        using PEReader image = new(File.OpenRead(path));
        using var symbols = image.ReadEmbeddedPortablePdbDebugDirectoryData(
            image.ReadDebugDirectory().Single(entry => entry.Type == DebugDirectoryEntryType.EmbeddedPortablePdb)
        );
        var pdb = symbols.GetMetadataReader();

        IEnumerable<DocumentHandle> Documents(TypeDefinition type) =>
            type
                .Methods.Select(method => MetadataTokens.MethodDebugInformationHandle((int)method.MetadataToken.RID))
                .SelectMany(method => pdb.GetMethodDebugInformation(method).GetSequencePoints())
                .Select(point => point.Document)
                .Concat(
                    pdb.GetCustomDebugInformation(MetadataTokens.TypeDefinitionHandle((int)type.MetadataToken.RID))
                        .Select(pdb.GetCustomDebugInformation)
                        .Where(record => pdb.GetGuid(record.Kind) == TypeDefinitionDocuments)
                        .Select(record => MetadataTokens.DocumentHandle(pdb.GetBlobReader(record.Value).ReadCompressedInteger()))
                )
                .Concat(type.NestedTypes.SelectMany(Documents));

        return (
            from type in module.Types
            let file = Documents(type)
                .Select(document => pdb.GetString(pdb.GetDocument(document).Name).Replace('\\', '/').Split("/src/")[^1])
                .FirstOrDefault(name => !name.Contains("/obj/", StringComparison.Ordinal))
            where file is not null
            select (KeyOf(type), new SourceType(type.Name, file))
        ).ToDictionary();
    }

    /// <summary>The types that a type's declaration, members and code name.</summary>
    private static IEnumerable<TypeReference?> Mentions(TypeDefinition type) =>
        [
            type.BaseType,
            .. type.Interfaces.Select(each => each.InterfaceType),
            .. Constraints(type),
            .. type.Fields.Select(field => field.FieldType),
            .. Attributes([type, .. type.Fields, .. type.Properties, .. type.Events, .. type.Methods]),
            .. type.Methods.SelectMany(Mentions),
        ];

    private static IEnumerable<TypeReference?> Mentions(MethodDefinition method) =>
        [
            .. Named(method),
            .. Constraints(method),
            .. Attributes([method.MethodReturnType, .. method.Parameters]),
            .. method.Body?.Variables.Select(variable => variable.VariableType) ?? [],
            .. method.Body?.ExceptionHandlers.Select(handler => handler.CatchType) ?? [],
            .. method.Body?.Instructions.SelectMany(instruction => Named(instruction.Operand)) ?? [],
        ];

    private static IEnumerable<TypeReference> Named(object? operand) =>
        operand switch
        {
            TypeReference type => [type],
            FieldReference field => [field.DeclaringType, field.FieldType],
            GenericInstanceMethod call => [.. call.GenericArguments, .. Named(call.ElementMethod)],
            MethodReference method =>
            [
                method.DeclaringType,
                method.ReturnType,
                .. method.Parameters.Select(each => each.ParameterType),
            ],
            _ => [],
        };

    private static IEnumerable<TypeReference> Constraints(IGenericParameterProvider owner) =>
        owner.GenericParameters.SelectMany(parameter => parameter.Constraints).Select(each => each.ConstraintType);

    private static IEnumerable<TypeReference> Attributes(IEnumerable<ICustomAttributeProvider> owners) =>
        owners
            .SelectMany(owner => owner.CustomAttributes)
            .SelectMany(attribute =>
                attribute.Constructor.Parameters.Any(parameter => parameter.ParameterType.FullName == "System.Type")
                    ?
                    [
                        attribute.AttributeType,
                        .. attribute.ConstructorArguments.Select(each => each.Value).OfType<TypeReference>(),
                    ]
                    : Named(attribute.Constructor)
            );

    /// <summary>The plain types within an array, a reference or a generic type.</summary>
    private static IEnumerable<TypeReference> Parts(TypeReference? type) =>
        type switch
        {
            null or Mono.Cecil.GenericParameter or FunctionPointerType => [],
            GenericInstanceType generic => [generic.ElementType, .. generic.GenericArguments.SelectMany(Parts)],
            TypeSpecification wrapper => Parts(wrapper.ElementType),
            _ => [type],
        };
}
