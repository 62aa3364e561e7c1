using XPathSql.Catalog;
using XPathSql.Databases;
using XPathSql.Storage;
using XPathSql.Views;

namespace XPathSql.Admin;

/// <summary>Compares materialized tables with the documents.</summary>
internal static class TableCheck
{
    public static async Task<List<StoreProblem>> RunAsync(StoreSql sql, StoreHeader header)
    {
        if (await MaterializedTables.FindAsync(sql, header).ConfigureAwait(false) is not { } tables)
            return [];
        return await tables.ReadingAsync(CheckAsync).ConfigureAwait(false);

        async Task<List<StoreProblem>> CheckAsync()
        {
            List<StoreProblem> problems = [];
            foreach (var group in tables.Groups)
            {
                if (group.Lacking is { } lacking)
                    problems.Add(new(null, Growth.OutOfDateMessage(group, lacking)));
                var present = await tables.Ddl.InspectAsync(group.Tables).ConfigureAwait(false);
                foreach (var table in group.Tables)
                {
                    if (present.GetValueOrDefault(table.Name) is { IsUnderPolicy: true })
                        throw new StoreException(
                            $"a row-level policy hides part of the table '{table.Name}' from this role; check it with BYPASSRLS"
                        );
                    if (present.ContainsKey(table.Name))
                        problems.AddRange(
                            await DescribeAsync(
                                    table,
                                    await tables.Contents.CompareAsync(group.Scope, table).ConfigureAwait(false)
                                )
                                .ConfigureAwait(false)
                        );
                    else
                        problems.Add(
                            new(null, $"the table '{table.Name}' is missing; make '{group.Name}' again, or drop it as a view")
                        );
                }
            }

            return problems;
        }

        Task<List<StoreProblem>> DescribeAsync(TableDefinition table, List<long> documents) =>
            new DocumentTable(sql).ProblemsOfAsync(
                documents,
                $"its rows in the table '{table.Name}' do not match it",
                $"the table '{table.Name}' has rows of no stored document"
            );
    }
}
