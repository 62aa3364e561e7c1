using System.Collections.ObjectModel;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;
using XPathSql.Translator;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Sql;
using XPathSql.Translator.Statements;
using XPathSql.Translator.Syntax;

namespace XPathSql.Querying;

/// <summary>Everything that decides a statement, apart from the store.</summary>
internal sealed record QueryRequest(
    StatementKind Kind,
    string XPath,
    IReadOnlyDictionary<string, object> Variables,
    string? Document,
    QueryOptions Options
)
{
    public IReadOnlyList<XPathColumn> Columns { get; init; } = [];

    /// <summary>The columns, then their members, then the members of those.</summary>
    public List<XPathColumn> AllColumns
    {
        get
        {
            List<XPathColumn> all = [.. Columns];
            for (var index = 0; index < all.Count; index++)
                all.AddRange(all[index].Members ?? []);
            return all;
        }
    }

    /// <summary>The caller cannot use a number, string or boolean.</summary>
    public bool NeedsNodes { get; init; }

    /// <summary>The type to convert the result to.</summary>
    public XPathType? Scalar { get; init; }

    /// <inheritdoc cref="DocumentSelection.ChecksPolicy"/>
    public bool ChecksPolicy { get; init; }

    /// <summary>Only the documents with these ids.</summary>
    public IReadOnlyList<long>? DocumentIds { get; init; }

    public string IdList => string.Join(',', DocumentIds ?? []);

    public DocumentSelection Selection =>
        new()
        {
            Name = Document is null ? null : Terms.Parameter(Document),
            Glob = Options.DocumentPattern,
            ChecksPolicy = ChecksPolicy,
            Names = Options.Documents is { } set ? set.Selection(index => Terms.Given(set.Values[index])) : null,
            Ids = DocumentIds is { } ids
                ? (Terms.Parameter(IdList), (int)BitOperations.RoundUpToPowerOf2((uint)ids.Count))
                : null,
        };

    /// <summary>The cache key. It leaves out a plan's arguments: the variables' values and the document's name.</summary>
    public string Key
    {
        get
        {
            var key = new StringBuilder();
            void Add(params ReadOnlySpan<object?> parts)
            {
                foreach (var part in parts)
                    key.Append(
                            part is string text ? $"{text.Length}'{text}" : Convert.ToString(part, CultureInfo.InvariantCulture)
                        )
                        .Append(';');
            }

            Add(Kind, NeedsNodes, Scalar, XPath, Document is null, Options.DocumentPattern, Options.DefaultNamespace);
            Add(Options.Strict, Options.IgnoreNamespaces, Options.Limit, Options.Offset, Selection.Ids?.Count);
            Add(Options.Documents?.Key, Options.Style, Options.Costs is null ? null : RuntimeHelpers.GetHashCode(Options.Costs));
            Add(Options.MaxExpressionLength, Options.MaxExpressionDepth, Variables.Count, Columns.Count);
            foreach (var (name, value) in Variables)
                Add(name, value.GetType().Name);
            foreach (var column in AllColumns)
            {
                Add(column.Name, column.XPath, column.Type, column.Separator);
                Add(column.IsDocumentName, column.SortsAs, column.Members?.Count);
            }

            foreach (var order in Options.OrderBy ?? [])
                Add(order.Column, order.Descending);
            foreach (var (prefix, uri) in Options.Namespaces ?? Enumerable.Empty<KeyValuePair<string, string>>())
                Add(prefix, uri);
            return key.ToString();
        }
    }

    [RequiresUnreferencedCode(NamedValues.TrimmingWarning)]
    public static QueryRequest Create(
        StatementKind kind,
        string xpath,
        object? variables,
        string? document,
        QueryOptions? options
    ) => Create(kind, xpath, document, options) with { Variables = VariableValues.Of(NamedValues.Of(variables)) };

    public static QueryRequest Create(StatementKind kind, string xpath, string? document, QueryOptions? options)
    {
        ArgumentNullException.ThrowIfNull(xpath);
        options ??= new();
        if (options.Limit < 0 || options.Offset < 0 || options.Timeout <= TimeSpan.Zero)
            throw new ArgumentException(
                "a limit or an offset cannot be negative, and a timeout must be positive",
                nameof(options)
            );
        if (
            new[] { document, options.DocumentPattern, options.DefaultNamespace }.Any(text =>
                text?.Length > 0 && !StoredText.IsValid(text)
            )
        )
            throw new ArgumentException(
                "a document's name or a namespace cannot hold NUL or half a surrogate pair",
                nameof(options)
            );
        if (options.OrderBy is [_, ..] && kind is not (StatementKind.Table or StatementKind.View))
            throw new ArgumentException("only a table has columns to order by", nameof(options));
        return new(kind, xpath, ReadOnlyDictionary<string, object>.Empty, document, options);
    }

    /// <summary>The index of a named column. <paramref name="use"/> completes the error if there is no such column.</summary>
    public int IndexOf(string column, string use) =>
        Columns.ToList().FindIndex(each => each.Name.Equals(column, StringComparison.OrdinalIgnoreCase)) is >= 0 and var index
            ? index
            : throw new ArgumentException(
                $"there is no column '{column}' to {use}; there are {string.Join(", ", Columns.Select(each => each.Name))}"
            );

    /// <exception cref="ExpressionException">One of the expressions is not valid.</exception>
    public BoundRequest Bind(ILookup<string, string>? rootDeclarations, bool anyPrefix = false, bool keepVariables = false)
    {
        var bindings = new Bindings
        {
            Namespaces = Options.Namespaces,
            DefaultNamespace = Options.DefaultNamespace,
            Variables = Variables,
            Strict = Options.Strict,
            IgnoresNamespaces = Options.IgnoreNamespaces,
            RootDeclarations = rootDeclarations,
            AcceptsAnyPrefix = anyPrefix,
            KeepsVariables = keepVariables,
        };
        BoundExpression BindOne(string text, bool relative, string? needsNodes, Func<Expr, Expr> convert) =>
            Reporting(
                text,
                () =>
                {
                    var bound = XPathTranslator.Bind(
                        text,
                        bindings,
                        new(Options.MaxExpressionLength, Options.MaxExpressionDepth),
                        relative,
                        tree =>
                            needsNodes is null || tree.Type == XPathType.NodeSet
                                ? convert(tree)
                                : throw Binder.NotNodes(tree, new(0, text.Length), needsNodes)
                    );
                    var suspects = Kind == StatementKind.Targets ? bound.Suspects.OfType<NaNComparison>() : [];
                    return suspects.Select(each => each.Fault(text)).FirstOrDefault(fault => fault is not null) is { } refusal
                        ? throw refusal
                        : bound;
                }
            );

        var main = BindOne(
            XPath,
            relative: false,
            NeedsNodes ? "this kind of query" : null,
            tree =>
                Scalar is { } type ? tree.As(type)
                : Kind == StatementKind.Count && tree is Compound list ? Lists.Flatten(list, list.ItemType).Set
                : tree
        );
        var columns = AllColumns.ConvertAll(column =>
            BindOne(
                column.XPath,
                relative: true,
                column.Members is not null ? "a nested record"
                    : column.Type == XPathColumnType.Xml ? "an xml column"
                    : null,
                tree =>
                    Kind == StatementKind.Targets
                    || (column.Type is XPathColumnType.Text or XPathColumnType.ExactNumber && WrittenNumber.MayBe(tree))
                        ? tree.As(XPathType.String)
                        : tree
            )
        );

        // The test for a suspect value is built here, since a shared plan no longer knows how a value is computed from variables.
        if (Kind == StatementKind.Targets && !Options.Strict && columns is [var value])
            columns.Add(new(value.Text, Reporting(value.Text, () => TargetStatements.Flaw(value.Tree)), []));
        return new(this, main, columns);
    }

    /// <summary>The prefixes that only the documents can bind. They are found by parsing alone.</summary>
    public string[] UnboundPrefixes() =>
        Options.Strict || Options.IgnoreNamespaces
            ? []
            :
            [
                .. AllColumns
                    .Select(column => column.XPath)
                    .Prepend(XPath)
                    .SelectMany(text => Parser.PrefixesIn(text, new(Options.MaxExpressionLength, Options.MaxExpressionDepth)))
                    .Where(prefix => prefix is not ("*" or "xml") && Options.Namespaces?.GetValueOrDefault(prefix) is null),
            ];

    /// <summary>A copy that a shared plan may keep, without any of the caller's values or objects.</summary>
    public QueryRequest WithoutValues() =>
        this with
        {
            Variables = ReadOnlyDictionary<string, object>.Empty,
            Document = null,
            DocumentIds = null,
            Options = Options with { OnHint = null, Namespaces = null, Documents = null, OrderBy = [.. Options.OrderBy ?? []] },
        };

    public static T Reporting<T>(string expression, Func<T> stage)
    {
        try
        {
            return stage();
        }
        catch (ExpressionFault fault)
        {
            throw new ExpressionException(expression, fault);
        }
    }
}
