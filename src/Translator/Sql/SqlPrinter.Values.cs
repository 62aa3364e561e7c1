using System.Diagnostics;
using System.Globalization;

namespace XPathSql.Translator.Sql;

internal sealed partial class SqlPrinter
{
    /// <summary>SQLite counts each operand of a chain as a level of depth, so long chains are grouped into a tree.</summary>
    private const int MostOperands = 16;

    private enum Precedence
    {
        Any,
        Or,
        And,
        Comparison,

        /// <summary>The databases rank these differently, so they are always bracketed among other operators.</summary>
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
        _text.Write(bare ? "" : "(");
        Value(value);
        _text.Write(bare ? "" : ")");
    }

    private void Value(SqlExpr value)
    {
        if (value is SqlConstant constant)
        {
            _text.Write(Constant(constant));
            return;
        }

        ExpressionLimits.CheckStack();
        var precedence = PrecedenceOf(value);
        switch (value)
        {
            case SqlStar:
                _text.Write("*");
                break;
            case SqlColumn column:
                _text.Write($"{column.Table}.{SqlText.Identifier(column.Name)}");
                break;
            case SqlBinary binary:
                Operand(binary.Left, precedence, associates: precedence >= Precedence.Additive);
                _text.Write($" {binary.Operator} ");
                Operand(binary.Right, precedence);
                break;
            case SqlChain chain:
                Chain(chain, precedence);
                break;
            case SqlIs test:
                Operand(test.Operand, precedence);
                _text.Write(" IS " + test.State);
                break;
            case SqlCall call:
                _text.Write(call.Function);
                Value(new SqlRow(call.Arguments));
                break;
            case SqlCase choice:
                Case(choice);
                break;
            case SqlCast cast:
                _text.Write("CAST(");
                Value(cast.Operand);
                _text.Write($" AS {_dialect.TypeName(cast.Type)})");
                break;
            case SqlCollate collate:
                Operand(collate.Operand, precedence);
                _text.Write(" COLLATE " + SqlText.Quoted(collate.Collation));
                break;
            case SqlSubscript subscript:
                Value(subscript.Array);
                _text.Write("[");
                Value(subscript.Index);
                _text.Write("]");
                break;
            case SqlRow row:
                _text.Write("(");
                List(row.Values, Value);
                _text.Write(")");
                break;
            case SqlScalar scalar:
                Subquery(scalar.Query);
                break;
            case SqlArray array:
                _text.Write("ARRAY");
                Subquery(array.Query);
                break;
            case SqlExists exists:
                _text.Write(exists.Negated ? "NOT EXISTS " : "EXISTS ");
                Subquery(exists.Query);
                break;
            case SqlBetween range:
                Operand(range.Operand, precedence);
                _text.Write(" BETWEEN ");
                Operand(range.Low, precedence);
                _text.Write(" AND ");
                Operand(range.High, precedence);
                break;
            case SqlInList list:
                Operand(list.Operand, precedence);
                _text.Write(" IN ");
                Value(new SqlRow(list.Values));
                break;
            case SqlInQuery membership:
                Operand(membership.Operand, precedence);
                _text.Write(" IN ");
                Subquery(membership.Query);
                break;
            case SqlWindow window:
                Window(window);
                break;
            default:
                throw new UnreachableException();
        }
    }

    private string Constant(SqlConstant constant)
    {
        if (
            _parameterPrefix is not null
            && constant is SqlString { IsParameter: true } or SqlReal { IsParameter: true } or SqlSlot or SqlGiven
        )
        {
            return "@" + (_parameters.GetValueOrDefault(constant) ?? (_parameters[constant] = NextParameter()));
        }

        return constant switch
        {
            SqlInteger integer => integer.Value.ToString(CultureInfo.InvariantCulture),
            SqlBoolean truth => truth.Value ? "TRUE" : "FALSE",
            SqlNull absent => _dialect.Null(absent.Type),
            SqlString text => _dialect.String(text.Value),
            SqlBytes bytes => _dialect.Bytes(bytes.Hex),
            SqlReal real => _dialect.Real(real.Value),
            SqlGiven { Value: bool or short or int or long or decimal } given => FormattableString.Invariant($"({given.Value})"),
            SqlGiven given => throw new ArgumentException(
                $"a {given.Value.GetType().Name} cannot be written into a statement's text"
            ),
            _ => throw new UnreachableException(),
        };
    }

    private void Chain(SqlChain chain, Precedence precedence)
    {
        var size = (chain.Operands.Count + MostOperands - 1) / MostOperands;
        foreach (var (index, group) in chain.Operands.Chunk(size).Index())
        {
            if (index > 0 && precedence <= Precedence.And && group is not [SqlBinary { Right: not SqlScalar } or SqlIs])
                _text.Break(extraIndent: 1);
            else if (index > 0)
                _text.Write(" ");
            if (index > 0)
                _text.Write(chain.Operator + " ");
            Operand(group is [var only] ? only : chain with { Operands = group }, precedence, associates: group is [SqlExists]);
        }
    }

    private void Case(SqlCase choice)
    {
        // When Citus sends an INSERT to its workers, it garbles the arms of a CASE that has a subject.
        if (IsDistributed && choice.Subject is { } subject)
            choice = new(null, [.. choice.Arms.Select(arm => (subject.Is(arm.When), arm.Then))], choice.Otherwise);
        _text.Write("CASE");
        void Part(string keyword, SqlExpr? value)
        {
            if (value is null)
                return;
            _text.Write(keyword);
            Value(value);
        }

        Part(" ", choice.Subject);
        foreach (var (when, then) in choice.Arms)
        {
            Part(" WHEN ", when);
            Part(" THEN ", then);
        }

        Part(" ELSE ", choice.Otherwise);
        _text.Write(" END");
    }

    private void Window(SqlWindow window)
    {
        Value(window.Call);
        _text.Write(window.Partition.Count > 0 ? " OVER (PARTITION BY " : " OVER (");
        List(window.Partition, Value);
        if (window.Order.Count > 0)
            _text.Write(window.Partition.Count > 0 ? " ORDER BY " : "ORDER BY ");
        List(window.Order, Order);
        _text.Write(window.Frame is null ? ")" : $" {window.Frame})");
    }
}
