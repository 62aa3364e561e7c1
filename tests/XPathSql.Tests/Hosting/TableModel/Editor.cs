namespace XPathSql.Tests.Hosting.TableModel;

internal enum Edit
{
    Unrelated,
    RenameRoot,
    InsertOrder,
    InsertDuplicate,
    ChangeAmount,
    ChangeWho,
    ChangeId,
    DeleteOrder,
    RenameOrder,

    /// <summary>The same records in another order, or for an update one record in place of itself.</summary>
    Rewrite,
    InsertLine,
    ChangeLine,
    DeleteLine,
    NewColumn,
    NewTable,
    FractionAmount,
    TextAmount,
}

/// <summary>A document after an edit, and the update that makes the same edit.</summary>
internal sealed record Edited(Edit Edit, OrderFile File, string XPath, XmlChange Change);

/// <summary>Makes and edits the model's documents. No identity, id or text of a line is given out twice.</summary>
internal sealed class Editor
{
    /// <summary>The document that no step changes. It keeps the table of lines from being folded into that of orders.</summary>
    private readonly OrderFile untouched;
    private int last;

    public Editor()
    {
        untouched = NewFile("untouched");
        First = [untouched, NewFile("d0"), NewFile("d1")];
    }

    /// <summary>The documents with which every history begins.</summary>
    public OrderFile[] First { get; }

    public OrderFile NewFile(string name) => new(name, [NewOrder(isOpen: true), NewOrder(isOpen: false)]);

    /// <param name="file">The document as it is.</param>
    /// <param name="edit">What to do. Where there is nothing to do it to, a record is inserted instead.</param>
    /// <param name="record">Chooses the record.</param>
    /// <param name="inPlace">
    /// Whether an update makes the edit. A replacement that changes all that identifies a record brings another record.
    /// </param>
    public Edited Apply(OrderFile file, Edit edit, int record, bool inPlace)
    {
        if (edit == Edit.Unrelated)
            return new(edit, file with { Stamp = ++last }, "/*/x", XmlChange.Set($"{last}"));
        if (edit == Edit.RenameRoot)
            return new(
                edit,
                file with
                {
                    Root = file.Root == "r" ? "s" : "r",
                },
                "/*",
                XmlChange.Rename(file.Root == "r" ? "s" : "r")
            );
        if (edit is not (Edit.InsertOrder or Edit.InsertDuplicate) && file.Orders.Count > 0)
            return Apply(file, edit, file.Orders[record % file.Orders.Count], record / 2, inPlace);

        var order = NewOrder(isOpen: record < 2);
        (edit, order) =
            edit == Edit.InsertDuplicate ? (edit, order with { Id = untouched.Orders[0].Id }) : (Edit.InsertOrder, order);
        return record % 2 == 0
            ? new(edit, file with { Orders = file.Orders.Insert(0, order) }, "/*/x", XmlChange.After(order.Xml))
            : new(edit, file with { Orders = file.Orders.Add(order) }, "/*", XmlChange.Append(order.Xml));
    }

    private Edited Apply(OrderFile file, Edit edit, Order order, int place, bool inPlace)
    {
        var (path, fresh) = ($"/*/o[@id = '{order.Id}']", NewLine());
        var line = order.Lines.Count == 0 ? null : order.Lines[place % order.Lines.Count];
        Edited Becomes(Order next, string below, XmlChange change) =>
            new(edit, file with { Orders = file.Orders.Replace(order, next) }, path + below, change);
        Edited Costs(string amount) => Becomes(order with { Amount = amount }, "/amt", XmlChange.Set($"'{amount}'"));

        return edit switch
        {
            Edit.ChangeAmount => Costs($"{last}"),
            Edit.FractionAmount => Costs($"{last}.5"),
            Edit.TextAmount => Costs("n/a"),
            Edit.ChangeWho => Becomes(
                order with
                {
                    IsOpen = !order.IsOpen,
                },
                "/@who",
                XmlChange.Set(order.IsOpen ? "'secret'" : "'open'")
            ),
            Edit.ChangeId => Becomes(
                inPlace ? order with { Id = $"k{last}" } : NewOrder(order.IsOpen) with { Amount = order.Amount },
                "/@id",
                XmlChange.Set($"'k{last}'")
            ),
            Edit.DeleteOrder or Edit.RenameOrder => new(
                edit,
                file with
                {
                    Orders = file.Orders.Remove(order),
                },
                path,
                edit == Edit.DeleteOrder ? XmlChange.Delete() : XmlChange.Rename("cancelled")
            ),
            Edit.Rewrite => new(
                edit,
                inPlace
                    ? file
                    : file with
                    {
                        Orders = file.Orders.Reverse().ConvertAll(each => each with { Lines = each.Lines.Reverse() }),
                    },
                path,
                XmlChange.ReplaceWith(order.Xml)
            ),
            Edit.NewColumn when order.Extra is null => Becomes(
                order with
                {
                    Extra = "yes",
                },
                "",
                XmlChange.AddAttributes("extra='yes'")
            ),
            Edit.NewTable when !order.HasParts => Becomes(order with { HasParts = true }, "", XmlChange.Append(Order.PartsXml)),
            Edit.ChangeLine when line is not null => Becomes(
                order with
                {
                    Lines = order.Lines.Replace(line, inPlace ? line with { Text = fresh.Text } : fresh),
                },
                $"/l[. = '{line.Text}']",
                XmlChange.Set($"'{fresh.Text}'")
            ),
            Edit.DeleteLine when line is not null => Becomes(
                order with
                {
                    Lines = order.Lines.Remove(line),
                },
                $"/l[. = '{line.Text}']",
                XmlChange.Delete()
            ),
            _ => Becomes(order with { Lines = order.Lines.Insert(0, fresh) }, "/amt", XmlChange.After(fresh.Xml)) with
            {
                Edit = Edit.InsertLine,
            },
        };
    }

    private Order NewOrder(bool isOpen) => new(++last, $"k{last}", isOpen, "7", [NewLine(), NewLine()]);

    private Line NewLine() => new(++last, $"t{last}");
}
