using XPathSql.Writing;

namespace XPathSql.Tests.Storage;

public class OutcomeLogTests
{
    [Fact]
    public void Outcomes_come_back_as_they_were_given()
    {
        string[] names = ["d#9", "d#10", "d#1", "d#1", "", "😀", "😁", "other"];
        var outcomes = Enumerable
            .Repeat(names, 3000)
            .SelectMany(each => each)
            .Select(
                (name, index) =>
                    new LoadOutcome
                    {
                        Name = name,
                        Status = index % 4 == 0 ? LoadStatus.Failed : LoadStatus.Replaced,
                        Error = index % 4 == 0 ? new(name, "bad") : null,
                        Nodes = index,
                        Bytes = long.MaxValue - index,
                    }
            )
            .ToList();
        using var log = new OutcomeLog();

        outcomes.ForEach(log.Add);

        Assert.Equal(outcomes, log.Read());
    }
}
