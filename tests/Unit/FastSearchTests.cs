using System.Globalization;
using System.Text;
using Ace.Detection;
using Ace.Logs;
using Ace.Records;

namespace Ace.Tests;

/// <summary>Keeping points, and parsing rows on other threads, change nothing that a search tells.</summary>
public sealed class FastSearchTests : IDisposable
{
    private const int Rows = 9000;

    private readonly LogFolder _logs = new();

    public void Dispose() => _logs.Dispose();

    [Theory]
    [InlineData(HashFamily.Grid, 25, null)]
    [InlineData(HashFamily.Grid, null, null)]
    [InlineData(HashFamily.Grid, 0, null)]
    [InlineData(HashFamily.Grid, 25, 1.0)]
    [InlineData(HashFamily.Srp, 25, null)]
    [InlineData(HashFamily.MinHash, 25, null)]
    public void Tables_give_the_same_results_and_errors(HashFamily family, int? top, double? sigma)
    {
        string[] paths =
        [
            _logs.Write(AwkwardTable(seed: 1), "first.csv"),
            _logs.Write(LogFolder.Gzip(AwkwardTable(seed: 2)), "second.csv.gz"),
        ];
        DetectorOptions options = new() { HashFamily = family };
        SearchRequest request = new(new() { Sigma = sigma }) { Top = top };

        List<string> plain = Search(paths, options, Plain(request));

        Assert.Contains(plain, line => line.StartsWith("verdict", StringComparison.Ordinal));
        Assert.Contains(plain, line => line.StartsWith("bad line", StringComparison.Ordinal));
        Assert.Equal(plain, Search(paths, options, request with { SharesParsing = false }));
        Assert.Equal(plain, Search(paths, options, request with { SharesParsing = true }));
        Assert.Equal(plain, Search(paths, options, request with { SharesParsing = true, KeptBytes = 0 }));
    }

    [Fact]
    public void Rows_parsed_on_other_threads_are_those_parsed_by_the_reader()
    {
        string[] paths = [_logs.Write(AwkwardTable(seed: 3), "table.csv")];
        using LogFolder plainListener = new();
        string[] plain = [.. new LogSource(paths, new(), plainListener).Records().Select(Describe)];
        List<string> shared = [];
        int deferred = 0;
        foreach (ArraySegment<LogRecord> batch in new LogSource(paths, new(), _logs).ReadUnparsed())
        {
            deferred += batch.Count(record => record.IsUnparsed);
            Parallel.ForEach(batch, record => record.Parse());
            shared.AddRange(batch.Select(Describe));
        }

        Assert.InRange(deferred, Rows / 2, Rows);
        Assert.Equal(plain, shared);
        Assert.Equal(plainListener.Faults.Select(Describe), _logs.Faults.Select(Describe));
    }

    [Fact]
    public void A_row_that_may_bring_a_warning_is_parsed_by_the_reader()
    {
        string rows = string.Concat(Enumerable.Repeat("12;web\n", 2000));
        string path = _logs.Write(Encoding.UTF8.GetBytes($"size;host\n{rows}1,500;web\n"), "table.csv");

        IEnumerable<LogRecord> records = new LogSource([path], new(), _logs).ReadUnparsed().SelectMany(batch => batch);

        Assert.DoesNotContain(records, record => record.IsUnparsed);
        Assert.Contains("two ways", Assert.Single(_logs.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_search_of_a_table_is_that_of_its_records_in_memory()
    {
        string[] paths = [_logs.Write(AwkwardTable(seed: 4), "table.csv")];
        RecordList inMemory = new([.. new LogSource(paths, new(), _logs).Records().Select(record => record.Copy())]);
        SearchRequest request = new() { Top = 0, SharesParsing = true };

        Assert.Equal(
            Search(inMemory, new(), Plain(request)),
            Search(new LogSource(paths, new(), _logs), new(), request)
        );
    }

    [Fact]
    public void A_text_log_gives_the_same_results()
    {
        string[] paths = [_logs.Write(LogWithTraces())];
        SearchRequest request = new() { Top = 50 };

        Assert.Equal(Search(paths, new(), Plain(request)), Search(paths, new(), request));
    }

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
        LogSource source = new([_logs.Write(Encoding.UTF8.GetBytes(string.Join('\n', lines)))], new(), _logs);
        source.PrepareToSkim();
        string[] all = [.. source.Read().SelectMany(batch => batch).Select(Describe)];
        int asked = 0;

        // These are a year apart, and the second is at a waypoint.
        long[] wanted = [53, 384];
        IEnumerable<LogRecord> skimmed = source.Skim(() => wanted.Contains(asked++));

        Assert.Equal([all[53], all[384]], skimmed.Where(record => wanted.Contains(record.Index)).Select(Describe));
    }

    [Fact]
    public void A_file_that_is_replaced_by_one_as_long_is_refused()
    {
        string log = Encoding.UTF8.GetString(LogWithTraces());
        string path = _logs.Write(Encoding.UTF8.GetBytes(log), "app.log");
        WholeInputJudge judge = new(new LogSource([path], new(), _logs), new(), new());
        IEnumerable<Judgement> afterLearning = judge.Judge(default);
        _logs.Write(Encoding.UTF8.GetBytes(log.Replace("2026", "2027", StringComparison.Ordinal)), "app.log");

        Assert.Equal(LogFault.FileChanged, Assert.Throws<LogException>(() => afterLearning.Count()).Fault);
    }

    [Fact]
    public void A_file_that_is_cut_back_after_it_was_learned_is_refused()
    {
        byte[] table = AwkwardTable(seed: 1);
        string path = _logs.Write(table, "table.csv");
        SearchRequest request = new() { OnFault = (_, _) => { } };
        WholeInputJudge judge = new(new LogSource([path], new(), _logs), new(), request);
        IEnumerable<Judgement> afterLearning = judge.Judge(default);
        _logs.Write(table[..(table.Length / 2)], "table.csv");

        Assert.Equal(LogFault.FileChanged, Assert.Throws<LogException>(() => afterLearning.Count()).Fault);
    }

    private void AssertPassingOverChangesNothing(string[] paths, LogOptions options = null)
    {
        const int Step = 331;
        LogSource source = new(paths, options ?? new(), _logs);
        IReadOnlyList<LogRecord> sample = source.Sample(size: 20, seed: 1);
        source.PrepareToSkim();
        string[] all = [.. source.Read().SelectMany(batch => batch).Select(Describe)];
        int asked = 0;

        string[] skimmed =
        [
            .. source.Skim(() => asked++ % Step == 0).Where(record => record.Index % Step == 0).Select(Describe),
        ];

        Assert.True(skimmed.Length > 3);
        Assert.Equal(all.Where((_, index) => index % Step == 0), skimmed);
        Assert.Equal(sample.Select(record => all[record.Index]), sample.Select(Describe));
    }

    private static SearchRequest Plain(SearchRequest request) => request with { KeptBytes = 0, SharesParsing = false };

    private static string Describe(LogRecord record) =>
        $"{record.Path}:{record.Line} {record.Index} {LogFolder.Show(record)}";

    private static string Describe(LogException fault) => $"bad line {fault.Line} {fault.Message}";

    /// <summary>All that the search and its reader tell.</summary>
    private static List<string> Search(string[] paths, DetectorOptions options, SearchRequest request)
    {
        using LogFolder listener = new();
        List<string> told = Search(new LogSource(paths, new(), listener), options, request);
        return [.. told, .. listener.Faults.Select(Describe), .. listener.Warnings];
    }

    private static List<string> Search(IRecordSource source, DetectorOptions options, SearchRequest request)
    {
        List<string> told = [];
        request = request with
        {
            OnJudgement = request.Top == 0 ? Tell : null,
            OnFault = (record, fault) => told.Add($"refused {Describe(record)} {fault.Message}"),
            OnWarning = told.Add,
        };
        foreach (Judgement judgement in new AnomalySearch(options, request).Run(source))
        {
            Tell(judgement);
        }

        return told;

        void Tell(Judgement judgement)
        {
            Verdict verdict = judgement.Verdict;
            told.Add(
                $"verdict {Describe(judgement.Record)} {verdict.Status} {verdict.RawScore} {verdict.Moment} {verdict.Reason}"
            );
        }
    }

    /// <summary>It has cells of several lines, bad rows, gaps, and a column that seldom changes.</summary>
    private static byte[] AwkwardTable(int seed)
    {
        Random random = new(seed);
        StringBuilder table = new("size,delay,retries,host\n");
        for (int row = 1; row <= Rows; row++)
        {
            int size = random.Next(100, 200);
            string line = random.Next(400) switch
            {
                0 => $"{size},1,0,\"two\nlines, \"\"quoted\"\"\"",
                1 => $"{size},1,0,web1,too,many",
                2 => "broken,1,0,web1",
                3 => $"{size},,0,web2",
                _ when row % 3000 == 0 => $"{size * 1000},900,7,db",
                _ => string.Create(CultureInfo.InvariantCulture, $"{size},{random.NextDouble():0.000},0,web{row % 3}"),
            };
            table.Append(line).Append('\n');
        }

        return Encoding.UTF8.GetBytes(table.ToString());
    }

    private static byte[] LogWithTraces()
    {
        Random random = new(1);
        DateTime start = new(2026, 3, 2, 8, 0, 0, DateTimeKind.Utc);
        StringBuilder log = new();
        for (int row = 0; row < Rows; row++)
        {
            string text = random.Next(500) switch
            {
                0 => "ERROR Store: Write failed\njava.io.IOException: full\n\tat store.Disk.write(Disk.java:41)",
                1 => "WARN Pool: No connection is free",
                _ => $"INFO Web: Served page {random.Next(50)} in {random.Next(10, 90)} ms",
            };
            log.Append(CultureInfo.InvariantCulture, $"{start.AddSeconds(row):yyyy-MM-dd HH:mm:ss} {text}\n");
        }

        return Encoding.UTF8.GetBytes(log.ToString());
    }
}
