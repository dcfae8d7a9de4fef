using System.Globalization;
using System.Text;
using Ace.Logs;
using Ace.Records;

namespace Ace.Tests;

/// <summary>Logs in which a few stamps are spelled unlike the rest. Each has one time, wherever a reader starts.</summary>
public sealed class MixedStampTests : IDisposable
{
    private const int Rows = 3000;
    private const string Whole = "yyyy-MM-dd HH:mm:ss";
    private const string DayFirst = "dd'/'MM'/'yyyy HH:mm:ss";

    private const string ByPattern = """{"name":"Till","pattern":"till at=\"(?<Time>[^\"]+)\""}""";
    private const string ByExtract =
        """{"name":"Till","base":"Logfmt","contains":"till=","extract":{"at":["(?<Time>.+)"]}}""";

    private static readonly DateTime s_start = new(2024, 2, 20);

    private readonly LogFolder _logs = new();

    public void Dispose() => _logs.Dispose();

    [Theory]
    [InlineData("04/03/2024 10:00:01", "2024-03-04 10:00:01", false)]
    [InlineData("03/04/2024 10:00:01", "2024-03-04 10:00:01", false)]
    [InlineData("07/03/2024 10:00:01", "2024-03-07 10:00:01", true)]
    [InlineData("25/03/2024 10:00:01", "2024-03-25 10:00:01", false)]
    public void A_late_date_with_two_readings_is_the_one_nearest_the_line_before(string late, string time, bool warns)
    {
        IEnumerable<string> lines = Enumerable.Repeat("2024-03-04 10:00:00", Rows).Append(late).Select(Line);

        string[] records = _logs.Read(string.Join('\n', lines), OptionsFor(ByPattern));

        Assert.StartsWith($"Time={time}", records[^1]);
        Assert.Equal(warns, _logs.Warnings.Exists(warning => warning.Contains("-Culture")));
    }

    [Theory]
    [InlineData("", "2024-04-03", true)]
    [InlineData("en-GB", "2024-03-04", false)]
    public void An_extracted_date_with_two_readings_follows_the_culture_or_is_warned_of(
        string culture,
        string day,
        bool warns
    )
    {
        LogOptions options = OptionsFor(ByExtract) with { Culture = culture == "" ? null : new(culture) };

        string[] records = _logs.Read(Pairs("04/03/2024 10:00:01") + "\n" + Pairs("04/03/2024 10:00:02"), options);

        Assert.Contains($" Time={day} 10:00:01", records[0]);
        Assert.Equal(warns, _logs.Warnings.Exists(warning => warning.Contains("Some of its dates")));
    }

    [Theory]
    [InlineData(ByPattern, DayFirst, 97, "")]
    [InlineData(ByPattern, DayFirst, 97, "en-US")]
    [InlineData(ByExtract, DayFirst, 97, "")]
    [InlineData(ByExtract, "HH:mm:ss", 7, "")]
    [InlineData(ByExtract, "MMM dd HH:mm:ss", 7, "")]
    public void A_reader_that_jumps_gives_the_times_of_one_that_reads_on(
        string format,
        string rare,
        int every,
        string culture
    )
    {
        Func<string, string> lineOf = format == ByPattern ? Line : Pairs;
        IEnumerable<string> lines = Enumerable.Range(0, Rows).Select(row => lineOf(Stamp(row)));
        string path = _logs.Write(Encoding.UTF8.GetBytes(string.Join('\n', lines)));
        LogOptions options = OptionsFor(format) with { Culture = culture == "" ? null : new(culture) };
        LogSource source = new([path], options, _logs);
        source.PrepareForCursors();
        source.Sample(size: 1, seed: 1);
        string[] expected = [.. source.Read().SelectMany(batch => batch).Select(LogFolder.Show)];

        Assert.True(source.CanShareReading);
        Assert.All(Enumerable.Range(0, Rows).Where(IsRare), row =>
        {
            using IRecordCursor cursor = source.OpenCursor();
            Assert.Equal(expected[row], LogFolder.Show(cursor.ReadAt(row)));
        });

        bool IsRare(int row) => row > 1000 && row % every == 0;

        string Stamp(int row) =>
            s_start.AddMinutes(10 * row).ToString(IsRare(row) ? rare : Whole, CultureInfo.InvariantCulture);
    }

    [Fact]
    public void A_column_is_warned_of_once_however_its_name_is_spelled()
    {
        List<string> warnings = [];
        ColumnSet columns = new(given: null) { OnWarning = warnings.Add };

        columns.WarnOnce("dueDate", "first");
        columns.WarnOnce("DueDate", "second");

        Assert.Equal(["first"], warnings);
    }

    private static string Line(string stamp) => $"till at=\"{stamp}\" Card taken";

    private static string Pairs(string stamp) => $"till=4 at=\"{stamp}\" card=taken";

    private LogOptions OptionsFor(string format) =>
        new() { OwnFormats = OwnFormats.Load([_logs.Write(Encoding.UTF8.GetBytes(format), "till.json")]) };
}
