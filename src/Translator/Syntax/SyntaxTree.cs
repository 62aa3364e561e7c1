namespace XPathSql.Translator.Syntax;

internal abstract record ExprSyntax(TextSpan Span);

internal sealed record NumberSyntax(double Value, TextSpan Span) : ExprSyntax(Span);

internal sealed record LiteralSyntax(string Value, TextSpan Span) : ExprSyntax(Span);

internal sealed record VariableSyntax(string Name, TextSpan Span) : ExprSyntax(Span);

internal sealed record CallSyntax(string Name, TextSpan NameSpan, IReadOnlyList<ExprSyntax> Arguments, TextSpan Span)
    : ExprSyntax(Span);

/// <summary>A run of unary minus signs.</summary>
internal sealed record NegationSyntax(int Signs, ExprSyntax Operand, TextSpan Span) : ExprSyntax(Span);

/// <summary>Operators of one precedence, applied from the left. Kept flat so that a long run needs no deep stack.</summary>
internal sealed record ChainSyntax(IReadOnlyList<ExprSyntax> Operands, IReadOnlyList<Operator> Operators, TextSpan Span)
    : ExprSyntax(Span);

internal sealed record FilterSyntax(ExprSyntax Source, IReadOnlyList<ExprSyntax> Predicates, TextSpan Span) : ExprSyntax(Span);

internal sealed record RootSyntax(TextSpan Span) : ExprSyntax(Span);

/// <summary>Steps from <paramref name="Start"/>, or from the context node when that is null.</summary>
internal sealed record PathSyntax(ExprSyntax? Start, IReadOnlyList<StepSyntax> Steps, TextSpan Span) : ExprSyntax(Span);

/// <summary>A function as a step, after the nodes of <paramref name="Source"/>.</summary>
internal sealed record MapSyntax(ExprSyntax Source, ExprSyntax Call, TextSpan Span) : ExprSyntax(Span);

internal sealed record IfSyntax(ExprSyntax Test, ExprSyntax Then, ExprSyntax Otherwise, TextSpan Span) : ExprSyntax(Span);

/// <summary><c>some</c> or <c>every</c> with one variable. Several are written as one within another.</summary>
internal sealed record QuantifierSyntax(bool IsEvery, string Variable, ExprSyntax Source, ExprSyntax Test, TextSpan Span)
    : ExprSyntax(Span);

internal sealed record EmptySyntax(TextSpan Span) : ExprSyntax(Span);

internal sealed record StepSyntax(Axis Axis, TestSyntax Test, IReadOnlyList<ExprSyntax> Predicates);

internal abstract record TestSyntax;

/// <summary>Either part may be <c>*</c>; the prefix is null when there is no colon.</summary>
internal sealed record NameTestSyntax(string? Prefix, string LocalName, TextSpan Span) : TestSyntax;

/// <summary><c>node()</c> when <paramref name="Kind"/> is null.</summary>
internal sealed record KindTestSyntax(NodeKind? Kind, string? Target = null) : TestSyntax;
