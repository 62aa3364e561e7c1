using XPathSql.Schemas.Editing;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Updating;

/// <summary>Updates that XPath allows, but that would lose a value or leave a document that does not load.</summary>
public class UpdateGuardTests
{
    private const string Prices = "<r><o d='2025-01-01'><p>10</p><n>2</n></o><o d='2026-02-01'><p>12,50</p></o><o><p/></o></r>";

    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task No_value_becomes_NaN_or_blank_by_accident(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadXmlAsync(Prices, "d");
        var variables = new { bad = "1,5", nan = double.NaN };
        (string Value, int Order, string Result)[] refused =
        [
            (". * 2", 2, "'NaN'"),
            ("1 div (. - 10)", 1, "'Infinity'"),
            ("concat(. * 2, ' EUR')", 2, "'NaN EUR'"),
            ("upper-case(string(round(.)))", 2, "'NAN'"),
            ("concat(., ' ', $bad * 2)", 1, "'10 NaN'"),
            ("$nan", 1, "'NaN'"),
            ("if (../n) then 'x' else . + 1", 2, "'NaN'"),
            ("string-join(//p/number(.), ' ')", 1, "'10 NaN NaN'"),
            ("max(//p)", 1, "'NaN'"),
            ("../nmae", 1, "blank"),
            ("normalize-space(../n)", 2, "blank"),
            ("concat(../a, ' ', ../b)", 1, "blank"),
            ("string-join(../n, ',')", 2, "blank"),
            ("avg(../n)", 2, "blank"),
            ("if (../n) then 1 else ()", 2, "blank"),
            ("xs:date(.)", 1, "blank"),
            ("generate-id(../x)", 1, "blank"),
            ("substring(., 1, ../n)", 2, "blank"),
        ];
        (string Value, string Results)[] allowed =
        [
            ("''", "||"),
            ("'NaN'", "NaN|NaN|NaN"),
            ("substring-after(., ',')", "|50|"),
            ("concat(., ../n)", "102|12,50|"),
            ("text()", "10|12,50|"),
            ("replace(string(. * 2), 'NaN', '0')", "20|0|0"),
            ("translate(string(number(.)), 'Na', '00')", "10|000|000"),
            ("concat(substring(. * 2, 1, 99 * (. > 0)), substring(., 1, 99 * not(. > 0)))", "20|12,50|"),
            ("if (. * 0 = 0) then . * 2 else .", "20|12,50|"),
            ("concat(position(), substring(., 2, 1 div 0))", "10|22,50|3"),
            ("count(../n[. * $nan > 1])", "0|0|0"),
        ];

        foreach (var (value, order, result) in refused)
        {
            var error = await Assert.ThrowsAsync<DocumentException>(() =>
                store.UpdateAsync("//p", XmlChange.Set(value), variables)
            );
            Assert.Matches($@"/r\[1]/o\[{order}]/p\[1].* would become {result}", error.Message);
        }

        foreach (var (value, results) in allowed)
            Assert.Equal(
                results,
                string.Join('|', store.PreviewUpdate("//p", XmlChange.Set(value), variables).Select(each => each.Value))
            );
        Assert.Throws<DocumentException>(() => store.PreviewUpdate("//@d", XmlChange.Set("../@e")));
        Assert.Empty(store.PreviewUpdate("//zz", XmlChange.Delete()));
        Assert.Contains(
            "fifth edition",
            Assert.Throws<ArgumentException>(() => store.Update("//p", XmlChange.Rename("preț"))).Message
        );
        Assert.Equal(["10", "12,50", ""], store.Query("//p").Select(node => node.Value));
        Assert.Equal(1, store.Update("//p", XmlChange.Set(". * 2"), options: new() { Limit = 1 }));
        store.Update("//p", XmlChange.Set(". * 2"), options: new() { Strict = true });
        Assert.Equal(["40", "NaN", "NaN"], store.Query("//p").Select(node => node.Value));
    }

    [FullTheory]
    [InlineData(Engine.Sqlite, "summary")]
    [InlineData(Engine.Postgres, "dewey")]
    public async Task What_a_load_would_refuse_is_refused(Engine engine, string schema)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync(schema);
        const string Xml = "<r xml:space=\"preserve\" k=\"v\" p=\"default\"><a><b/></a></r>";
        await store.LoadXmlAsync(Xml, "d");
        static string Each(int count, Func<int, string> part) => string.Concat(Enumerable.Range(0, count).Select(part));
        static string Nested(int depth) => Each(depth, _ => "<n>") + Each(depth, _ => "</n>");
        QueryOptions options = new()
        {
            Strict = true,
            Namespaces = new Dictionary<string, string> { ["bad"] = "urn:\u0001" },
        };
        (string XPath, XmlChange Change, string Reason)[] cases =
        [
            ("/r/@xml:space", XmlChange.Set("'bogus'"), "xml:space"),
            ("/r/@xml:space", XmlChange.Set("''"), "xml:space"),
            ("/r/@k", XmlChange.Rename("xml:space"), "xml:space"),
            ("//a", XmlChange.AddAttributes("xml:space='bogus'"), "xml:space"),
            ("/r/@k", XmlChange.ReplaceWith("xml:space='bogus'"), "xml:space"),
            ("//a", XmlChange.Append("<c xml:space='bogus'/>"), "xml:space"),
            ("//a", XmlChange.Rename("bad:a"), "character"),
            ("//a", XmlChange.After("<c bad:a='1'/>"), "character"),
            ("//b", XmlChange.Append(Nested(9_998)), "deeper"),
            ("//b", XmlChange.ReplaceWith(Nested(9_999)), "deeper"),
            ("//a", XmlChange.AddAttributes(Each(50_001, index => $" a{index}=''")), "more attributes"),
            ("//*", XmlChange.Prepend(Each(130_000, index => $"<a{index}/>")), "names and paths"),
        ];

        foreach (var (xpath, change, reason) in cases)
            Assert.Contains(reason, Assert.ThrowsAny<Exception>(() => store.Update(xpath, change, options: options)).Message);

        Assert.Equal(Xml, store.Query("/r").Single().Xml);
        Assert.Single(store.PreviewUpdate("//b", XmlChange.Before(Nested(9_998))));
        store.Update("/r/@xml:space", XmlChange.Delete());
        store.Update("/r/@p", XmlChange.Rename("xml:space"));
        store.Update("/r/@xml:space", XmlChange.Set("' preserve '"));
        await store.LoadXmlAsync(store.Query("/r").Single().Xml, "again");
    }

    [FullTheory]
    [InlineData("summary")]
    [InlineData("dewey")]
    public async Task What_a_document_has_already_counts_towards_a_limit(string schema)
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync(schema);
        var attributes = string.Concat(Enumerable.Range(0, 49_999).Select(index => $" a{index}=''"));

        // An export writes each of these as five characters.
        var text = $"<![CDATA[{new string('&', 10_200_000)}]]>";
        await store.LoadXmlAsync($"<r{attributes}/>", "wide");
        await store.LoadXmlAsync($"<s>{text}<b/>{text}</s>", "long");

        var wide = Assert.Throws<DocumentException>(() => store.Update("/r", XmlChange.AddAttributes("x='' y=''")));
        var merged = Assert.Throws<DocumentException>(() => store.Update("/s/b", XmlChange.Delete()));

        Assert.Contains("more attributes", wide.Message);
        Assert.Contains("a text longer", merged.Message);
    }

    [FullFact]
    public void A_text_is_measured_as_an_export_would_write_it()
    {
        Assert.Null(LoadableRules.OnText(new string('&', 20_000_000)));
        Assert.Contains("longer", LoadableRules.OnText(new string('&', 20_300_000)));
    }

    [Fact]
    public async Task An_ordering_against_text_is_refused_in_an_update_and_gets_a_hint_elsewhere()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        await store.LoadXmlAsync(Prices, "d");
        List<string> hints = [];
        QueryOptions options = new() { OnHint = hints.Add };

        foreach (
            var test in new[] { "@d >= '2026-01-01'", "'2026-01-01' <= @d", "@d >= 2026-01-01", "@d >= concat('2026', '-01-01')" }
        )
        {
            const string Advice = "xs:date(@d) >= xs:date('2026-01-01')";
            hints.Clear();
            Assert.Contains(
                Advice,
                Assert.Throws<ExpressionException>(() => store.Update($"//o[not({test})]", XmlChange.Delete())).Advice
            );
            Assert.Throws<ExpressionException>(() => store.PreviewUpdate("//o", XmlChange.Set(test)));
            Assert.Equal(0, store.Count($"//o[{test}]", options: options));
            await store.TranslateAsync($"//o[{test}]", options: options);
            Assert.Equal([true, true], hints.Select(hint => hint.Contains(Advice)));
        }

        foreach (
            var (d, count) in new (object, int)[]
            {
                ("5", 0),
                ("2026-01-01", 1),
                ("7", 0),
                (new[] { "2026/01/01" }, 1),
                ("x", 0),
                (new DateOnly(2026, 1, 1), 0),
            }
        )
        {
            hints.Clear();
            store.Count("//o[@d >= $d]", new { d }, options: options);
            Assert.Equal(count, hints.Count(hint => hint.Contains("xs:date")));
        }

        Assert.Equal(1, store.Update("//o[xs:date(@d) >= '2026-01-01' or p < '1.5']", XmlChange.Delete()));
        Assert.Equal(2, store.Update("//o[not(@d >= 'x')]", XmlChange.Delete(), options: new() { Strict = true }));
    }

    [Fact]
    public async Task A_comparison_with_what_is_always_NaN_is_refused_in_an_update_and_gets_a_hint_elsewhere()
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        await store.LoadXmlAsync(Prices, "d");
        List<string> hints = [];
        QueryOptions options = new() { OnHint = hints.Add };
        string[] ofDates =
        [
            "@d >= (if (n = 5) then '2026-01-01' else '2025-01-01')",
            "@d >= (if (n) then 5 else '2025-01-01')",
            "@d >= number('2026-01-01')",
            "0 <= @d <= '2026-12-31'",
            "some $c in ('2026-01-01') satisfies not(@d >= $c)",
            "every $c in '2026', $e in '-01-01' satisfies @d >= concat($c, $e)",
            "@d >= replace('2026/01/01', '/', '-')",
            "@d >= translate('2026/01/01', '/', '-')",
            "@d >= substring('2026-01-01T09', 1, 10)",
            "@d >= concat(n, '-01-01')",
            "@d >= string(xs:date('2026-01-01'))",
            "@d - '2026-01-01' >= 0",
        ];
        string[] others = ["number(n) = 'five'", "count(n) != ''", "n = 0 div 0", "p > '12,50'", "round(p * 'x') < n"];
        string[] sound =
        [
            "string(number(p)) = 'NaN'",
            "number(p) != number(p)",
            "p > (if (n) then n else '')",
            "translate(@d, '-', '') >= translate('2026-01-01', '-', '')",
            "p > replace('12,50', ',', '.')",
            "p > substring-before('2026-01-01', '-')",
            "p > concat('-', n, '.', n)",
            "some $c in '5' satisfies p > $c",
        ];

        foreach (var test in ofDates.Concat(others))
        {
            var error = Assert.Throws<ExpressionException>(() => store.Update($"//o[not({test})]", XmlChange.Delete()));
            Assert.Equal((test, ofDates.Contains(test)), (test, error.Advice?.Contains("xs:date")));
            hints.Clear();
            store.Count($"//o[{test}]", options: options);
            Assert.Contains("is no number", Assert.Single(hints));
        }

        hints.Clear();
        foreach (var test in sound)
            store.PreviewUpdate($"//o[{test}]", XmlChange.Delete(), options: options);
        Assert.Empty(hints);
        store.PreviewUpdate(
            "//o[some $c in $d satisfies @d >= $c]",
            XmlChange.Delete(),
            new { d = "2026-01-01" },
            options: options
        );
        Assert.Contains("xs:date", Assert.Single(hints));
    }

    [Theory]
    [InlineData("charge = false()", 1, "write charge = 'false'")]
    [InlineData("true() != charge", 1, "write charge != 'true'")]
    [InlineData("charge = $no", 1, "write charge = string($no)")]
    [InlineData("string(charge) = false()", 1, "is empty")]
    [InlineData("boolean(charge) = $no", 1, null)]
    [InlineData("charge = string($no)", 2, null)]
    public async Task Nodes_against_a_boolean_get_a_hint(string test, int count, string? hint)
    {
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();
        await store.LoadXmlAsync("<r><a><charge>false</charge></a><a><charge>false</charge></a><a/></r>", "d");
        List<string> hints = [];

        Assert.Equal(count, store.Count($"//a[{test}]", new { no = false }, options: new() { OnHint = hints.Add }));

        Assert.Equal(hint is null ? [] : [true], hints.Select(each => each.Contains(hint!)));
    }
}
