namespace XPathSql.Translator;

/// <summary>A rewrite, plan rule or join strategy. Users see its name: <c>ShortenSteps</c> is <c>shorten-steps</c>.</summary>
internal abstract class Rule
{
    public virtual string Name => field ??= Spelling.Hyphenated(GetType().Name);
}
