using System.Diagnostics;
using XPathSql.Translator.Binding;
using XPathSql.Translator.Paths;
using XPathSql.Translator.Physical;
using XPathSql.Translator.Sql;

namespace XPathSql.Translator.Backend;

/// <summary>What the optimizer, the lowering and the schema share while they make one statement.</summary>
internal sealed class PlanScope
{
    private const int MostListedNames = 1_000;

    /// <summary>With more paths than this, matching them during translation costs more than it saves.</summary>
    private const int MostMatchedPaths = 50_000;

    private int _aliases;
    private SqlVerbatim? _callersQuery;

    public PlanScope(PlanTarget target, DocumentSelection documents)
    {
        (Target, Documents) = (target, documents);
        (Counts, Samples) = (new(target.Catalog, documents), new(this));
        Functions = target.Dialect.Functions(this);
        Navigation = target.Navigate(this);
        var matchPaths = target is { Optimize: true, Catalog.PathCount: <= MostMatchedPaths } && Navigation.ByPath is not null;
        Paths = new(matchPaths ? target.Catalog?.Summary : null);
        if (documents.Names is var (names, _))
            DeclareWanted(names(this));
    }

    public PlanTarget Target { get; }

    public DocumentSelection Documents { get; }

    public Counts Counts { get; }

    public Samples Samples { get; }

    public Dialect Dialect => Target.Dialect;

    /// <summary>
    /// Whether a sorted, limited probe can run for each value of a list. That needs <c>LATERAL</c>, and Citus refuses it.
    /// </summary>
    public bool CanProbePerValue => Dialect.HasLateral && !Target.Distributed;

    public CostModel Costs => Target.Costs;

    public Navigation Navigation { get; }

    public PathMatcher Paths { get; }

    public DatabaseFunctions Functions { get; }

    /// <summary>The XPath operations in the statement that call a function which plain SQLite lacks.</summary>
    public List<string> CustomOperations { get; } = [];

    /// <summary>Uncorrelated common tables. They go before the whole statement, which keeps it shallow.</summary>
    public List<SqlCommonTable> CommonTables { get; } = [];

    /// <summary>The common table of the selected documents' names, if the selection lists any.</summary>
    public string? Wanted { get; private set; }

    /// <summary>Whether a caller wrote the query of <see cref="Wanted"/>.</summary>
    public bool HasCallersQuery => _callersQuery is not null;

    /// <summary>The access path for a search that the optimizer has put into the plan.</summary>
    public IValueSeek SeekOf(NodeType type, ValueSearch search) =>
        Navigation.ByValue?.Find(type, search) ?? throw new UnreachableException();

    public string Name(string suffix) => SqlText.StoreObject(Target.Store, suffix, Target.DatabaseSchema);

    public SqlTable Table(string suffix, string? alias = null) => new(Name(suffix), Alias(alias ?? suffix));

    /// <summary>
    /// A fresh alias. Its number keeps it from being a keyword or a table's name. It also avoids every word of a caller's query,
    /// because SQLite lets each common table see all the others.
    /// </summary>
    public string Alias(string name)
    {
        var letters = string.Concat(name.Take(24).Select(each => char.IsAsciiLetter(each) ? char.ToLowerInvariant(each) : '_'));
        var alias = $"{(letters.Trim('_') is { Length: > 0 } stem ? stem : "n")}_{++_aliases}";
        return _callersQuery?.Mentions(alias) == true ? Alias(name) : alias;
    }

    /// <summary>
    /// Makes the query for the documents' names the first common table, where no column is in scope. A caller's query is nested
    /// one level deeper, where PostgreSQL does not allow it to write.
    /// </summary>
    private void DeclareWanted(SqlQuery names)
    {
        _callersQuery = names as SqlVerbatim;
        Wanted = Alias("wanted");
        CommonTables.Add(new($"{Wanted}(name)", _callersQuery?.AsSubquery(Alias("given")) ?? names));
    }

    public static string Label(NodeType type) =>
        type.Test.LocalName
        ?? type.Kinds switch
        {
            Kinds.Element => "element",
            Kinds.Attribute => "attribute",
            Kinds.Text => "text",
            _ => "node",
        };

    /// <summary>The stored ids of some paths.</summary>
    public static List<int> Ids(IEnumerable<SummaryPath> paths)
    {
        List<int> ids = [];
        foreach (var path in paths)
        {
            if (path.Kind != NodeKind.Text)
                ids.Add(path.Id);
        }

        ids.Sort();
        return ids;
    }

    /// <summary>The condition that a name id is one that passes the test.</summary>
    public SqlExpr HasName(SqlExpr id, NodeTest test)
    {
        if (Target.Catalog?.Matching(test).Select(name => name.Id).ToList() is { Count: <= MostListedNames } ids)
            return id.In(ids);
        var name = Table("name");
        return Dialect.Among(id, Terms.Select(name["id"], name.On(NameConditions(name, test))));
    }

    /// <summary>Equality with a column whose index may hold only a prefix of the text.</summary>
    public SqlExpr IsLongText(SqlExpr column, SqlExpr text) =>
        Terms.All(
            column.Is(text),
            Dialect.LongestIndexedText is { } length
                ? Terms.Fn("left", column, length).Is(Terms.Fn("left", text, length))
                : Terms.True
        );

    /// <summary>The conditions on a row of the name table that make it pass the test.</summary>
    public IEnumerable<SqlExpr> NameConditions(SqlTable name, NodeTest test)
    {
        if (test.LocalName is { } localName)
            yield return IsLongText(name["local_name"], Terms.Parameter(localName));
        if (test.Uri is { } uri)
            yield return name["uri"].Is(Terms.Parameter(uri));
        yield return name["kind"].In(test.Kinds.Members().Select(kind => (int)kind));
    }
}
