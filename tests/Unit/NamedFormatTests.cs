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

    // A pattern is run in three ways as a file goes on: plainly, without objects, and compiled.
    [Theory]
    [MemberData(nameof(Shipped))]
    public void A_record_deep_in_a_long_file_is_read_as_it_is_at_the_start(string name)
    {
        string[] lines = ShippedFormats.All.Single(one => one.Name == name).File.Samples[0].Lines;
        int headings = name is "ExchangeTracking" or "ExchangeProtocol" or "SharePoint" ? lines.Length - 2 : 0;
        string repeated = string.Concat(Enumerable.Repeat(string.Join('\n', lines[headings..]) + '\n', 4600));

        LogRecord[] records = Read(string.Concat(lines[..headings].Select(line => line + '\n')) + repeated);

        int period = records.Length / 4600;
        Assert.Equal(name, records[0].Hints.Format);
        for (int index = 2 * period; index < records.Length - period; index += 53)
        {
            Assert.Equal(ValuesOf(records[period + (index % period)]), ValuesOf(records[index]));
        }

        static string ValuesOf(LogRecord record) => string.Join('|', record.Values.ToArray());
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

    [Theory]
    [InlineData("[0302/091502.120:ERROR:gpu.cc(52)] No display", "09:15:03 INFO Step")]
    [InlineData("[0302/091502.120:ERROR:gpu.cc(52)] No display", "Ran the test")]
    [InlineData("Shop.exe Error: 7 : No file", "INFO Step")]
    [InlineData("--------------------\nSeverity: high", "INFO Timestamp: 1")]
    public void One_line_of_a_format_does_not_swallow_some_other_output(string first, string others) =>
        Assert.InRange(Read(string.Join('\n', [first, .. Enumerable.Repeat(others, 100)])).Length, 101, 102);

    [Theory]
    [InlineData("%LINK-3-UPDOWN: Port is down")]
    [InlineData("CEF:0|Example|Gate|2.1|100|Port scan|10|src=203.0.113.9")]
    public void Other_lines_of_a_syslog_keep_their_text_and_level(string message)
    {
        LogRecord other = Read($"<134>Mar  2 09:15:02 fw1 gate: {message}\n<11>Mar  2 09:15:03 web1 shop: No card")[1];

        Assert.Equal(("Error", "No card"), (other.Find("Level").ToString(), other.Find("Body").ToString()));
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
    [InlineData("2026-03-02 09:15:03 WARN reloading", "Warning")]
    [InlineData("203.0.113.9 - - [02/Mar/2026:09:15:03 +0000] \"GET / HTTP/1.1\" 200 5", "")]
    public void A_line_of_another_logger_has_its_own_time_and_level(string line, string level)
    {
        const string Own = "2026/03/02 09:15:02 [error] 30#30: failed\n";

        LogRecord record = Read($"{Own}{line}\n{Own}")[1];

        Assert.Equal("2026-03-02 09:15:03", $"{record.Find("Time")}");
        Assert.Equal(level, $"{record.Find("Level")}");
    }

    [Theory]
    [InlineData("203.0.113.9 - - [02/Mar/2026:09:15:03 +0000] \"GET / HTTP/1.1\" 200 5")]
    [InlineData("level=info msg=stored")]
    [InlineData("""{"level":"info","msg":"stored"}""")]
    public void A_first_line_does_not_swallow_the_records_of_a_general_format(string line)
    {
        string[] lines = ["2026/03/02 09:15:02 [notice] 1#1: started", .. Enumerable.Repeat(line, 5)];

        Assert.Equal(5, Read(string.Join('\n', lines)).Length);
    }

    [Theory]
    [InlineData("""{"name":"Shop"}""", "needs a \"pattern\"")]
    [InlineData("""{"name":"a b","pattern":"x"}""", "letters and digits")]
    [InlineData("""{"name":"Csv","pattern":"x"}""", "is taken")]
    [InlineData("""{"name":"Shop","patern":"x"}""", "patern")]
    [InlineData("""{"name":"Shop","pattern":"x","levels":{"Error":"a","error":"b"}}""", "given twice")]
    [InlineData("""["Shop"]""", "It must be an object")]
    [InlineData("""{"name":7}""", "\"name\" must be text")]
    [InlineData("""{"name":"\ud800"}""", "half of a character")]
    [InlineData("""{"name":"Shop","pattern":"x","levels":{"Bad":"b"}}""", "levels.Bad")]
    [InlineData("""{"name":"Shop","pattern":"x","fields":{"a":"url","A":"text"}}""", "given twice")]
    [InlineData("""{"name":"Shop","pattern":"x","samples":[{"lines":"x"}]}""", "samples[0].lines\" must be a list")]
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
