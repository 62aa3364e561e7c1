using System.Diagnostics;
using XPathSql.Translator.Dialects;

namespace XPathSql.Translator.Sql;

/// <summary>A parameter's value is a string, a double, or the <see cref="SqlSlot"/> that stands for one.</summary>
internal sealed record SqlStatement(string Text, IReadOnlyList<KeyValuePair<string, object>> Parameters);

/// <summary>Writes a SQL tree as text. This part prints queries; the other prints values.</summary>
internal sealed partial class SqlPrinter
{
    /// <summary>SQLite takes 500 members in a compound, and PostgreSQL recurses over them.</summary>
    private const int MostMembers = 100;

    private readonly IndentedText _text = new();
    private readonly Dictionary<SqlConstant, string> _parameters = [];
    private readonly Dialect _dialect;
    private readonly string? _parameterPrefix;

    /// <summary>It is printed first, so that no parameter gets a name which it uses.</summary>
    private SqlVerbatim? _callersQuery;
    private int _lastParameter;

    private SqlPrinter(Dialect dialect, string? parameterPrefix) => (_dialect, _parameterPrefix) = (dialect, parameterPrefix);

    private bool IsDistributed { get; init; }

    /// <summary>With no <paramref name="parameterPrefix"/>, values are written into the text as literals.</summary>
    public static SqlStatement Print(SqlQuery query, Dialect dialect, string? parameterPrefix, bool distributed = false)
    {
        var printer = new SqlPrinter(dialect, parameterPrefix) { IsDistributed = distributed };
        printer.Query(query);
        return new(
            printer._text.ToString(),
            [.. printer._parameters.Select(each => KeyValuePair.Create(each.Value, ValueOf(each.Key)))]
        );
    }

    private static object ValueOf(SqlConstant constant) =>
        constant switch
        {
            SqlString text => text.Value,
            SqlReal real => real.Value,
            SqlGiven given => given.Value,
            _ => constant,
        };

    private string NextParameter()
    {
        var name = $"{_parameterPrefix}{++_lastParameter}";
        return _callersQuery?.Mentions(name) == true ? NextParameter() : name;
    }

    private void Subquery(SqlQuery query) => _text.Parenthesized(() => Query(query));

    private void Query(SqlQuery query)
    {
        ExpressionLimits.CheckStack();
        if (query is SqlSelect select)
        {
            Select(With(select));
            return;
        }

        if (query is SqlVerbatim verbatim)
        {
            _callersQuery = verbatim;
            foreach (var (piece, value) in verbatim.Pieces.Zip(verbatim.Values))
            {
                _text.Write(piece);
                Value(value);
            }

            _text.Write(verbatim.Pieces[^1]);
            return;
        }

        var (op, members) = (SqlCompound)query;
        if (query is SqlCompound { SharesStages: true })
            members = [With(members[0]) with { With = [] }, .. members.Skip(1)];
        var size = members.Count <= MostMembers ? 1 : (members.Count + MostMembers - 1) / MostMembers;
        foreach (var (index, group) in members.Chunk(size).Index())
        {
            if (index > 0)
                Clause(op + " ");
            if (group is [{ With: [] } only])
            {
                Select(only);
                continue;
            }

            _text.Write("SELECT * FROM ");
            Subquery(group is [var member] ? member : new SqlCompound(op, group));
            _text.Write(" part");
        }
    }

    /// <summary>
    /// Prints a pipeline of subqueries, each reading the one before, as a flat list that needs no parser depth.
    /// </summary>
    private SqlSelect With(SqlSelect select)
    {
        List<SqlCommonTable> stages = [];
        static SqlSelect Detached(SqlSelect reader) =>
            reader.From is [SqlDerived first, ..]
                ? reader with
                {
                    From = [new SqlTable(first.Alias, first.Alias), .. reader.From.Skip(1)],
                }
                : reader;
        for (var reader = select; reader?.From is [SqlDerived first, ..];)
        {
            reader = first.Query is SqlSelect { With: [] } inner ? inner : null;
            var cut = _dialect.LongestInlinedChain is { } longest && stages.Count % longest == longest - 1;
            stages.Add(new(first.Alias, reader is null ? first.Query : Detached(reader), Materialized: cut));
        }

        stages.Reverse();
        foreach (var (index, table) in select.With.Concat(stages).Index())
        {
            _text.Write(
                index > 0 ? ", "
                : table.Recursive ? "WITH RECURSIVE "
                : "WITH "
            );
            _text.Write(table.Name + (table.Materialized ? " AS MATERIALIZED " : " AS "));
            Subquery(table.Query);
        }

        if (select.With.Count + stages.Count > 0)
            _text.Break();
        return Detached(select);
    }

    private void Select(SqlSelect select)
    {
        _text.Write(select.Distinct ? "SELECT DISTINCT " : "SELECT ");
        List(
            select.Outputs,
            output =>
            {
                Value(output.Value);
                if (output.Name is { } name && (output.Value as SqlColumn)?.Name != name)
                    _text.Write(" AS " + (output.AlwaysQuoted ? SqlText.Quoted(name) : SqlText.Identifier(name)));
            }
        );

        var where = select.Where;
        foreach (var (index, source) in select.From.Index())
        {
            var fence =
                _dialect.ReordersJoins
                && source is SqlTable table
                && table.Name != table.Alias
                && (index > 0 || table.Order.Count > 0 || (table.Conditions.Count > 0 && where.Count > 0));
            var lateral =
                _dialect.HasLateral
                && (
                    fence || source is SqlDerived || (source is SqlValues list && !list.Values.All(value => value is SqlConstant))
                );
            var conditions = !fence && source is SqlTable plain ? plain.Conditions : [];
            Clause(
                index == 0 ? "FROM "
                : lateral ? "CROSS JOIN LATERAL "
                : "CROSS JOIN "
            );
            Source(fence ? Fenced((SqlTable)source) : source);
            if (index == 0)
                where = [.. conditions, .. where];
            else if (conditions.Count > 0)
            {
                _text.Write(" ON ");
                Conditions(conditions);
            }
        }

        if (where.Any(condition => !Terms.True.Equals(condition)))
        {
            Clause("WHERE ");
            Conditions(where);
        }

        if (select.GroupBy.Count > 0)
        {
            Clause("GROUP BY ");
            List(select.GroupBy, Value);
        }

        if (select.OrderBy.Count > 0)
        {
            Clause("ORDER BY ");
            List(select.OrderBy, Order);
        }

        Limits(select);
    }

    /// <summary>A plain FALSE would make SQLite drop the other conditions, without which it refuses a partial index.</summary>
    private void Conditions(IEnumerable<SqlExpr> conditions) =>
        Value(
            Terms.All(
                conditions
                    .SelectMany(condition => condition is SqlChain { Operator: "AND" } all ? all.Operands : [condition])
                    .Select(condition => Terms.False.Equals(condition) ? new SqlInteger(0).Is(1) : condition)
            )
        );

    private static SqlDerived Fenced(SqlTable table) =>
        new(
            new SqlSelect([new(new SqlStar())], [table with { Order = [] }])
            {
                OrderBy = table.Order,
                Limit = table.Limit is { } limit ? new SqlInteger(limit) : null,
                Fenced = true,
            },
            table.Alias
        );

    private void Limits(SqlSelect select)
    {
        if (select.Limit is { } limit)
        {
            Clause("LIMIT ");
            Value(limit);
        }

        if (select.Offset is null && (!select.Fenced || (select.Limit is not null && _dialect.LimitIsFence)))
            return;
        if (select.Limit is null)
            Clause(_dialect.NoLimit + "OFFSET ");
        else
            _text.Write(" OFFSET ");
        Value(select.Offset ?? 0);
    }

    private void Source(SqlSource source)
    {
        switch (source)
        {
            case SqlTable table:
                _text.Write(table.Name == table.Alias ? table.Name : $"{table.Name} {table.Alias}");
                if (table.Index is { } index && _dialect.TakesIndexHints)
                    _text.Write(index.Length == 0 ? " NOT INDEXED" : " INDEXED BY " + index);
                return;
            case SqlDerived derived:
                Subquery(derived.Query);
                break;
            case SqlRowFunction function:
                Value(function.Call);
                _text.Write($" {source.Alias}{_dialect.RowFunctionColumns}");
                return;
            case SqlValues values:
                _text.Write("(VALUES ");
                List(values.Values, value => Value(new SqlRow([value])));
                _text.Write(")");
                break;
            default:
                throw new UnreachableException();
        }

        _text.Write(" " + source.Alias);
    }

    private void Order(SqlOrder order)
    {
        Value(order.Key);
        if (order.Descending)
            _text.Write(" DESC");
        if (order.NullsLast)
            _text.Write(" NULLS LAST");
    }

    private void Clause(string keyword)
    {
        _text.Break();
        _text.Write(keyword);
    }

    private void List<T>(IReadOnlyList<T> items, Action<T> print)
    {
        for (var i = 0; i < items.Count; i++)
        {
            if (i > 0)
                _text.Write(", ");
            print(items[i]);
        }
    }
}
