using System.Data.Common;
using System.Text.Json;
using Npgsql;
using XPathSql.Databases;
using XPathSql.Schemas;
using XPathSql.Translator.Sql;
using XPathSql.Views;

namespace XPathSql.Providers.Postgres;

internal sealed class PostgresTableDdl(StoreSql sql, StoreHome home, bool isDistributed) : TableDdl(sql, home.Schema)
{
    private readonly PostgresTableLocks locks = new(sql);

    public override string WarningUntilCommit =>
        locks.Rewrites
            ? " Commit soon: a repeatable-read transaction that begins before you do finds a retyped table empty."
            : "";

    /// <summary>
    /// Each table has a row type of the same name, so type names are taken too. Array types do not count, since PostgreSQL
    /// renames those.
    /// </summary>
    public override async Task<List<string>> TakenAsync(string[] names) =>
        [
            .. await base.TakenAsync(names).ConfigureAwait(false),
            .. await Sql.TextsAsync(
                    $"""
                    SELECT name::text FROM unnest(ARRAY[{SqlList.Parameters(names.Length, after: 1)}]::name[]) AS name
                    WHERE EXISTS (SELECT FROM pg_catalog.pg_class WHERE relname = name AND relnamespace = $1::regnamespace)
                      OR EXISTS (
                        SELECT FROM pg_catalog.pg_type WHERE typname = name AND typnamespace = $1::regnamespace AND typelem = 0)
                    """,
                    [home.Schema, .. names]
                )
                .ConfigureAwait(false),
        ];

    public override bool IsRefusal(DbException error) =>
        error is PostgresException { InvariantSeverity: "ERROR", SqlState: var state }
        && state != PostgresErrorCodes.QueryCanceled
        && state is not (PostgresErrorCodes.SerializationFailure or PostgresErrorCodes.DeadlockDetected);

    /// <summary>
    /// Class 23 is a constraint, 22 a value that a user's expression cannot take, and P0 what a trigger raises. 54000 is a row or
    /// an index entry that is too large.
    /// </summary>
    public override bool IsConflict(DbException error) =>
        error.SqlState is ['2', '2' or '3', ..] or ['P', '0', ..] or PostgresErrorCodes.ProgramLimitExceeded
        || error is PostgresException { Routine: "ExecWithCheckOptions" };

    public override (string Column, string Type) AddressOf(TableDefinition table, bool hasKey) =>
        hasKey && table.Key() is { } key ? (SqlText.Quoted(key), "text") : ("ctid", "tid");

    public override string ReadableAddress(TableDefinition table, bool hasKey) =>
        $"CAST({AddressOf(table, hasKey).Column} AS text)";

    /// <summary>JSON has dates in ISO's form, whatever the session's DateStyle.</summary>
    public override string Readable(string value, ColumnDefinition column) =>
        column.Type switch
        {
            XPathColumnType.ExactNumber or XPathColumnType.List => $"CAST({value} AS text)",
            XPathColumnType.Date or XPathColumnType.Timestamp => $"to_json({value}) #>> '{{}}'",
            _ => value,
        };

    /// <summary>A row's ctid changes whenever someone updates it.</summary>
    public override string KeepingAddresses(bool hasKey) => hasKey || isDistributed ? "" : " FOR NO KEY UPDATE";

    public override Task ClaimAsync(IReadOnlyList<string> tables, bool retypes) =>
        locks.ClaimAsync([.. tables.Select(Identifier)], retypes);

    public override Task ConfirmAsync() => locks.ConfirmAsync();

    public override async Task<string?> SubscribersScriptAsync(TableGroup? before, TableGroup after)
    {
        const string publications =
            "SELECT pubname::text FROM pg_catalog.pg_publication_tables "
            + "WHERE quote_ident(schemaname) = $1 AND tablename::text IN (SELECT json_array_elements_text($2::json))";
        var names = JsonSerializer.Serialize([.. after.Tables.Select(table => table.Name)], GroupJson.Default.StringArray);
        if (await Sql.TextsAsync(publications, home.Schema, names).ConfigureAwait(false) is [])
            return null;

        // The script drops no column or table, since the publisher goes on sending its values until it changes too.
        List<string> statements = [];
        foreach (var table in after.Tables)
        {
            if (before?.Find(table.Name) is not { } old)
            {
                statements.Add(Creating(table));
                statements.AddRange(table.Key() is { } key ? [AddingKey(table, key)] : []);
            }
            else if (Changes(old, table, converts: true).ToList() is [_, ..] changes)
                statements.Add(Altering(table, changes));
        }
        return statements.Count == 0 ? null : string.Concat(statements.Select(statement => statement + "; ")).TrimEnd();
    }

    public override Task<string?> AdoptAsync(TableGroup group, TableDefinition table) =>
        new PostgresTableAccess(Sql).GrantAsync(home, Identifier, group, table);

    public override async Task CreateAsync(TableDefinition table)
    {
        await base.CreateAsync(table).ConfigureAwait(false);

        // A published table refuses deletes without a replica identity.
        await RunAsync($"ALTER TABLE {Identifier(table.Name)} REPLICA IDENTITY FULL").ConfigureAwait(false);
        if (isDistributed)
            await ShardAsync(table).ConfigureAwait(false);
    }

    /// <summary>For a table that was made before its store was distributed.</summary>
    public async Task DistributeAsync(TableDefinition table)
    {
        await DropKeyAsync(table).ConfigureAwait(false);
        await ShardAsync(table).ConfigureAwait(false);
        await AddIndexesAsync(table, new()).ConfigureAwait(false);
        await Sql.TextsAsync("SELECT truncate_local_data_after_distributing_table($1::regclass)::text", Identifier(table.Name))
            .ConfigureAwait(false);
    }

    /// <summary>One statement, so that the table is written at most once.</summary>
    public override async Task ChangeColumnsAsync(TableDefinition old, TableDefinition table)
    {
        var dropping = old
            .Columns.Where(column => table.Find(column.Name) is null)
            .Select(column => $"DROP COLUMN {SqlText.Quoted(column.Name)}");
        Task AlterAsync(bool converts) =>
            dropping.Concat(Changes(old, table, converts)).ToList() is [_, ..] changes
                ? locks.RunAsync(Altering(table, changes))
                : Task.CompletedTask;

        // A value does not convert if the new definition has a narrower type. The caller then writes each value again.
        static bool IsBadValue(StoreException error) => error.InnerException is DbException { SqlState: ['2', '2', ..] };
        if (await Sql.AttemptAsync(() => AlterAsync(converts: true), IsBadValue).ConfigureAwait(false) is not null)
            await AlterAsync(converts: false).ConfigureAwait(false);
    }

    public override Task AnalyzeAsync(TableDefinition table) => RunAsync($"ANALYZE {Identifier(table.Name)}");

    protected override (string Sql, object?[] Values) Inspecting(string[] tables) =>
        (
            $"""
            WITH t AS (
              SELECT oid AS id, relname::text AS name FROM pg_catalog.pg_class
              WHERE relnamespace = $1::regnamespace AND relkind = 'r'
                AND relname = ANY(ARRAY[{SqlList.Parameters(tables.Length, after: 1)}]::name[])
            )
            SELECT name, 'column', attname::text,
              (SELECT pg_get_expr(adbin, id) FROM pg_catalog.pg_attrdef WHERE adrelid = id AND adnum = attnum)
            FROM t JOIN pg_catalog.pg_attribute ON attrelid = id
            WHERE attnum > 0 AND NOT attisdropped AND attgenerated = ''
            UNION ALL
            SELECT name, CASE WHEN indisunique THEN 'unique' ELSE 'index' END,
              (SELECT relname::text FROM pg_catalog.pg_class WHERE oid = indexrelid),
              (SELECT attname::text FROM pg_catalog.pg_attribute
               WHERE attrelid = id AND attnum = indkey[place] AND indpred IS NULL)
            FROM t JOIN pg_catalog.pg_index ON indrelid = id, generate_series(0, indnkeyatts - 1) AS place
            UNION ALL
            SELECT name, 'referrer',
              (SELECT CASE WHEN relnamespace = $1::regnamespace THEN relname::text ELSE oid::regclass::text END
               FROM pg_catalog.pg_class WHERE oid = conrelid),
              (SELECT attname::text FROM pg_catalog.pg_attribute WHERE attrelid = id AND attnum = number)
            FROM t JOIN pg_catalog.pg_constraint ON confrelid = id, unnest(confkey) AS number
            UNION ALL
            SELECT name, kind, '', NULL FROM t, unnest(ARRAY[
              (SELECT 'rule' FROM pg_catalog.pg_trigger WHERE tgrelid = id AND NOT tgisinternal LIMIT 1),
              (SELECT 'rule' FROM pg_catalog.pg_constraint WHERE conrelid = id AND contype IN ('c', 'f', 'x') LIMIT 1),
              CASE WHEN NOT has_table_privilege(id, 'UPDATE') THEN 'no update' END,
              CASE WHEN row_security_active(id) THEN 'policy' END]) AS kind
            WHERE kind IS NOT NULL
            """,
            [home.Schema, .. tables]
        );

    /// <summary>
    /// Asks the server what depends on each column, and on the whole table. Indexes, constraints and policies that use only the
    /// key columns do not count, since the library creates those itself.
    /// </summary>
    protected override Task<List<string>> UsedAsync(TableDefinition table) =>
        Sql.TextsAsync(
            """
            SELECT DISTINCT coalesce(attname::text, '') FROM pg_catalog.pg_depend
            LEFT JOIN pg_catalog.pg_attribute ON attrelid = refobjid AND attnum = refobjsubid
            WHERE refclassid = 'pg_catalog.pg_class'::regclass AND refobjid = $1::regclass
              AND classid::regclass::text IN ('pg_rewrite', 'pg_trigger', 'pg_policy', 'pg_constraint', 'pg_class', 'pg_proc')
              AND NOT (classid::regclass::text IN ('pg_class', 'pg_policy') AND refobjsubid = 0)
              AND NOT (classid::regclass::text IN ('pg_constraint', 'pg_class', 'pg_policy')
                AND coalesce(attname IN ('_id', '_parent', '_doc'), false))
            """,
            Identifier(table.Name)
        );

    protected override (string Sql, object?[] Values) Referring(TableDefinition table) =>
        (
            """
            SELECT CASE WHEN relnamespace = $1::regnamespace THEN relname::text ELSE conrelid::regclass::text END,
              CASE WHEN has_table_privilege(conrelid, 'SELECT') AND has_schema_privilege(relnamespace, 'USAGE')
                AND NOT row_security_active(conrelid)
              THEN format('EXISTS (SELECT FROM %s AS r WHERE %s)', conrelid::regclass, (
                SELECT string_agg(format('r.%I = t.%I', referring.attname, referred.attname), ' AND ')
                FROM unnest(conkey, confkey) AS pair (own, other)
                JOIN pg_catalog.pg_attribute AS referring ON referring.attrelid = conrelid AND referring.attnum = own
                JOIN pg_catalog.pg_attribute AS referred ON referred.attrelid = confrelid AND referred.attnum = other))
              ELSE 'true' END
            FROM pg_catalog.pg_constraint JOIN pg_catalog.pg_class ON pg_class.oid = conrelid WHERE confrelid = $2::regclass
            """,
            [home.Schema, Identifier(table.Name)]
        );

    protected override async Task AddKeyAsync(TableDefinition table, string column)
    {
        const string keys = "SELECT conname::text FROM pg_catalog.pg_constraint WHERE conrelid = $1::regclass AND contype = 'p'";
        if (await Sql.TextsAsync(keys, Identifier(table.Name)).ConfigureAwait(false) is [])
            await RunAsync(AddingKey(table, column)).ConfigureAwait(false);
    }

    protected override async Task DropKeyAsync(TableDefinition table)
    {
        if (table.Key() is not { } column)
            return;
        await RunAsync($"ALTER TABLE {Identifier(table.Name)} DROP CONSTRAINT IF EXISTS {SqlText.Quoted(KeyName(table))}")
            .ConfigureAwait(false);
        await RunAsync($"ALTER TABLE {Identifier(table.Name)} ALTER COLUMN {SqlText.Quoted(column)} DROP NOT NULL")
            .ConfigureAwait(false);
    }

    /// <summary>A list is indexed by its items.</summary>
    protected override string IndexOn(TableDefinition table, string column, string index) =>
        $"{SqlText.Quoted(index)} ON {Identifier(table.Name)} "
        + $"USING {(table.Find(column)?.Type == XPathColumnType.List ? "gin" : "btree")} ({SqlText.Quoted(column)})";

    /// <summary>On Citus a key must have the column that the table is sharded by.</summary>
    private string AddingKey(TableDefinition table, string column) =>
        $"ALTER TABLE {Identifier(table.Name)} ADD CONSTRAINT {SqlText.Quoted(KeyName(table))} "
        + $"PRIMARY KEY ({SqlText.Quoted(column)}{(isDistributed ? $", {TableDefinition.Document}" : "")})";

    private string Altering(TableDefinition table, List<string> changes) =>
        $"ALTER TABLE {Identifier(table.Name)} {string.Join(", ", changes)}";

    /// <summary>The clauses that add the new columns and retype the changed ones.</summary>
    private IEnumerable<string> Changes(TableDefinition old, TableDefinition table, bool converts) =>
        table
            .Columns.Where(column => old.Find(column.Name) is null)
            .Select(column => $"ADD COLUMN {Declared(column)}")
            .Concat(
                Retyped(old, table)
                    .Select(column =>
                        (Name: SqlText.Quoted(column.Name), Type: TypeOf(column), Was: old.Find(column.Name) ?? column)
                    )
                    .Select(each =>
                        $"ALTER COLUMN {each.Name} TYPE {each.Type} USING "
                        + (converts ? $"({Readable(each.Name, each.Was)})::text::{each.Type}" : "NULL")
                    )
            );

    private Task ShardAsync(TableDefinition table) =>
        Distribution.ShardAsync(Sql, Identifier(table.Name), TableDefinition.Document);
}
