using System.Text.RegularExpressions;
using Ace.Common;
using Ace.Logs;

namespace Ace.Tests;

public sealed class ReusedMatchTests
{
    public static MatrixTheoryData<string, RegexOptions> Expressions =>
        new(
            [
                "(?<first>a+)(?<second>b*)",
                "((?<key>[ab])=(?<value>[abc]*) ?)+",
                "(?<either>a)b|(?<either>c)(?<other>a)?",
                "(?<outer>(?<inner>a|b)+)c",
                "(?=(?<ahead>a.))(?<=(?<behind>.))(?!(?<never>ab))",
                "(?<7>a)(?<3>b)?(?<named>.)",
                "(?>(?<atomic>a|b)*)(?<lazy>.+?)$",
            ],
            [RegexOptions.None, RegexOptions.Compiled]
        );

    [Theory]
    [MemberData(nameof(Expressions))]
    public void The_lean_way_gives_every_capture_that_a_match_does(string pattern, RegexOptions options)
    {
        ReusedMatch match = CompareOnRandomTexts(new(pattern, options | RegexOptions.ExplicitCapture));

        Assert.True(match.IsLean);
    }

    [Fact]
    public void Groups_that_take_back_captures_stay_with_the_plain_way()
    {
        ReusedMatch match = CompareOnRandomTexts(new("((?<open>a)|(?<between-open>b)|c)+"));

        Assert.False(match.IsLean);
    }

    [Fact]
    public void The_lean_way_keeps_the_time_limit()
    {
        Regex regex = new("^(?<run>a+)+$", RegexOptions.None, TimeSpan.FromMilliseconds(200));
        ReusedMatch match = new();
        for (int turn = 0; turn < 1000; turn++)
        {
            match.Run(regex, "aa", ..);
        }

        Assert.True(match.IsLean);
        Assert.Throws<RegexMatchTimeoutException>(() => match.Run(regex, new string('a', 60) + "!", ..));
    }

    private static ReusedMatch CompareOnRandomTexts(Regex regex)
    {
        SeededRandom random = new(1);
        ReusedMatch match = new();
        int[] numbers = regex.GetGroupNumbers();
        for (int turn = 0; turn < 5000; turn++)
        {
            string text = string.Concat(
                Enumerable.Range(0, 4 + random.Next(12)).Select(_ => "aabbc= "[random.Next(7)])
            );
            int start = random.Next(3);
            Match expected = regex.Match(text, start, text.Length - 1 - start);

            Assert.Equal(expected.Success, match.Run(regex, text, start..^1));
            for (int group = 0; group < numbers.Length; group++)
            {
                Group wanted = expected.Groups[numbers[group]];
                Assert.Equal(wanted.Value, match[group].ToString());
                Assert.Equal(
                    wanted.Captures.Select(one => one.Index..(one.Index + one.Length)),
                    PlacesOf(match, group)
                );
            }
        }

        return match;
    }

    private static List<Range> PlacesOf(ReusedMatch match, int group)
    {
        List<Range> places = [];
        CaptureList captures = match.AllOf(group);
        while (captures.MoveNext())
        {
            places.Add(captures.Place);
        }

        return places;
    }
}
