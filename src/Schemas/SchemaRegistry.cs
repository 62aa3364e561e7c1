namespace XPathSql.Schemas;

internal static class SchemaRegistry
{
    /// <summary>Every schema, the default first.</summary>
    public static IReadOnlyList<Schema> All { get; } =
    [
        new Summary.SummarySchema(),
        new Accelerator.AcceleratorSchema(),
        new AncestorDescendant.AncestorDescendantSchema(),
        new AncestorLeaf.AncestorLeafSchema(),
        new Proxy.ProxySchema(),
        new Xeek.XeekSchema(),
        new RiTree.RiTreeSchema(),
        new Dewey.DeweySchema(),
        new Ltix.LtixSchema(),
        new Bird.BirdSchema(),
    ];

    public static Schema Default => All[0];

    public static Schema? Find(string name) => All.FirstOrDefault(schema => schema.Name == name);
}
