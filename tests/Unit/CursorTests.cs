using System.Globalization;
using System.Text;
using Ace.Logs;
using Ace.Records;

namespace Ace.Tests;

/// <summary>A record that a cursor jumps to is the one that reading all of them gives.</summary>
public sealed class CursorTests : IDisposable
{
    private const int Rows = 9000;

    private readonly LogFolder _logs = new();

    public void Dispose() => _logs.Dispose();

    [Theory]
    [MemberData(nameof(NamedFormatTests.Shipped), MemberType = typeof(NamedFormatTests))]
    public void Records_of_a_named_format_are_the_same_when_most_are_passed_over(string name)
    {
        FormatSample[] samples = ShippedFormats.All.Single(format => format.Name == name).File.Samples;
        Random random = new(1);
        IEnumerable<string> lines = Enumerable.Range(0, 1500).SelectMany(_ => random.GetItems(samples, 1)[0].Lines);

        AssertPassingOverChangesNothing([_logs.Write(Encoding.UTF8.GetBytes(string.Join('\n', lines)))]);
    }

    [Theory]
    [InlineData("yyyy-MM-dd HH:mm:ss 'INFO Web: page é'", "utf-16")]
    [InlineData("HH:mm:ss 'INFO Web: page'", "utf-8")]
    [InlineData("MMM d HH:mm:ss 'web1 shop[7]: page'", "utf-8")]
    [InlineData("'I'MMdd HH:mm:ss.ffffff '1 web.go:7] page'", "utf-8")]
    [InlineData("yyyy'/'MM'/'dd HH:mm:ss '[error] 30#30: page'", "utf-8")]
    public void Stamps_that_need_the_one_before_are_the_same_when_most_are_passed_over(string line, string encoding)
    {
        // The clock goes back an hour in October, and the year ends.
        var zone = TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin");
        DateTime start = new(2024, 10, 1, 0, 0, 0, DateTimeKind.Utc);
        IEnumerable<string> lines = Enumerable
            .Range(0, Rows)
            .Select(row => TimeZoneInfo.ConvertTimeFromUtc(start.AddMinutes(17 * row), zone))
            .Select(time => time.ToString(line, CultureInfo.InvariantCulture));
        byte[] bytes = Encoding.GetEncoding(encoding).GetBytes(string.Join("\r\n", lines));
        string[] paths = [_logs.Write(bytes, "first.log"), _logs.Write(LogFolder.Gzip(bytes), "second.log.gz")];

        AssertPassingOverChangesNothing(paths, new() { TimeZone = zone });
    }

    [Fact]
    public void A_day_that_comes_in_two_years_is_dated_by_its_own_when_the_rest_is_passed_over()
    {
        IEnumerable<string> lines = Enumerable
            .Range(0, 1400)
            .Select(row => new DateTime(2021, 4, 1).AddDays(row * 365.0 / 331).AddHours(1))
            .Select(time => time.ToString("MMM d HH:mm:ss 'web1 shop[7]: page'", CultureInfo.InvariantCulture));

        // The records 53 and 384 are a year apart, and the second is at a waypoint.
        AssertPassingOverChangesNothing([_logs.Write(Encoding.UTF8.GetBytes(string.Join('\n', lines)))], first: 53);
    }

    [Theory]
    [InlineData(
        "#Fields: date time sc-status",
        "#Fields: time date s-port sc-bytes",
        "2026-03-02 09:15:02 {0}",
        "09:15:02 2026-03-02 80 {0}"
    )]
    [InlineData("{\"a\":1}", "{\"b\":2}", "{{\"a\":{0}}}", "{{\"b\":\"{0}\",\"c\":true}}")]
    [InlineData("a=1 b=2 c=3", "d=1 e=2 f=3", "a={0} b=x c=y", "d={0} e=1.5 f=z")]
    public void Fields_that_change_halfway_are_the_same_when_most_are_passed_over(
        string head,
        string laterHead,
        string row,
        string laterRow
    )
    {
        string[] lines = [head, .. Filled(row), laterHead, .. Filled(laterRow)];

        AssertPassingOverChangesNothing([_logs.Write(Encoding.UTF8.GetBytes(string.Join('\n', lines)))]);

        static IEnumerable<string> Filled(string form) =>
            Enumerable.Range(200, 2000).Select(number => string.Format(CultureInfo.InvariantCulture, form, number));
    }

    [Theory]
    [InlineData("yyyy-MM-dd HH:mm:ss 'INFO Web: page'", "yyyy-MM-dd HH:mm:ss 'WARN Db: slow'")]
    [InlineData("yyyy-MM-ddTHH:mm:ss'Z stdout F INFO page'", "yyyy-MM-ddTHH:mm:ss'Z stdout F ERROR slow'")]
    public void A_line_after_a_hole_keeps_the_level_of_the_record_before_it(string usual, string beforeHole)
    {
        // Each hole starts a record with no header, and one of those is where a waypoint is due.
        string hole = new('\0', 600);
        IEnumerable<string> lines = Enumerable
            .Range(0, 1000)
            .Select(second => $"{Line(second, beforeHole)}\n{hole}the rest");
        string[] all = [.. Enumerable.Range(-2001, 2001).Select(second => Line(second, usual)), .. lines];
        LogSource source = new([_logs.Write(Encoding.UTF8.GetBytes(string.Join('\n', all)))], new(), _logs);
        source.PrepareForCursors();
        source.Sample(size: 1, seed: 1);
        string[] expected = [.. source.Read().SelectMany(batch => batch).Select(Describe)];

        Assert.Equal(4001, expected.Length);
        Assert.All(Enumerable.Range(3000, 130), index =>
        {
            using IRecordCursor cursor = source.OpenCursor();
            Assert.Equal(expected[index], Describe(cursor.ReadAt(index)));
        });
    }

    [Fact]
    public void Times_of_day_are_dated_by_a_heading_that_the_sample_passed_over()
    {
        IEnumerable<string> lines = Enumerable
            .Range(10, 9)
            .SelectMany(day =>
                (string[])
                    [
                        $"=== Verbose logging started: 2026-03-{2 * (day - 5)} 09:00:00 ===",
                        .. Enumerable
                            .Range(0, 900)
                            .Select(step => $"MSI (s) (58:A0) [09:00:01:{step:000}]: Doing action"),
                        $"=== Logging stopped: 2026-03-{2 * (day - 5)} 10:00:00 ===",
                    ]
            );

        AssertPassingOverChangesNothing([_logs.Write(Encoding.UTF8.GetBytes(string.Join('\n', lines)))]);
    }

    [Theory]
    [InlineData("yyyy-MM-dd HH:mm:ss 'INFO Web: page\n'")]
    [InlineData("yyyy'/'MM'/'dd HH:mm:ss '[error] 30#30: page'")]
    [InlineData("'I'MMdd HH:mm:ss.ffffff '1 web.go:7] page'")]
    public void A_long_log_beside_many_short_ones_can_be_shared(string form)
    {
        string small = _logs.Write(Encoding.UTF8.GetBytes(Line(0, form)), "small.log");
        byte[] large = Encoding.UTF8.GetBytes(
            string.Join('\n', Enumerable.Range(0, 80_000).Select(second => Line(second, form)))
        );
        LogSource source = new([_logs.Write(large), .. Enumerable.Repeat(small, 20)], new(), _logs)
        {
            MaxWaypoints = 200,
        };
        source.PrepareForCursors();

        source.Sample(size: 20, seed: 1);

        Assert.True(source.CanShareReading);
    }

    [Fact]
    public void A_trail_that_has_been_thinned_still_leads_to_each_record()
    {
        string log = _logs.Write(Encoding.UTF8.GetBytes(string.Join('\n', MadeUpLog.Log(Rows))), "long.log");

        AssertPassingOverChangesNothing([log], waypoints: 20);
    }

    private static string Line(int second, string form) =>
        MadeUpLog.LogStart.AddSeconds(second).ToString(form, CultureInfo.InvariantCulture);

    private static string Describe(LogRecord record) =>
        $"{record.Path}:{record.Line} {record.Index} {LogFolder.Show(record)}";

    private void AssertPassingOverChangesNothing(
        string[] paths,
        LogOptions options = null,
        int first = 0,
        int waypoints = 1000
    )
    {
        const int Step = 331;
        LogSource source = new(paths, options ?? new(), _logs) { MaxWaypoints = waypoints };
        source.PrepareForCursors();
        IReadOnlyList<LogRecord> sample = source.Sample(size: 20, seed: 1);
        string[] all = [.. source.Read().SelectMany(batch => batch).Select(Describe)];
        Assert.Equal(sample.Select(record => all[record.Index]), sample.Select(Describe));
        Assert.True(all.Length > 3 * Step);

        // A thread jumps to its stretch, and then reads on.
        using IRecordCursor cursor = source.OpenCursor();
        foreach (int index in Enumerable.Range(first, all.Length - first).Where(index => (index - first) % Step < 5))
        {
            Assert.Equal(all[index], Describe(cursor.ReadAt(index)));
        }

        cursor.Finish();
    }
}
