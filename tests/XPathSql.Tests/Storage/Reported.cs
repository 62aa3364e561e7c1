namespace XPathSql.Tests.Storage;

/// <summary>Unlike <see cref="Progress{T}"/>, runs its action before the load goes on.</summary>
internal sealed class Reported(Action<LoadProgress> action) : IProgress<LoadProgress>
{
    public void Report(LoadProgress value) => action(value);
}
