using System.Diagnostics;
using System.Globalization;
using XPathSql.Translator.Backend;
using XPathSql.Translator.Sql;

namespace XPathSql.Translator.Printing;

/// <summary>Writes SQL values as text. It alone knows the operators' precedence.</summary>
internal abstract class SqlValuePrinter(Dialect dialect, bool distributed)
{
    /// <summary>SQLite counts each operand of a chain as a level of depth, so long chains are grouped into a tree.</summary>
    private const int MostOperands = 16;

    protected IndentedText Output { get; } = new();

    protected Dialect Dialect => dialect;

    protected abstract void Subquery(SqlQuery query);

    /// <summary>The name of the parameter that stands for a constant, or null to write the constant as a literal.</summary>
    protected abstract string? ParameterFor(SqlConstant constant);

    private enum Precedence
    {
        Any,
        Or,
        And,
        Comparison,

        /// <summary>The databases give these operators different precedence, so they always get brackets.</summary>
        Other,
        Additive,
        Multiplicative,
        Atom,
    }

    private static Precedence PrecedenceOf(SqlExpr value) =>
        value switch
        {
            SqlChain { Operator: "OR" } => Precedence.Or,
            SqlChain { Operator: "AND" } or SqlExists { Negated: true } => Precedence.And,
            SqlBinary { Operator: "+" or "-" } => Precedence.Additive,
            SqlBinary { Operator: "*" or "/" or "%" } => Precedence.Multiplicative,
            SqlChain or SqlCollate or SqlBinary { Operator: "->>" or "<<" or ">>" or "|" or "&" } => Precedence.Other,
            SqlBinary or SqlIs or SqlBetween or SqlInList or SqlInQuery => Precedence.Comparison,
            _ => Precedence.Atom,
        };

    private void Operand(SqlExpr value, Precedence around, bool associates = false)
    {
        var own = PrecedenceOf(value);
        var bare = around == Precedence.Other ? own == Precedence.Atom : own > around || (own == around && associates);
        Output.Write(bare ? "" : "(");
        Value(value);
        Output.Write(bare ? "" : ")");
    }

    protected void Value(SqlExpr value)
    {
        if (value is SqlConstant constant)
        {
            Output.Write(Constant(constant));
            return;
        }

        ExpressionLimits.CheckStack();
        var precedence = PrecedenceOf(value);
        switch (value)
        {
            case SqlStar:
                Output.Write("*");
                break;
            case SqlColumn column:
                Output.Write($"{column.Table}.{SqlText.Identifier(column.Name)}");
                break;
            case SqlBinary binary:
                Operand(binary.Left, precedence, associates: precedence >= Precedence.Additive);
                Output.Write($" {binary.Operator} ");
                Operand(binary.Right, precedence);
                break;
            case SqlChain chain:
                Chain(chain, precedence);
                break;
            case SqlIs test:
                Operand(test.Operand, precedence);
                Output.Write(" IS " + test.State);
                break;
            case SqlCall call:
                Output.Write(call.Function);
                Value(new SqlRow(call.Arguments));
                break;
            case SqlCase choice:
                Case(choice);
                break;
            case SqlCast cast:
                Output.Write("CAST(");
                Value(cast.Operand);
                Output.Write($" AS {Dialect.TypeName(cast.Type)})");
                break;
            case SqlCollate collate:
                Operand(collate.Operand, precedence);
                Output.Write(" COLLATE " + SqlText.Quoted(collate.Collation));
                break;
            case SqlSubscript subscript:
                Value(subscript.Array);
                Output.Write("[");
                Value(subscript.Index);
                Output.Write("]");
                break;
            case SqlRow row:
                Output.Write("(");
                List(row.Values, Value);
                Output.Write(")");
                break;
            case SqlScalar scalar:
                Subquery(scalar.Query);
                break;
            case SqlArray array:
                Output.Write("ARRAY");
                Subquery(array.Query);
                break;
            case SqlExists exists:
                Output.Write(exists.Negated ? "NOT EXISTS " : "EXISTS ");
                Subquery(exists.Query);
                break;
            case SqlBetween range:
                Operand(range.Operand, precedence);
                Output.Write(" BETWEEN ");
                Operand(range.Low, precedence);
                Output.Write(" AND ");
                Operand(range.High, precedence);
                break;
            case SqlInList list:
                Operand(list.Operand, precedence);
                Output.Write(" IN ");
                Value(new SqlRow(list.Values));
                break;
            case SqlInQuery membership:
                Operand(membership.Operand, precedence);
                Output.Write(" IN ");
                Subquery(membership.Query);
                break;
            case SqlWindow window:
                Window(window);
                break;
            default:
                throw new UnreachableException();
        }
    }

    private string Constant(SqlConstant constant) =>
        ParameterFor(constant)
        ?? constant switch
        {
            SqlInteger integer => integer.Value.ToString(CultureInfo.InvariantCulture),
            SqlBoolean truth => truth.Value ? "TRUE" : "FALSE",
            SqlNull absent => Dialect.Null(absent.Type),
            SqlString text => Dialect.String(text.Value),
            SqlBytes bytes => Dialect.Bytes(bytes.Hex),
            SqlReal real => Dialect.Real(real.Value),
            SqlGiven { Value: bool or short or int or long or decimal } given => FormattableString.Invariant($"({given.Value})"),
            SqlGiven given => throw new ArgumentException(
                $"a {given.Value.GetType().Name} cannot be written into a statement's text"
            ),
            _ => throw new UnreachableException(),
        };

    private void Chain(SqlChain chain, Precedence precedence)
    {
        var size = (chain.Operands.Count + MostOperands - 1) / MostOperands;
        foreach (var (index, group) in chain.Operands.Chunk(size).Index())
        {
            if (index > 0 && precedence <= Precedence.And && group is not [SqlBinary { Right: not SqlScalar } or SqlIs])
                Output.Break(extraIndent: 1);
            else if (index > 0)
                Output.Write(" ");
            if (index > 0)
                Output.Write(chain.Operator + " ");
            Operand(group is [var only] ? only : chain with { Operands = group }, precedence, associates: group is [SqlExists]);
        }
    }

    private void Case(SqlCase choice)
    {
        // When Citus sends an INSERT to its workers, it garbles the arms of a CASE that has a subject.
        if (distributed && choice.Subject is { } subject)
            choice = new(null, [.. choice.Arms.Select(arm => (subject.Is(arm.When), arm.Then))], choice.Otherwise);
        Output.Write("CASE");
        void Part(string keyword, SqlExpr? value)
        {
            if (value is null)
                return;
            Output.Write(keyword);
            Value(value);
        }

        Part(" ", choice.Subject);
        foreach (var (when, then) in choice.Arms)
        {
            Part(" WHEN ", when);
            Part(" THEN ", then);
        }

        Part(" ELSE ", choice.Otherwise);
        Output.Write(" END");
    }

    protected void Order(SqlOrder order)
    {
        Value(order.Key);
        Output.Write((order.Descending ? " DESC" : "") + (order.NullsLast ? " NULLS LAST" : ""));
    }

    protected void List<T>(IReadOnlyList<T> items, Action<T> print)
    {
        for (var i = 0; i < items.Count; i++)
        {
            if (i > 0)
                Output.Write(", ");
            print(items[i]);
        }
    }

    private void Window(SqlWindow window)
    {
        Value(window.Call);
        Output.Write(window.Partition.Count > 0 ? " OVER (PARTITION BY " : " OVER (");
        List(window.Partition, Value);
        if (window.Order.Count > 0)
            Output.Write(window.Partition.Count > 0 ? " ORDER BY " : "ORDER BY ");
        List(window.Order, Order);
        Output.Write(window.Frame is null ? ")" : $" {window.Frame})");
    }
}
