using CsCheck;

namespace XPathSql.Tests.Hosting.Model;

internal enum Act
{
    Load,
    Replace,
    LoadMalformed,
    LoadCancelled,
    Remove,
    Ask,
    BreakEarly,
    AskCancelled,
    WriteWhileAsking,
    OpenReader,
    ReadToEnd,
    DisposeReader,
    Insert,
    Begin,
    Commit,
    Rollback,
    Savepoint,
    RollbackToSavepoint,
    ReleaseSavepoint,
    Reopen,
    OpenStoreAgain,
    OtherReplaces,
    OtherLooks,
}

/// <summary>One thing that an application does. The numbers choose a document, a value and one of the act's variants.</summary>
internal sealed record Step(Act Act, int Name, int Value, int Variant)
{
    public override string ToString() => $"new(Act.{Act}, {Name}, {Value}, {Variant})";
}

/// <summary>What one application does from its start, on pooled connections or not.</summary>
internal sealed record History(bool Pooling, Step[] Steps)
{
    /// <summary>
    /// Each history draws on a few of the acts, documents and variants. A fault that needs one question asked again and again,
    /// with little else happening, would hardly ever show in an even mix of them all.
    /// </summary>
    public static readonly Gen<History> Any =
        from pooling in Gen.Bool
        from acts in Gen.Enum<Act>().Array[2, 14]
        from names in Gen.Int[0, 2].Array[1, 4]
        from variants in Gen.Int[0, 11].Array[1, 6]
        from steps in Gen.Select(
            Gen.OneOf<Act>([Act.Replace, Act.Ask, Act.Ask, Act.Begin, Act.Reopen, .. acts]),
            Gen.OneOf(names),
            Gen.Int[1, 9],
            Gen.OneOf(variants),
            (act, name, value, variant) => new Step(act, name, value, variant)
        ).Array[10, 40]
        select new History(pooling, steps);

    public override string ToString() => $"Pooling: {Pooling}\n{string.Join(",\n", Steps.AsEnumerable())}";
}
