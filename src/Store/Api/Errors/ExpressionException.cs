using XPathSql.Translator;

namespace XPathSql;

/// <summary>An expression is not valid XPath 1.0, uses an unbound name, or is past a limit.</summary>
public sealed class ExpressionException : XPathSqlException
{
    internal ExpressionException(string expression, ExpressionFault fault, Exception? innerException = null)
        : base(
            $"{fault.Message} at {Place(expression, fault.Span.Start)}{(fault.Advice is null ? "" : $"; {fault.Advice}")}",
            innerException
        )
    {
        (Expression, Reason, Advice, Code) = (expression, fault.Message, fault.Advice, ErrorCode.InvalidExpression);
        (Offset, Length) = (fault.Span.Start, fault.Span.Length);
        (Line, Column) = Locate(expression, Offset);
    }

    /// <summary>The whole text of the expression.</summary>
    public string Expression { get; }

    /// <summary>What is wrong, without the position.</summary>
    public string Reason { get; }

    /// <summary>What to write or pass instead, where that is known.</summary>
    public string? Advice { get; }

    /// <summary>Where the fault begins in <see cref="Expression"/>. If the text ends too soon, this is its length.</summary>
    public int Offset { get; }

    /// <summary>How much of the text is at fault, in UTF-16 units. It may be 0.</summary>
    public int Length { get; }

    /// <summary>The line, counted from 1.</summary>
    public int Line { get; }

    /// <summary>The column, in characters counted from 1.</summary>
    public int Column { get; }

    private static (int Line, int Column) Locate(string expression, int offset)
    {
        var before = expression[..offset];
        return (before.Count('\n') + 1, XPathString.Length(before[(before.LastIndexOf('\n') + 1)..]) + 1);
    }

    private static string Place(string expression, int offset) =>
        Locate(expression, offset) is var (line, column) && line > 1 ? $"line {line}, column {column}" : $"column {column}";
}
