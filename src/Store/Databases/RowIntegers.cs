using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace XPathSql.Databases;

/// <summary>Reads an integer column of any width. A slim Npgsql data source reads each only as its own type.</summary>
internal static class RowIntegers
{
    public static long Long(this DbDataReader row, int column) =>
        (row is SqliteDataReader ? typeof(long) : row.GetFieldType(column)) switch
        {
            var type when type == typeof(long) => row.GetInt64(column),
            var type when type == typeof(int) => row.GetInt32(column),
            _ => Convert.ToInt64(row.GetValue(column), null),
        };

    public static int Int(this DbDataReader row, int column) => checked((int)row.Long(column));
}
