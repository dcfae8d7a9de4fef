using System.Text.RegularExpressions;
using Ace.Records;

namespace Ace.Tests;

public sealed partial class OutlineTests
{
    private static readonly string[] s_parts =
    [
        .. "user failed abc DEF é 12 7 0 ms KB web.example.org /var/log C:\\x at".Split(' '),
        .. " |  |:|::|.|..|-|_|@|~|'|\"|=|\n|\n\tat |\e[|m|#".Split('|'),
    ];

    [Fact]
    public void A_template_is_the_same_whichever_message_of_its_outline_came_first()
    {
        Random random = new(1);
        MessageTemplates templates = new(new() { MasksHosts = true });
        for (int round = 0; round < 20_000; round++)
        {
            string shape = string.Concat(random.GetItems(s_parts, random.Next(1, 30)));
            for (int copy = 0; copy < 3; copy++)
            {
                string message = Digits().Replace(shape, _ => NumberOf(random.Next(20) == 0 ? 70 : 4));
                Assert.Equal((message, templates.HashByTokens(message)), (message, templates.Hash(message)));
            }
        }

        string NumberOf(int longest) => new(random.GetItems("0123456789".AsSpan(), random.Next(1, longest)));
    }

    [Fact]
    public void Outlines_are_equal_just_where_the_text_is_but_for_its_numbers()
    {
        Random random = new(1);
        Dictionary<string, ulong> hashes = [];
        for (int round = 0; round < 50_000; round++)
        {
            string message = new(random.GetItems("x1234567".AsSpan(), random.Next(8, 40)));

            Assert.True(Outline.TryHash(message, out ulong hash));

            string plain = Digits().Replace(message, "0");
            hashes.TryAdd(plain, hash);
            Assert.Equal(hashes[plain], hash);
        }

        Assert.Equal(hashes.Count, hashes.Values.Distinct().Count());
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
