using CsCheck;
using XPathSql.Translator.Backend;

namespace XPathSql.Tests.Generators;

/// <summary>Costs and thresholds drawn at random, so that small stores get every plan that large ones can.</summary>
internal static class ForcedCosts
{
    /// <summary>The same for each statement, so a failure can be shrunk.</summary>
    public static Func<CostModel, CostModel> From(ulong seed) =>
        usual =>
        {
            var random = new PCG(3, seed);
            T OneOf<T>(params T[] choices) => choices[random.Next((uint)choices.Length)];
            return usual with
            {
                Row = OneOf(usual.Row, 0, 1000),
                FewDocuments = OneOf(usual.FewDocuments, 0, 0),
                FewSiblings = OneOf(usual.FewSiblings, 1),
                FewNodes = OneOf(usual.FewNodes, 0),
                MostArms = OneOf(usual.MostArms, usual.MostArms, usual.MostArms, 1),
                MostAncestors = OneOf(usual.MostAncestors, 1),
                TextSearch = 0,
                Weight = _ => OneOf(1e-9, 1e-3, 1, 1e9),
            };
        };
}
