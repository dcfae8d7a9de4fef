using System.Globalization;
using Ace.Common;
using Ace.Records;

namespace Ace.Tests;

public class ValueParsingTests
{
    [Fact]
    public void A_duration_comes_back_to_the_tick() =>
        Assert.All(Enumerable.Range(10_000, 2000).Select(ticks => TimeSpan.FromTicks(ticks)), duration =>
            Assert.Equal(duration, ((FieldValue)duration).ToObject())
        );

    [Theory]
    [InlineData("10", 10)]
    [InlineData(" -2.50 ", -2.5)]
    [InlineData("1e3", 1000)]
    [InlineData("1,5", 1.5)]
    [InlineData("0,125", 0.125)]
    [InlineData("1.204,75", 1204.75)]
    [InlineData("1,204.75", 1204.75)]
    [InlineData("1,234,567", 1234567)]
    [InlineData("1\u00A0204,5", 1204.5)]
    [InlineData("12%", 12)]
    [InlineData("$1,204.75", 1204.75)]
    [InlineData("2M", 2097152)]
    [InlineData("1.5 KB", 1536)]
    public void Numbers_are_read_as_people_write_them(string text, double expected) =>
        Assert.Equal(
            (ParseOutcome.Valid, expected),
            (NumberParser.Parse(text, DecimalMark.Unknown, out double value), value)
        );

    [Theory]
    [InlineData("1,2,3")]
    [InlineData("10.0.0.1")]
    [InlineData("1.2.3")]
    [InlineData("12 34")]
    [InlineData("2026-03-02")]
    [InlineData(".")]
    [InlineData("-")]
    [InlineData("0x1F")]
    public void Other_digits_are_not_numbers(string text) =>
        Assert.Equal(ParseOutcome.Invalid, NumberParser.Parse(text, DecimalMark.Unknown, out _));

    [Fact]
    public void One_comma_before_three_digits_needs_a_notation()
    {
        Assert.Equal(ParseOutcome.Ambiguous, NumberParser.Parse("1,500", DecimalMark.Unknown, out _));
        Assert.Equal(
            (ParseOutcome.Valid, 1500),
            (NumberParser.Parse("1,500", DecimalMark.Point, out double grouped), grouped)
        );
        Assert.Equal(
            (ParseOutcome.Valid, 1.5),
            (NumberParser.Parse("1,500", DecimalMark.Comma, out double fraction), fraction)
        );
    }

    [Fact]
    public void The_fast_path_rounds_as_the_library_does()
    {
        Random random = new(1);
        for (int i = 0; i < 20_000; i++)
        {
            string text = ((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(9))).ToString(
                $"F{random.Next(10)}",
                CultureInfo.InvariantCulture
            );
            Assert.Equal(
                (ParseOutcome.Valid, double.Parse(text, CultureInfo.InvariantCulture)),
                (NumberParser.Parse(text, DecimalMark.Point, out double value), value)
            );
        }
    }

    [Theory]
    [InlineData("250ms", 0.25)]
    [InlineData("1.5 s", 1.5)]
    [InlineData("1h30m", 5400)]
    [InlineData("00:01:02.5", 62.5)]
    [InlineData("2.03:00:00", 183600)]
    public void Durations_are_seconds(string text, double seconds) =>
        Assert.Equal(
            (ParseOutcome.Valid, seconds),
            (DurationParser.Parse(text, DecimalMark.Unknown, out double value), value)
        );

    [Theory]
    [InlineData("2026-03-02T10:15:00+01:00", "2026-03-02T09:15:00")]
    [InlineData("2026-03-02 10:15:00,250", "2026-03-02T10:15:00.25")]
    [InlineData("02/Mar/2026:10:15:00 -0500", "2026-03-02T15:15:00")]
    [InlineData("02.03.2026 10:15", "2026-03-02T10:15:00")]
    [InlineData("13/02/2026 1:05:00 PM", "2026-02-13T13:05:00")]
    [InlineData("2/13/2026 12:05:00 AM", "2026-02-13T00:05:00")]
    [InlineData("Monday, March 2, 2026 10:15:00 AM", "2026-03-02T10:15:00")]
    [InlineData("Mon Mar  2 10:15:00 2026", "2026-03-02T10:15:00")]
    public void Times_are_read_in_any_common_spelling(string text, string utc) =>
        Assert.Equal(
            (ParseOutcome.Valid, DateTime.Parse(utc, CultureInfo.InvariantCulture)),
            (TimeParser.Parse(text, Notation.Unknown, out DateTimeOffset time), time.UtcDateTime)
        );

    [Theory]
    [InlineData("1.2.3", false)]
    [InlineData("10.11.12", false)]
    [InlineData("31/02/2026", false)]
    [InlineData("03/02/2026", true)]
    public void No_date_is_guessed(string text, bool isAmbiguous) =>
        Assert.Equal(
            isAmbiguous ? ParseOutcome.Ambiguous : ParseOutcome.Invalid,
            TimeParser.Parse(text, Notation.Unknown, out _)
        );

    [Fact]
    public void Printed_text_cannot_drive_a_terminal() =>
        Assert.Equal(@"a\u001B[2J b\u202E", Wording.Printable("a\u001b[2J\nb\u202E"));
}
