using System.Security;
using CsCheck;
using XPathSql.Tests.Oracle;
using XPathSql.Tests.Storage;
using XPathSql.Tests.Support;

namespace XPathSql.Tests.Querying;

public class PatternTests
{
    public static TheoryData<Engine> Engines => StoreTesting.Engines;

    /// <summary>PostgreSQL's engine picks another match than XPath for many of these, and must then not be used.</summary>
    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Random_patterns_match_and_replace_as_a_backtracking_engine_does(Engine engine)
    {
        var random = new PCG(6, PropertyTests.Seed($"patterns {engine}"));
        string OneOf(params string[] choices) => choices[random.Next((uint)choices.Length)];
        string Some(int most, Func<string> make, string between = "") =>
            string.Join(between, Enumerable.Range(0, 1 + (int)random.Next((uint)most)).Select(_ => make()));

        // Engines differ in what they capture in a round that is empty, so a repeated group always takes a character.
        string Piece(int depth) =>
            random.Next(depth > 0 ? 10u : 7u) switch
            {
                < 6 => OneOf("a", "a", "b", "c", "[ab]", "[^a]", ".", @"\n", "A")
                    + OneOf("", "", "", "*", "+", "?", "*?", "+?", "??", "{2}", "{1,2}", "{0,2}?"),
                6 => OneOf("^", "$", ""),
                7 => $"{OneOf("(", "(", "(?:")}{Some(2, () => Some(2, () => Piece(depth - 1)), "|")})",
                _ => $"{OneOf("(", "(", "(?:")}{Some(2, () => OneOf("a", "b", "c", ".") + Piece(depth - 1), "|")})"
                    + OneOf("*", "+", "?", "*?", "{2}", "{1,3}?"),
            };

        string[] texts = [.. Enumerable.Range(0, 30).Select(_ => Some(9, () => OneOf("a", "a", "b", "b", "c", "A", "\n", "")))];
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("texts", $"<r>{string.Concat(texts.Select(text => $"<t>{text}</t>"))}</r>");
        for (var left = PropertyTests.Pairs(400); left > 0; left--)
        {
            var (pattern, flags) = (
                Some(random.Next(4) == 0 ? 2 : 1, () => Some(4, () => Piece(2)), "|"),
                OneOf("", "", "", "i", "m", "s")
            );
            var groups = OracleAdditions.Pattern(pattern, flags).GetGroupNumbers().Length - 1;
            pattern += groups > 0 && random.Next(8) == 0 ? @"\1" : "";
            var (peer, by) = (
                OracleAdditions.Pattern(pattern, flags),
                "<$0"
                    + string.Concat(
                        Enumerable.Range(1, Math.Min(groups, 3)).Where(_ => random.Next(3) > 0).Select(group => $",${group}")
                    )
                    + ">"
            );
            var xpath =
                $"//t/concat(matches(., $pattern, $flags), {(peer.IsMatch("") ? "''" : "replace(., $pattern, $by, $flags)")})";

            var actual = await store.ValuesAsync(
                xpath,
                new
                {
                    pattern,
                    flags,
                    by,
                }
            );

            foreach (var (text, answer) in texts.Zip(actual))
            {
                var expected = OracleValue.ToText(peer.IsMatch(text)) + (peer.IsMatch("") ? "" : peer.Replace(text, by));
                Assert.True(expected == answer, $"/{pattern}/{flags} by {by} in '{text}': '{answer}', not '{expected}'");
            }

            Assert.Equal(texts.Length, actual.Count);
        }
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Classes_flags_and_replacements_are_those_of_XPath(Engine engine)
    {
        (string Text, string Pattern, string Flags, string By, string Expected)[] cases =
        [
            ("a😀b", "a.b", "", "x", "x"),
            ("x𝒳y", @"\p{Lu}", "", "[$0]", "x[𝒳]y"),
            ("٣4_é-", @"\d|\w", "", "w", "ww_w-"),
            ("a\u00A0b c", @"\s", "", "_", "a\u00A0b_c"),
            ("1a:b-c", @"\i\c*", "", "N", "1N"),
            ("aβc", @"\p{IsGreek}|\P{IsBasicLatin}", "", "g", "agc"),
            ("facet", "[a-z-[aeiou]]", "", "_", "_a_e_"),
            ("a-b", "[a-]", "", "", "b"),
            ("Kk\u212A", "k", "i", "_", "___"),
            ("Aa", @"\p{Lu}", "i", "_", "_a"),
            ("QqR", "[^Q]", "i", "_", "Qq_"),
            ("Mum", @"([md])[aeiou]\1", "i", "parent", "parent"),
            ("a b ab", "a b|[ ]", "x", "_", "a_b__"),
            ("a.b(", ".b(", "q", @"$1\", @"a$1\"),
            ("abc", "a|ab", "", "_", "_bc"),
            ("abc", "(b)", "", @"\$\\$1$2$10", @"a$\bb0c"),
            ("abcdefghijk", "(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)", "", "$11$10$9$8$7$6$5$4$3$2$1$12", "kjihgfedcbaa2"),
            ("b", @"(a)?b\1", "", "_", "_"),
            ("ab", "(?:a*|b)*b", "", "_", "_"),
            (new('a', 301), "a{300}", "", "_", "_a"),
        ];
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync(
            "cases",
            $"<r>{string.Concat(cases.Select(each => $"<t by='{SecurityElement.Escape(each.By)}'>{each.Text}</t>"))}</r>"
        );

        foreach (var (index, (_, pattern, flags, by, expected)) in cases.Index())
        {
            var xpath =
                $"/r/t[{index + 1}]/concat(matches(., $pattern, $flags), replace(., $pattern, $by, $flags), '|', "
                + "replace(., $pattern, @by, $flags))";
            Assert.Equal(
                [$"true{expected}|{expected}"],
                await store.ValuesAsync(
                    xpath,
                    new
                    {
                        pattern,
                        flags,
                        by,
                    }
                )
            );
        }
    }

    [Theory]
    [InlineData("(", "", "", "a '(' is not closed")]
    [InlineData("a{2,1}", "", "", "runs backwards")]
    [InlineData(@"\ba", "", "", @"no escape \b")]
    [InlineData("(?i)a", "", "", "flags as an argument")]
    [InlineData(@"(a\1)", "", "", "before the end of group 1")]
    [InlineData(@"\p{Foo}", "", "", "no category or block 'Foo'")]
    [InlineData("[a", "", "", "a '[' is not closed")]
    [InlineData("((ab){999}){999}", "", "", "too large")]
    [InlineData("a", "g", "", "the flags 'g'")]
    [InlineData("a*", "", "", "matches the empty string")]
    [InlineData("a", "", "$", "$ must come before a digit")]
    public async Task A_bad_pattern_is_an_error_at_its_argument(string pattern, string flags, string by, string reason)
    {
        const string xpath = "replace(., $pattern, $by, $flags)";
        await using var database = await TestDatabase.CreateAsync(Engine.Sqlite);
        var store = await database.StoreAsync();

        var error = await Assert.ThrowsAsync<ExpressionException>(() =>
            store.ValuesAsync(
                xpath,
                new
                {
                    pattern,
                    flags,
                    by,
                }
            )
        );

        Assert.Contains(reason, error.Reason, StringComparison.Ordinal);
        Assert.Equal(
            xpath.IndexOf(
                flags != "" ? "$flags"
                    : by != "" ? "$by"
                    : "$pattern",
                StringComparison.Ordinal
            ),
            error.Offset
        );
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task Only_SQLite_takes_a_pattern_from_the_document(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        await store.LoadTextAsync("rules", "<r><t p='^a+$' bad='('>aa</t><t p='b'>aa</t></r>");

        if (engine == Engine.Postgres)
        {
            var refusal = await Assert.ThrowsAsync<ExpressionException>(() => store.ValuesAsync("//t/matches(., @p)"));
            Assert.Equal(
                "on PostgreSQL a regular expression and its flags must be literals or variables at column 16",
                refusal.Message
            );
            return;
        }

        Assert.Equal(["true", "false"], await store.ValuesAsync("//t/matches(., @p)"));
        Assert.Contains(
            "is not closed",
            (await Assert.ThrowsAsync<StoreException>(() => store.ValuesAsync("//t/matches(., @bad)"))).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public async Task A_pattern_that_would_backtrack_without_end_is_answered_or_stopped(Engine engine)
    {
        await using var database = await TestDatabase.CreateAsync(engine);
        var store = await database.StoreAsync();
        var text = new string('a', 300) + "!b";
        await store.LoadTextAsync("long", $"<r>{text}</r>");

        Assert.Equal(["false"], await store.ValuesAsync("matches(., '^(a+)+b')"));
        Assert.Equal([text], await store.ValuesAsync("replace(., '((a*)*)*c|(a|aa)+b|a{301}', '')"));
        var stopped = await Assert.ThrowsAsync<StoreException>(() =>
            store.ValuesAsync(@"matches(., '^(a+)+\1b')", options: new() { Timeout = TimeSpan.FromMilliseconds(200) })
        );
        Assert.Equal(ErrorCode.Timeout, stopped.Code);
        Assert.Equal(1, await store.CountAsync("/r"));
    }
}
