namespace XPathSql.Cli.Output;

/// <summary>Writes the results of expressions in one of the formats of <c>query</c>.</summary>
internal abstract class ResultWriter : IDisposable
{
    public virtual XPathContent Content => XPathContent.Markup;

    public abstract void Write(int query, XPathResultReader result);

    /// <summary>Ends an expression that failed, perhaps in the middle of a result.</summary>
    public abstract void WriteFailure(int query, string message);

    public abstract void Dispose();
}
