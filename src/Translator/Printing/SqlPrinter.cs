using System.Diagnostics;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Sql;

namespace XPathSql.Translator.Printing;

/// <summary>A parameter's value is a string, a double, or the <see cref="SqlSlot"/> that stands for one.</summary>
internal sealed record SqlStatement(string Text, IReadOnlyList<KeyValuePair<string, object>> Parameters);

/// <summary>Writes a SQL query as text, and collects its parameters.</summary>
internal sealed class SqlPrinter(Dialect dialect, string? parameterPrefix, bool distributed)
    : SqlValuePrinter(dialect, distributed)
{
    /// <summary>SQLite takes 500 members in a compound, and PostgreSQL recurses over them.</summary>
    private const int MostMembers = 100;

    private readonly Dictionary<SqlConstant, string> _parameters = [];

    /// <summary>The caller's query is printed first, so that later parameters can avoid the names in it.</summary>
    private SqlVerbatim? _callersQuery;
    private int _lastParameter;

    /// <summary>With no <paramref name="parameterPrefix"/>, values are written into the text as literals.</summary>
    public static SqlStatement Print(SqlQuery query, Dialect dialect, string? parameterPrefix, bool distributed = false)
    {
        var printer = new SqlPrinter(dialect, parameterPrefix, distributed);
        printer.Query(query);
        return new(
            printer.Output.ToString(),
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

    protected override string? ParameterFor(SqlConstant constant) =>
        parameterPrefix is not null
        && constant is SqlString { IsParameter: true } or SqlReal { IsParameter: true } or SqlSlot or SqlGiven
            ? "@" + (_parameters.GetValueOrDefault(constant) ?? (_parameters[constant] = NextParameter()))
            : null;

    private string NextParameter()
    {
        var name = $"{parameterPrefix}{++_lastParameter}";
        return _callersQuery?.Mentions(name) == true ? NextParameter() : name;
    }

    protected override void Subquery(SqlQuery query) => Output.Parenthesized(() => Query(query));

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
                Output.Write(piece);
                Value(value);
            }

            Output.Write(verbatim.Pieces[^1]);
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

            Output.Write("SELECT * FROM ");
            Subquery(group is [var member] ? member : new SqlCompound(op, group));
            Output.Write(" part");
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
            var cut = Dialect.LongestInlinedChain is { } longest && stages.Count % longest == longest - 1;
            stages.Add(new(first.Alias, reader is null ? first.Query : Detached(reader), Materialized: cut));
        }

        stages.Reverse();
        foreach (var (index, table) in select.With.Concat(stages).Index())
        {
            Output.Write(
                index > 0 ? ", "
                : table.Recursive ? "WITH RECURSIVE "
                : "WITH "
            );
            Output.Write(table.Name + (table.Materialized ? " AS MATERIALIZED " : " AS "));
            Subquery(table.Query);
        }

        if (select.With.Count + stages.Count > 0)
            Output.Break();
        return Detached(select);
    }

    private void Select(SqlSelect select)
    {
        Output.Write(select.Distinct ? "SELECT DISTINCT " : "SELECT ");
        List(
            select.Outputs,
            output =>
            {
                Value(output.Value);
                if (output.Name is { } name && (output.Value as SqlColumn)?.Name != name)
                    Output.Write(" AS " + (output.AlwaysQuoted ? SqlText.Quoted(name) : SqlText.Identifier(name)));
            }
        );

        var where = select.Where;
        foreach (var (index, source) in select.From.Index())
        {
            var fence =
                Dialect.ReordersJoins
                && source is SqlTable table
                && table.Name != table.Alias
                && (index > 0 || table.Order.Count > 0 || (table.Conditions.Count > 0 && where.Count > 0));
            var lateral =
                Dialect.HasLateral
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
                Output.Write(" ON ");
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

    /// <summary>SQLite drops the conditions beside a plain FALSE, and would then refuse a partial index.</summary>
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

        if (select.Offset is null && (!select.Fenced || (select.Limit is not null && Dialect.LimitIsFence)))
            return;
        if (select.Limit is null)
            Clause(Dialect.NoLimit + "OFFSET ");
        else
            Output.Write(" OFFSET ");
        Value(select.Offset ?? 0);
    }

    private void Source(SqlSource source)
    {
        switch (source)
        {
            case SqlTable table:
                Output.Write(table.Name == table.Alias ? table.Name : $"{table.Name} {table.Alias}");
                if (table.Index is { } index && Dialect.TakesIndexHints)
                    Output.Write(index.Length == 0 ? " NOT INDEXED" : " INDEXED BY " + index);
                return;
            case SqlDerived derived:
                Subquery(derived.Query);
                break;
            case SqlRowFunction function:
                Value(function.Call);
                Output.Write($" {source.Alias}{Dialect.RowFunctionColumns}");
                return;
            case SqlValues values:
                Output.Write("(VALUES ");
                List(values.Values, value => Value(new SqlRow([value])));
                Output.Write(")");
                break;
            default:
                throw new UnreachableException();
        }

        Output.Write(" " + source.Alias);
    }

    private void Clause(string keyword)
    {
        Output.Break();
        Output.Write(keyword);
    }
}
