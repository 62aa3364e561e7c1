using System.Text;

namespace XPathSql.Bench.Data;

/// <summary>Record-like documents of about 2 KB. Each customer has <see cref="PerCustomer"/> consecutive orders.</summary>
internal static class Orders
{
    public const int PerCustomer = 5;

    public static string Write(int number, int seed)
    {
        var random = new Random(unchecked((seed * 1_000_003) + number));
        var xml = new StringBuilder(
            $"""
            <order id="o{number}">
              <customer id="c{number / PerCustomer}">
                <name>{TreeShape.Text(random, 2)}</name>
                <email>c{number / PerCustomer}@example.org</email>
              </customer>

            """
        );
        for (var lines = random.Next(7, 13); lines > 0; lines--)
        {
            xml.Append(
                null,
                $"""
                  <line sku="s{random.Next(50_000)}">
                    <description>{TreeShape.Text(random, 9)}</description>
                    <quantity>{random.Next(1, 20)}</quantity>
                    <price>{random.Next(100, 99_999) / 100.0:F2}</price>
                  </line>

                """
            );
        }

        return xml.Append("</order>").ToString();
    }
}
