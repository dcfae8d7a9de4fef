using Ace.Records;

namespace Ace.Tests;

// Dates and zones that a stamp leaves open.
public sealed partial class TextLogTests
{
    [Theory]
    [InlineData("Started 2024-03-22 09:15:01", "09:15:02 INFO", "2024-03-22")]
    [InlineData("Built 2024-03-22 17:40:00", "09:15:02 INFO", "2026-06-01")]
    [InlineData("Started 2024-03-22 09:15:01", "22 Mar 09:15:02 INFO", "2024-03-22")]
    public void A_banner_that_tells_the_start_dates_the_stamps(string banner, string header, string day)
    {
        LogRecord[] records = Read($"{banner}\n{header} a\n{header} b\n{header} c\n");

        Assert.Equal($"{day} 09:15:02", $"{records[1].Find("Time")}");
    }

    [Theory]
    [InlineData("03/02/2026 10:00:00", "03/02/2026 11:00:00", "", "2026-03-02", true)]
    [InlineData("03/02/2026 10:00:00", "03/02/2026 11:00:00", "en-GB", "2026-02-03", false)]
    [InlineData("03/02/2026 10:00:00", "13/02/2026 11:00:00", "", "2026-02-03", false)]
    [InlineData("03/02/2026 23:59:00", "04/02/2026 00:01:00", "", "2026-02-03", false)]
    [InlineData("01/02/2026 06:00:00", "01/03/2026 06:00:00", "", "2026-01-02", true)]
    [InlineData("12/05/2026 10:00:00", "12/05/2026 11:00:00", "", "2026-05-12", false)]
    [InlineData("17/06/09 10:00:00", "17/06/09 11:00:00", "ja-JP", "2017-06-09", false)]
    public void Day_and_month_are_proved_or_else_warned_of(
        string first,
        string second,
        string? culture,
        string day,
        bool warns
    )
    {
        LogRecord[] records = Read(
            $"{first} INFO a\n{second} INFO b\n",
            new() { Culture = culture == "" ? null : new(culture) }
        );

        Assert.StartsWith(day, Parts(records[0]));
        Assert.Equal(warns, _logs.Warnings.Exists(warning => warning.Contains("-Culture")));
    }

    [Fact]
    public void Times_of_day_are_dated_back_from_the_last_write_with_a_warning()
    {
        LogRecord[] records = Read("[23:59:58 INF] a\n[00:00:02 INF] b\n");

        Assert.Equal(
            ["2026-05-31 23:59:58", "2026-06-01 00:00:02"],
            records.Select(record => $"{record.Find("Time")}")
        );
        Assert.Contains("no date", Assert.Single(_logs.Warnings));
    }

    [Theory]
    [InlineData("2025-10-26 02:50:00 INFO a\n2025-10-26 02:10:00 INFO b\n", "2025-10-26 00:50:00,2025-10-26 01:10:00")]
    [InlineData("2026-01-05 10:00:00Z INFO a\n", "2026-01-05 10:00:00")]
    [InlineData("Jan  5 10:00:00 web cron: ran\n", "2026-01-05 09:00:00")]
    [InlineData(
        "Time,N\n2026-01-05 10:00:00,1\n2026-01-05 10:00:00-01:00,2\n",
        "2026-01-05 09:00:00,2026-01-05 11:00:00"
    )]
    [InlineData("#Fields: date time n\n2026-01-05 10:00:00 1\n", "2026-01-05 10:00:00")]
    [InlineData("#Time Format: Local\n#Fields: date time n\n2026-01-05 10:00:00 1\n", "2026-01-05 09:00:00")]
    public void A_time_zone_applies_to_times_that_have_none(string text, string expected) =>
        Assert.Equal(
            expected.Split(','),
            Read(text, new() { TimeZone = TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin") })
                .Select(record => $"{record.Find("Time")}")
        );

    [Theory]
    [InlineData("@4000000069a5552000000000 starting delivery", "2026-03-02 09:15:02")]
    [InlineData("20260302101502.000000+060 INFO Started", "2026-03-02 09:15:02")]
    [InlineData("2026-03-02-04.15.02.000000-300 INFO Started", "2026-03-02 09:15:02")]
    public void Stamps_of_daemontools_and_of_Wmi_are_read_in_Utc(string line, string expected) =>
        Assert.Equal(expected, Read($"{line}\n{line}\n")[0][0].ToString());

    [Fact]
    public void A_zone_with_several_meanings_is_warned_of()
    {
        Assert.StartsWith("2026-01-05 10:00:00|Information", Parts(Read("2026-01-05 10:00:00 CST INFO a\n")[0]));
        Assert.Contains("-TimeZone", Assert.Single(_logs.Warnings));
    }
}
