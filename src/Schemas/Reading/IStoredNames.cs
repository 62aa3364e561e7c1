using XPathSql.Schemas.Rows;
using XPathSql.Translator.Paths;

namespace XPathSql.Schemas.Reading;

/// <summary>Looks up a store's names by name id or by path id. An id that the store lacks gives null.</summary>
internal interface IStoredNames
{
    CatalogName? Name(int id);

    CatalogName? NameOnPath(int id);
}

internal sealed class SnapshotNames(CatalogSnapshot snapshot) : IStoredNames
{
    public CatalogName? Name(int id) => CatalogName.Of(snapshot.Name(id));

    public CatalogName? NameOnPath(int id) => CatalogName.Of(snapshot.NameOfPath(id));
}
