using System.Text;
using Ace.Bench.Data;
using Ace.Common;
using Ace.Logs;
using Ace.Records;

namespace Ace.Tests;

public sealed class NamedFormatTests : IDisposable
{
    private readonly LogFolder _logs = new();

    public static TheoryData<string> Shipped => [.. ShippedFormats.All.Select(format => format.Name)];

    public void Dispose() => _logs.Dispose();

    [Theory]
    [MemberData(nameof(Shipped))]
    public void A_shipped_format_wins_its_own_samples_and_reads_them_as_it_says(string name)
    {
        NamedFormat format = ShippedFormats.All.Single(one => one.Name == name);

        Assert.NotEmpty(format.File.Samples);
        foreach (FormatSample sample in format.File.Samples)
        {
            Assert.NotEmpty(sample.Expect);
            Assert.Null(OwnFormats.FaultOf(format, sample));
            Assert.Equal(name, Read(string.Join('\n', sample.Lines))[0].Hints.Format);
        }
    }

    [Theory]
    [MemberData(nameof(Shipped))]
    public void Mutated_samples_give_records_or_errors(string name)
    {
        const string Marks = "[]<>{}|:;,.- \n\"=\\#09Z";
        string sample = string.Join('\n', ShippedFormats.All.Single(one => one.Name == name).File.Samples[0].Lines);
        SeededRandom random = new(1);
        for (int round = 0; round < Fuzz.Rounds(25); round++)
        {
            StringBuilder mutant = new(sample);
            for (int edits = 1 + random.Next(4); edits > 0; edits--)
            {
                int place = random.Next(mutant.Length);
                mutant.Remove(place, random.Next(2)).Insert(place, Marks[random.Next(Marks.Length)]);
            }

            Assert.Equal(
                name,
                Read(string.Join('\n', [.. Enumerable.Repeat(sample, 8), mutant, sample]))[0].Hints.Format
            );
        }
    }

    [Fact]
    public void A_line_of_another_logger_is_a_record_of_its_own()
    {
        const string Own = "2026/03/02 09:15:02 [error] 30#30: failed\n";

        LogRecord[] records = Read($"{Own}2026-03-02 09:15:03 reloading\n{Own}");

        Assert.Equal(["Error", "", "Error"], records.Select(record => $"{record.Find("Level")}"));
        Assert.Equal("2026-03-02 09:15:03", $"{records[1].Find("Time")}");
    }

    [Theory]
    [InlineData("""{"name":"Shop"}""", "needs a \"pattern\"")]
    [InlineData("""{"name":"a b","pattern":"x"}""", "letters and digits")]
    [InlineData("""{"name":"Csv","pattern":"x"}""", "is taken")]
    [InlineData("""{"name":"Shop","patern":"x"}""", "patern")]
    [InlineData("""{"name":"Shop","pattern":"(x"}""", "Not enough )")]
    [InlineData("""{"name":"Shop","base":"Xml","pattern":"x"}""", "not 'Xml'")]
    [InlineData("""{"name":"Shop","pattern":"x","fields":{"a":"miles"}}""", "fields.a")]
    [InlineData(
        """{"name":"Shop","pattern":"x","samples":[{"lines":["y"]}]}""",
        "Sample 1: Its lines are not recognised"
    )]
    [InlineData(
        """{"name":"Shop","pattern":"(?<A>x)","samples":[{"lines":["x"],"expect":{"A":"y"}}]}""",
        "A is 'x', not 'y'"
    )]
    public void A_bad_format_file_is_refused_with_its_cause(string json, string cause)
    {
        string path = _logs.Write(Encoding.UTF8.GetBytes(json), "shop.json");

        Assert.Contains(cause, Assert.Throws<ArgumentException>(() => OwnFormats.Load([path])).Message);
    }

    [Fact]
    public void A_pattern_that_runs_away_is_stopped()
    {
        string path = _logs.Write("""{"name":"Slow","pattern":"(?<A>(a|aa)+)+$"}"""u8.ToArray(), "slow.json");

        Assert.Empty(_logs.Read($"{new string('a', 80)}!\n", new() { OwnFormats = OwnFormats.Load([path]) }));
        Assert.Equal(LogFault.PatternTimeout, Assert.Single(_logs.Faults).Fault);
    }

    [Fact]
    public void Real_logs_give_their_records_first_time_and_errors()
    {
        Assert.SkipUnless(DataFolder.Exists, DataFolder.Absent);
        string[][] files =
        [
            .. File.ReadLines(DataFolder.PathOf("formats/expected.csv")).Skip(1).Select(line => line.Split(',')),
        ];
        Assert.NotEmpty(files);
        foreach (string[] file in files)
        {
            LogRecord[] records =
            [
                .. new LogSource([DataFolder.PathOf($"formats/{file[0]}")], new(), _logs)
                    .Records()
                    .Select(record => record.Copy()),
            ];
            int errors = records.Count(record => $"{record.Find("Level")}" is "Error" or "Critical");
            string asWritten = $"{records[0].Find("Time").Value.ClockTime:s}";

            Assert.Equal(
                (file[0], file[1], file[2], file[3]),
                (
                    file[0],
                    $"{records.Length}",
                    file[2][0] == '-' ? $"-{asWritten[4..]}" : asWritten,
                    file[3] == "" ? "" : $"{errors}"
                )
            );
        }

        Assert.Empty(_logs.Faults);
    }

    private LogRecord[] Read(string text) =>
        [
            .. new LogSource([_logs.Write(Encoding.UTF8.GetBytes(text))], new(), _logs)
                .Records()
                .Select(record => record.Copy()),
        ];
}
