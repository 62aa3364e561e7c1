using System.Reflection;
using System.Runtime.CompilerServices;
using Xunit.Sdk;
using Xunit.v3;

namespace XPathSql.Tests.Support;

/// <summary>
/// A plain <c>dotnet test</c> is the quick run: it skips the long tests and takes smaller samples. XPATHSQL_TEST_FULL=true, which
/// .ci/run sets, makes it the full run. So does XPATHSQL_TEST_ALL=true, which asks for more still.
/// </summary>
internal static class FullRun
{
    public static bool IsOn { get; } = Settings.IsTrue("XPATHSQL_TEST_FULL") || Settings.IsTrue("XPATHSQL_TEST_ALL");

    /// <summary>Why a long test is skipped, or null in the full run.</summary>
    public static string? SkipReason => IsOn ? null : "Only in the full run: set XPATHSQL_TEST_FULL=true.";

    /// <summary>Skips the calling test in the quick run, unless <paramref name="unless"/> holds.</summary>
    public static void Require(bool unless = false) => Assert.SkipUnless(IsOn || unless, SkipReason ?? "");

    /// <summary>The size of a sample in this run.</summary>
    public static int Size(int quick, int full) => IsOn ? full : quick;
}

/// <summary>A fact that only the full run has.</summary>
internal sealed class FullFactAttribute : FactAttribute
{
    public FullFactAttribute([CallerFilePath] string? sourceFilePath = null, [CallerLineNumber] int sourceLineNumber = -1)
        : base(sourceFilePath, sourceLineNumber) => Skip = FullRun.SkipReason;
}

/// <summary>A theory that only the full run has.</summary>
internal sealed class FullTheoryAttribute : TheoryAttribute
{
    public FullTheoryAttribute([CallerFilePath] string? sourceFilePath = null, [CallerLineNumber] int sourceLineNumber = -1)
        : base(sourceFilePath, sourceLineNumber) => Skip = FullRun.SkipReason;
}

/// <summary>Like <see cref="InlineDataAttribute"/>, for a case that only the full run has.</summary>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
internal sealed class FullDataAttribute(params object?[] data) : DataAttribute
{
    public override ValueTask<IReadOnlyCollection<ITheoryDataRow>> GetData(
        MethodInfo testMethod,
        DisposalTracker disposalTracker
    ) => new([new TheoryDataRow(data) { Skip = FullRun.SkipReason }]);

    public override bool SupportsDiscoveryEnumeration() => true;
}
