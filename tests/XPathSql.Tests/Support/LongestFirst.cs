using XPathSql.Tests.Support;
using Xunit.Sdk;
using Xunit.v3;

[assembly: TestCollectionOrderer(typeof(LongestFirst))]

namespace XPathSql.Tests.Support;

/// <summary>The tests of a class run one by one, so a long class that started late would end the run alone.</summary>
public sealed class LongestFirst : ITestCollectionOrderer
{
    private static readonly string[] Longest =
    [
        typeof(Docs.ExampleTests).FullName!,
        typeof(Querying.PropertyTests).FullName!,
        typeof(Querying.LongExpressionTests).FullName!,
        typeof(Querying.ConformanceTests).FullName!,
        typeof(Hosting.TableModelTests).FullName!,
        typeof(Tables.FlattenTests).FullName!,
    ];

    public IReadOnlyCollection<T> OrderTestCollections<T>(IReadOnlyCollection<T> testCollections)
        where T : ITestCollection =>
        [
            .. DefaultTestCollectionOrderer
                .Instance.OrderTestCollections(testCollections)
                .OrderByDescending(collection => Longest.Any(collection.TestCollectionDisplayName.Contains)),
        ];
}
