using System.Globalization;
using System.Text;
using Ace.Detection;
using Ace.Logs;
using Ace.Records;

namespace Ace.Tests;

/// <summary>Keeping points, and sharing the reading among threads, change nothing that a search tells.</summary>
public sealed class FastSearchTests : IDisposable
{
    // Enough for several threads to have a stretch or two each.
    private const int Rows = 60_000;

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
            _logs.Write(AwkwardTable(seed: 2, rows: 100), "short.csv"),
            _logs.Write(AwkwardTable(seed: 3, rows: 9000), "third.csv"),
        ];
        DetectorOptions options = new() { HashFamily = family };
        SearchRequest request = new(new() { Sigma = sigma }) { Top = top };

        List<string> plain = Search(paths, options, Plain(request));

        Assert.Contains(plain, line => line.StartsWith("verdict", StringComparison.Ordinal));
        Assert.Contains(plain, line => line.StartsWith("bad line", StringComparison.Ordinal));
        Assert.Equal(plain, Search(paths, options, request with { Readers = 3 }));
        Assert.Equal(plain, Search(paths, options, request with { Readers = 2, KeptBytes = 0 }));
    }

    [Theory]
    [InlineData("table.csv", true)]
    [InlineData("table.csv.gz", false)]
    [InlineData("table.zip", false)]
    public void Only_plain_files_are_shared_and_all_give_the_same_with_their_points_kept(string name, bool isShared)
    {
        byte[] table = AwkwardTable(seed: 3);
        byte[] bytes = Path.GetExtension(name) switch
        {
            ".gz" => LogFolder.Gzip(table),
            ".zip" => Archives.Zip(("table.csv", table)),
            _ => table,
        };
        string[] paths = [_logs.Write(bytes, name)];
        SearchRequest request = new() { Top = 25, Readers = 1 };

        Assert.Equal(isShared, Sampled(paths).CanShareReading);
        Assert.Equal(Search(paths, new(), Plain(request)), Search(paths, new(), request));
    }

    [Fact]
    public void A_warning_that_every_thread_meets_is_given_once_with_its_first_value()
    {
        IEnumerable<string> rows = Enumerable
            .Range(1, Rows)
            .Select(row => row % 5000 == 0 ? $"{row / 5000},500;web" : $"{row % 17};web{row % 2}");
        string[] paths = [_logs.Write(Encoding.UTF8.GetBytes($"size;host\n{string.Join('\n', rows)}"), "table.csv")];

        List<string> told = Search(paths, new(), new() { Readers = 4 });

        Assert.Contains(
            "'1,500'",
            Assert.Single(told, line => line.Contains("so it stays text", StringComparison.Ordinal)),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void More_categories_than_fit_and_a_late_field_give_the_same_results()
    {
        Random random = new(1);
        IEnumerable<string> lines =
            from row in Enumerable.Range(0, Rows)
            let late = row == 41_234 ? ",\"late\":1" : ""
            select $"{{\"user\":\"u{(int)Math.Pow(40_000, random.NextDouble())}\",\"size\":{random.Next(99)}{late}}}";
        string[] paths = [_logs.Write(Encoding.UTF8.GetBytes(string.Join('\n', lines)), "users.jsonl")];
        DetectorOptions options = new()
        {
            FieldKinds = new Dictionary<string, FieldKind> { ["user"] = FieldKind.Category },
        };
        SearchRequest request = new() { Top = 200, Readers = 3 };

        List<string> plain = Search(paths, options, Plain(request));

        Assert.Contains(plain, line => line.StartsWith("Field 'late'", StringComparison.Ordinal));
        Assert.Equal(plain, Search(paths, options, request));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void Records_that_are_not_shown_are_still_counted(int readers)
    {
        AnomalySearch search = new(new(), new() { Top = 3, Readers = readers });

        Assert.Equal(3, search.Run(new LogSource([_logs.Write(LogWithTraces())], new(), _logs)).Count());
        Assert.Equal(Rows, search.Judged);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void A_search_that_is_cancelled_while_it_judges_stops_soon(int readers)
    {
        using CancellationTokenSource stop = new();
        LogSource source = new([_logs.Write(AwkwardTable(seed: 5, rows: 2 * Rows), "table.csv")], new(), _logs);
        SearchRequest request = new()
        {
            Readers = readers,
            Cancellation = stop.Token,
            OnFault = (_, _) => { },
        };
        int judged = 0;

        Assert.Throws<OperationCanceledException>(() =>
        {
            foreach (Judgement _ in new WholeInputJudge(source, new(), request).Judge(default))
            {
                judged++;
                stop.Cancel();
            }
        });
        Assert.InRange(judged, 1, Rows);
    }

    [Fact]
    public void A_search_of_a_table_is_that_of_its_records_in_memory()
    {
        string[] paths = [_logs.Write(AwkwardTable(seed: 4), "table.csv")];
        RecordList inMemory = new([.. new LogSource(paths, new(), _logs).Records().Select(record => record.Copy())]);
        SearchRequest request = new() { Top = 0, Readers = 2 };

        Assert.Equal(
            Search(inMemory, new(), Plain(request)),
            Search(new LogSource(paths, new(), _logs), new(), request)
        );
        Assert.Equal(Search(inMemory, new(), Plain(request)), Search(inMemory, new(), request));
    }

    [Fact]
    public void A_text_log_gives_the_same_results()
    {
        string[] paths = [_logs.Write(LogWithTraces())];
        SearchRequest request = new() { Top = 50, Readers = 3 };

        Assert.Equal(Search(paths, new(), Plain(request)), Search(paths, new(), request));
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
    public void A_file_that_is_cut_back_while_threads_learn_it_is_refused()
    {
        byte[] log = LogWithTraces();
        string path = _logs.Write(log, "app.log");
        SearchRequest request = new() { Readers = 3, OnFields = _ => _logs.Write(log[..(log.Length / 2)], "app.log") };
        WholeInputJudge judge = new(new LogSource([path], new(), _logs), new(), request);

        Assert.Equal(LogFault.FileChanged, Assert.Throws<LogException>(() => judge.Judge(default)).Fault);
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

    private LogSource Sampled(string[] paths)
    {
        LogSource source = new(paths, new(), _logs);
        source.PrepareForCursors();
        source.Sample(size: 20, seed: 1);
        return source;
    }

    private static SearchRequest Plain(SearchRequest request) => request with { KeptBytes = 0, Readers = 0 };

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
    private static byte[] AwkwardTable(int seed, int rows = Rows)
    {
        Random random = new(seed);
        StringBuilder table = new("size,delay,retries,host\n");
        for (int row = 1; row <= rows; row++)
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
