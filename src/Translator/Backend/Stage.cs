using XPathSql.Translator.Sql;

namespace XPathSql.Translator.Backend;

/// <summary>A subquery that outputs only its keys and the values that the outer query asks for.</summary>
internal sealed class Stage(string alias, RowSet inner, Func<SqlSelect, SqlSelect> finish)
{
    private readonly List<SqlOutput> _outputs = [];
    private bool _built;

    public SqlExpr Export(SqlExpr value, string name)
    {
        if (value is SqlConstant)
            return value;
        if (_outputs.Find(output => output.Value == value) is not { } found)
        {
            if (_built)
                throw new InvalidOperationException($"{alias} was finished before {name} was asked of it.");
            var taken = _outputs.Exists(output => output.Name == name);
            _outputs.Add(found = new(value, taken ? $"{name}{_outputs.Count}" : name));
        }

        return new SqlColumn(alias, found.Name ?? name);
    }

    public Node Carry(Node node) => new(node.Type, field => Export(node[field], field.Name)) { LacksParent = node.LacksParent };

    public SqlSource Build()
    {
        _built = true;
        return new SqlDerived(finish(inner.Select(_outputs.Count > 0 ? [.. _outputs] : [new SqlOutput(1, "one")])), alias);
    }
}
