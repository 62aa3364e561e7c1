using System.Collections;
using System.Collections.ObjectModel;
using System.Data;
using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using XPathSql.Schemas.Editing;
using XPathSql.Translator.Statements;

namespace XPathSql.Querying;

/// <summary>The rows of a table statement, with the same types on both databases.</summary>
internal sealed class TableReader(RunningQuery query, Func<QueryRequest, Task<RunningQuery>> start)
    : DbDataReader,
        IDbColumnSchemaGenerator
{
    private readonly QueryRequest request = query.Prepared.Request;
    private readonly IReadOnlyList<ColumnPlan> columns = query.Prepared.Bound.ColumnPlans;
    private readonly object[] values = new object[query.Prepared.Request.Columns.Count];
    private string document = "";
    private string address = "";
    private long rows;
    private long skipped = query.Prepared.Plan.Skipped;
    private bool closed;

    /// <summary>Every later read throws this again, so that a failure cannot look like the end of the rows.</summary>
    private ColumnValueException? badValue;

    public override int FieldCount => columns.Count;

    public override int Depth => 0;

    public override bool HasRows { get; } = query.HasRows;

    public override bool IsClosed => closed;

    public override int RecordsAffected => -1;

    public override object this[int ordinal] => GetValue(ordinal);

    public override object this[string name] => GetValue(GetOrdinal(name));

    public override bool Read() => Blocking.Wait(NextAsync());

    public override Task<bool> ReadAsync(CancellationToken cancellationToken) =>
        cancellationToken.IsCancellationRequested ? Task.FromCanceled<bool>(cancellationToken) : NextAsync().AsTask();

    public async ValueTask<bool> NextAsync()
    {
        if (badValue is not null)
            throw badValue;
        if (rows++ >= request.Options.Limit)
            await query.DisposeAsync().ConfigureAwait(false);
        while (skipped > 0 && await query.ReadAsync().ConfigureAwait(false))
            skipped--;
        if (!await query.ReadAsync().ConfigureAwait(false))
            return false;

        var row = query.Row;
        (document, address) = (row.GetString(0), row.GetString(1 + (2 * values.Length)));
        for (var index = 0; index < values.Length; index++)
        {
            var (type, mismatch) = (columns[index].Type, 1 + values.Length + index);
            values[index] = CellValues.Read(row, 1 + index, type);
            if (values[index] is DBNull && !row.IsNull(mismatch))
                throw await BadValueAsync(columns[index].Name, row.GetString(mismatch), CellValues.Describe(type))
                    .ConfigureAwait(false);
        }

        return true;
    }

    /// <summary>
    /// Makes the error for a value in the current row. This closes the reader, since finding the row's location takes another
    /// query.
    /// </summary>
    public async Task<ColumnValueException> BadValueAsync(string column, string? value, string wanted)
    {
        await CloseAsync().ConfigureAwait(false);
        var options = request.Options with
        {
            Limit = null,
            Offset = 0,
            OrderBy = null,
            Documents = null,
            Strict = false,
            OnHint = null,
            MaxExpressionLength = int.MaxValue,
            MaxExpressionDepth = int.MaxValue,
        };
        var place = QueryRequest.Create(StatementKind.Locations, request.XPath, document, options);
        var located = await start(place with { Variables = request.Variables }).ConfigureAwait(false);
        await using var closing = located.ConfigureAwait(false);
        var (node, location) = (NodeKey.Parse(address), address);
        for (var cursor = ResultCursor.For(located); await cursor.MoveNextAsync().ConfigureAwait(false);)
        {
            if (cursor.Id == node?.Number && node?.Prefix == cursor.NamespacePrefix)
            {
                location = cursor.Location ?? address;
                break;
            }
        }
        return badValue = new(document, location, column, value, wanted);
    }

    public override bool NextResult() => false;

    public override void Close() => Blocking.Wait(CloseAsync());

    public override Task CloseAsync()
    {
        closed = true;
        return query.DisposeAsync().AsTask();
    }

    public override async ValueTask DisposeAsync()
    {
        await CloseAsync().ConfigureAwait(false);
        await base.DisposeAsync().ConfigureAwait(false);
    }

    public override string GetName(int ordinal) => columns[ordinal].Name;

    public override int GetOrdinal(string name)
    {
        var names = columns.Select(column => column.Name).ToList();
        var ordinal = names.Contains(name)
            ? names.IndexOf(name)
            : names.FindIndex(each => each.Equals(name, StringComparison.OrdinalIgnoreCase));
        return ordinal >= 0
            ? ordinal
            : throw new ArgumentOutOfRangeException(nameof(name), name, "there is no column of this name");
    }

    public override string GetDataTypeName(int ordinal) =>
        (columns[ordinal].Type is CellType.DocumentName ? CellType.Text : columns[ordinal].Type).ToString().ToLowerInvariant();

    [return: DynamicallyAccessedMembers(
        DynamicallyAccessedMemberTypes.PublicFields | DynamicallyAccessedMemberTypes.PublicProperties
    )]
    public override Type GetFieldType(int ordinal) => CellValues.TypeOf(columns[ordinal].Type);

    public ReadOnlyCollection<DbColumn> GetColumnSchema() =>
        new([.. Enumerable.Range(0, FieldCount).Select(ordinal => new Column(this, ordinal))]);

    [UnconditionalSuppressMessage("Trimming", "IL2111", Justification = "A column of types is only a place to hold them.")]
    public override DataTable GetSchemaTable()
    {
        var table = new DataTable();
        table.Columns.Add(SchemaTableColumn.ColumnName, typeof(string));
        table.Columns.Add(SchemaTableColumn.ColumnOrdinal, typeof(int));
        table.Columns.Add(SchemaTableColumn.ColumnSize, typeof(int));
        table.Columns.Add(SchemaTableColumn.DataType, typeof(Type));
        table.Columns.Add(SchemaTableColumn.AllowDBNull, typeof(bool));
        for (var ordinal = 0; ordinal < FieldCount; ordinal++)
            table.Rows.Add(GetName(ordinal), ordinal, -1, GetFieldType(ordinal), true);
        return table;
    }

    public override object GetValue(int ordinal) =>
        RawValue(ordinal) is string digits && columns[ordinal].Type == CellType.Decimal
            ? CellValues.ToDecimal(digits)
            : values[ordinal];

    public override int GetValues(object[] target)
    {
        var count = Math.Min(target.Length, values.Length);
        for (var ordinal = 0; ordinal < count; ordinal++)
            target[ordinal] = GetValue(ordinal);
        return count;
    }

    public override bool IsDBNull(int ordinal) => RawValue(ordinal) is DBNull;

    public override T GetFieldValue<T>(int ordinal) =>
        (typeof(T) == typeof(string) ? RawValue(ordinal) : GetValue(ordinal)) switch
        {
            T exact => exact,
            not DBNull when ValueConversion.TryConvert(CellValues.Convertible(values[ordinal]), typeof(T), out var converted) =>
                (T)converted!,
            var value => throw new InvalidCastException(
                $"the value '{value}' of column '{GetName(ordinal)}' is not {ValueConversion.Describe(typeof(T))}"
            ),
        };

    public override bool GetBoolean(int ordinal) => GetFieldValue<bool>(ordinal);

    public override byte GetByte(int ordinal) => GetFieldValue<byte>(ordinal);

    public override char GetChar(int ordinal) => GetFieldValue<char>(ordinal);

    public override DateTime GetDateTime(int ordinal) => GetFieldValue<DateTime>(ordinal);

    public override decimal GetDecimal(int ordinal) => GetFieldValue<decimal>(ordinal);

    public override double GetDouble(int ordinal) => GetFieldValue<double>(ordinal);

    public override float GetFloat(int ordinal) => GetFieldValue<float>(ordinal);

    public override Guid GetGuid(int ordinal) => GetFieldValue<Guid>(ordinal);

    public override short GetInt16(int ordinal) => GetFieldValue<short>(ordinal);

    public override int GetInt32(int ordinal) => GetFieldValue<int>(ordinal);

    public override long GetInt64(int ordinal) => GetFieldValue<long>(ordinal);

    public override string GetString(int ordinal) => GetFieldValue<string>(ordinal);

    public override long GetBytes(int ordinal, long dataOffset, byte[]? buffer, int bufferOffset, int length) =>
        throw new InvalidCastException("no column holds bytes");

    public override long GetChars(int ordinal, long dataOffset, char[]? buffer, int bufferOffset, int length)
    {
        var text = GetString(ordinal);
        if (buffer is null)
            return text.Length;
        var part = text.AsSpan((int)Math.Min(dataOffset, text.Length));
        part = part[..Math.Min(length, part.Length)];
        part.CopyTo(buffer.AsSpan(bufferOffset));
        return part.Length;
    }

    public override IEnumerator GetEnumerator() => new DbEnumerator(this);

    private object RawValue(int ordinal) => values[ordinal] ?? throw new InvalidOperationException("there is no current row");

    private sealed class Column : DbColumn
    {
        public Column(TableReader reader, int ordinal)
        {
            (ColumnName, ColumnOrdinal, AllowDBNull) = (reader.GetName(ordinal), ordinal, true);
            (DataType, DataTypeName) = (reader.GetFieldType(ordinal), reader.GetDataTypeName(ordinal));
        }
    }
}
