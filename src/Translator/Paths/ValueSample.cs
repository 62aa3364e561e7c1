using XPathSql.Translator.Statements;

namespace XPathSql.Translator.Paths;

/// <summary>The stored values of some of the nodes on one path, from which the share that passes a test is estimated.</summary>
internal sealed class ValueSample
{
    /// <summary>A longer value is cut to this length.</summary>
    public const int LongestValue = 200;

    private readonly Dictionary<string, int> _counts;
    private readonly int _size;
    private readonly double _distinct;

    /// <param name="values">Null for a node with mixed content.</param>
    /// <param name="nodes">All the nodes on the path.</param>
    public ValueSample(IReadOnlyList<string?> values, long nodes)
    {
        _counts = values.OfType<string>().CountBy(value => value).ToDictionary();
        _size = Math.Max(values.Count, 1);
        Numbers = [.. values.Select(value => XPathNumber.Parse(value)).Where(number => !double.IsNaN(number))];

        // The estimator of Haas and Stokes: values that were seen once stand for those that were not seen.
        var once = _counts.Values.Count(count => count == 1);
        _distinct = Math.Max(1, _size * _counts.Count / (_size - once + (once * (double)_size / Math.Max(nodes, _size))));
        Typical = Math.Max(Rare, _counts.Values.Sum(count => count * (count - 1.0)) / (_size * (double)_size));
    }

    /// <summary>The share of nodes that equal a value drawn at random from the data.</summary>
    public double Typical { get; }

    /// <summary>The share of values that are numbers.</summary>
    public double Numeric => Numbers.Length / (double)_size;

    /// <summary>The share of nodes that equal a value which the sample has at most once.</summary>
    private double Rare => 1 / Math.Max(_distinct, _size);

    private double[] Numbers { get; }

    public double Equal(string value) =>
        OfOneValue(_counts.GetValueOrDefault(value.Length > LongestValue ? value[..LongestValue] : value));

    public double Equal(double value) => OfOneValue(Numbers.Count(number => number == value));

    public double LongerThan(int length) => _counts.Sum(each => each.Key.Length > length ? each.Value : 0) / (double)_size;

    public double OfStrings(Func<string, bool> test) => Smoothed(_counts.Sum(each => test(each.Key) ? each.Value : 0));

    public double OfNumbers(Func<double, bool> test) => Smoothed(Numbers.Count(test));

    private double OfOneValue(int seen) => seen > 1 ? (double)seen / _size : Rare;

    private double Smoothed(int seen) => (seen + 0.5) / (_size + 1);
}
