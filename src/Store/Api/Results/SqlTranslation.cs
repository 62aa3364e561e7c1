using System.Data.Common;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace XPathSql;

/// <summary>
/// One SQL statement, with no closing semicolon, that can stand alone or as a subquery. For a node-set its columns are
/// <c>document</c>, <c>id</c>, <c>kind</c>, <c>name</c> and <c>value</c>; otherwise <c>document</c> and <c>value</c>,
/// which is NULL for NaN.
/// </summary>
public sealed partial class SqlTranslation
{
    internal SqlTranslation(string text, IReadOnlyDictionary<string, object> parameters) =>
        (Text, Parameters) = (text, parameters);

    /// <summary>The statement. It refers to a parameter as <c>@name</c>.</summary>
    public string Text { get; }

    /// <summary>
    /// The parameters' values, which Dapper takes as they are. The plan depends on them, so translate again for other values.
    /// </summary>
    public IReadOnlyDictionary<string, object> Parameters { get; }

    /// <summary>The names of the rewrites that fired, in order.</summary>
    public IReadOnlyList<string> Rewrites { get; internal init; } = [];

    /// <summary>
    /// The operations in the statement that call this library's own SQLite functions; usually none. The library adds those
    /// functions to the store's connection, but other programs do not have them.
    /// </summary>
    public IReadOnlyList<string> CustomOperations { get; internal init; } = [];

    /// <summary>
    /// The lines of the translator's own plan, if <see cref="TranslationOptions.Explain"/> asked for it: one operator each, with
    /// its estimated rows and cost where the statement is specialized. The wording may change between releases.
    /// </summary>
    public IReadOnlyList<string> Operators { get; internal init; } = [];

    /// <summary>The lines of the database's plan, if <see cref="TranslationOptions.Explain"/> asked for it.</summary>
    public IReadOnlyList<string> DatabasePlan { get; internal set; } = [];

    /// <summary>Adds the parameters to a command whose text includes <see cref="Text"/>.</summary>
    /// <exception cref="ArgumentException">The command has another value under one of the names.</exception>
    public void AddParametersTo(DbCommand command)
    {
        ArgumentNullException.ThrowIfNull(command);

        // Both drivers ignore the sign before a name, and Npgsql its case too.
        var present = command
            .Parameters.Cast<DbParameter>()
            .ToLookup(each => each.ParameterName.TrimStart('@', ':', '$'), each => each.Value, StringComparer.OrdinalIgnoreCase);
        if (Parameters.Keys.FirstOrDefault(name => present[name].Any(value => !Parameters[name].Equals(value))) is { } taken)
        {
            throw new ArgumentException(
                $"the command has a parameter named @{taken} already; give each translation its own ParameterPrefix",
                nameof(command)
            );
        }

        foreach (var (name, value) in Parameters.Where(each => !present.Contains(each.Key)))
        {
            var parameter = command.CreateParameter();
            (parameter.ParameterName, parameter.Value) = (name, value);
            command.Parameters.Add(parameter);
        }
    }

    /// <summary>
    /// The statement and its values as EF Core takes them: pass this to <c>FromSql</c> or <c>SqlQuery</c>, or its <c>Format</c>
    /// and <c>GetArguments()</c> to <c>FromSqlRaw</c> or <c>SqlQueryRaw</c>. EF Core names the parameters itself.
    /// </summary>
    /// <example><code>
    /// var found = await store.TranslateAsync("/Invoice[Total > $least]", new { least = 100 });
    /// var names = db.Database.SqlQuery&lt;Found&gt;(found.ToFormattableString()).Select(each => each.Document);
    /// record Found([property: Column("document")] string Document);
    /// </code></example>
    public FormattableString ToFormattableString()
    {
        List<string> names = [.. Parameters.Keys];
        var format = QuotedOrParameter()
            .Replace(
                Text.Replace("{", "{{", StringComparison.Ordinal).Replace("}", "}}", StringComparison.Ordinal),
                match => names.IndexOf(match.Groups[1].Value) is >= 0 and var index ? $"{{{index}}}" : match.Value
            );
        return FormattableStringFactory.Create(format, [.. names.Select(name => Parameters[name])]);
    }

    /// <summary>The statement.</summary>
    public override string ToString() => Text;

    [GeneratedRegex("""'[^']*'|"[^"]*"|`[^`]*`|@(\w+)""")]
    private static partial Regex QuotedOrParameter();
}
