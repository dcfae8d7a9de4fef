using System.Text;
using Ace.Common;
using Ace.Logs;

namespace Ace.Tests;

/// <summary>Each call of <see cref="Run"/> stands for one run of a scheduled script.</summary>
public sealed class ResumeTests : IDisposable
{
    private readonly LogFolder _logs = new();
    private byte[] _saved = [];
    private int _clock;

    public static TheoryData<string, string, string, string> Formats =>
        new()
        {
            { "app.csv", "utf-8", "n,text\r\n", "{0},\"é {0}\r\nmore\"\r\n" },
            { "app.csv", "utf-16", "\uFEFFTitle\n\nn;text\n", "{0};日本語 😀\n" },
            { "app.jsonl", "utf-8", "\uFEFF", "{{\"n\":{0},\"text\":\"ü\"}}\n" },
            { "app.json", "utf-8", "[\n", "{{\n \"n\": {0}\n}},\n" },
            { "app.log", "utf-8", "#Software: Microsoft Internet\n", "#Fields: f{0} b\n{0} x\n{0} y\n" },
            {
                "app.log",
                "utf-8",
                "#separator \\x09\n#unset_field\t?\n#fields\tn\tb\n#types\tcount\tbool\n",
                "{0}\t?\n{0}\tT\n"
            },
            { "app.log", "utf-8", "", "Mar  2 10:00:00 web app[{0}]: started\r" },
            { "app.log", "latin1", "", "café number {0} was served\n" },
        };

    public void Dispose() => _logs.Dispose();

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_file_that_grows_by_any_number_of_bytes_is_read_once_and_whole(
        string name,
        string encoding,
        string header,
        string row
    )
    {
        byte[] bytes = Encoding
            .GetEncoding(encoding)
            .GetBytes(header + string.Concat(Enumerable.Range(0, 9000).Select(i => string.Format(null, row, i))));
        SeededRandom random = new(3);
        List<string> read = [];
        for (int end = 300; end < bytes.Length; end += 1 + random.Next(random.Next(2) == 0 ? 9 : 90_000))
        {
            _logs.Write(bytes[..end], name);
            read.AddRange(Run(withLines: true, name));
        }

        _logs.Write(bytes, name);
        read.AddRange(Run(withLines: true, name));

        Assert.Empty(_logs.Faults);
        Assert.Equal(
            new LogSource([_logs.PathOf(name)], new(), _logs)
                .Records()
                .Select(record => $"{record.Line}: {LogFolder.Show(record)}"),
            read
        );
        Assert.InRange(Bookmark.FromBytes(_saved)[0].Place.Byte, bytes.Length - 140_000, bytes.Length);
    }

    [Theory]
    [InlineData("renamed", "app.log")]
    [InlineData("renamed", "app.log*")]
    [InlineData("renamed oddly", "app.log")]
    [InlineData("copied and cut back", "app.log")]
    [InlineData("copied and cut back", "app.log*")]
    [InlineData("packed", "app.log")]
    [InlineData("packed", "app.log*")]
    public void Rotation_loses_nothing_and_repeats_nothing(string way, string pattern)
    {
        Append("app.log", "n=1 m=0\n");
        Assert.Equal([1], Numbers(pattern));
        Append("app.log", "n=2 m=0\nn=3 m=0");

        string old =
            way == "renamed oddly" ? "yesterday.txt"
            : way == "packed" ? "app.log.1.gz"
            : "app.log.1";
        byte[] bytes = File.ReadAllBytes(_logs.PathOf("app.log"));
        File.WriteAllBytes(_logs.PathOf(old), way == "packed" ? LogFolder.Gzip(bytes) : bytes);
        File.SetLastWriteTimeUtc(
            _logs.PathOf(old),
            way == "copied and cut back" ? Tick() : File.GetLastWriteTimeUtc(_logs.PathOf("app.log"))
        );
        File.Delete(_logs.PathOf("app.log"));
        Append("app.log", "n=4 m=0\nn=5 m=0\nn=6 m=0\nn=7 m=0\n");

        Assert.Equal([2, 3, 4, 5, 6, 7], Numbers(pattern));
        Assert.Empty(Numbers(pattern));
        Assert.Empty(_logs.Warnings);
    }

    [Fact]
    public void Two_rotations_between_runs_and_a_writer_that_is_slow_to_let_go()
    {
        Append("app.log.9", "n=0 m=0\n");
        Append("app.log", "n=1 m=0\n");
        Assert.Equal([1], Numbers());
        Append("app.log", "n=2 m=0\n");
        Move("app.log", "app.log.2");
        Append("app.log.1", "n=3 m=0\n");
        Append("other.log", "n=99 m=0\n");
        Assert.Equal([2, 3], Numbers());

        Append("app.log.1", "n=4 m=0\n");
        Append("app.log", "n=5 m=0\n");
        Assert.Equal([4, 5], Numbers());
    }

    [Theory]
    [InlineData("app.log.{0}", true)]
    [InlineData("app.{0}.log", false)]
    [InlineData("app-2026-03-0{0}.log", false)]
    public void A_file_that_came_and_went_between_runs_is_read(string name, bool wasAbsentForARun)
    {
        Append("app.log", "n=1 m=0\n");
        Assert.Equal([1], Numbers());
        Move("app.log", string.Format(null, name, 1));
        Assert.Empty(wasAbsentForARun ? Numbers() : []);
        Move(string.Format(null, name, 1), string.Format(null, name, 2));
        Append(string.Format(null, name, 1), "n=2 m=0\n");
        Append("app.log", "n=3 m=0\n");

        Assert.Equal([2, 3], Numbers());
    }

    [Theory]
    [InlineData("app.log")]
    [InlineData("app*")]
    public void A_run_in_the_middle_of_a_rotation_does_not_read_the_copy(string pattern)
    {
        Append("app.log", "n=1 m=0\n");
        Assert.Equal([1], Numbers(pattern));
        Append("app.log.1", "n=1 m=0\n");
        Assert.Empty(Numbers(pattern));
        Append("app.log.1", "n=2 m=0\n");
        File.WriteAllBytes(_logs.PathOf("app.log.1.gz"), LogFolder.Gzip(File.ReadAllBytes(_logs.PathOf("app.log.1"))));
        File.Delete(_logs.PathOf("app.log"));
        Append("app.log", "n=3 m=0\n");
        Assert.Equal([2, 3], Numbers(pattern));

        File.Delete(_logs.PathOf("app.log.1"));
        Assert.Empty(Numbers(pattern));
        Assert.Empty(_logs.Warnings);
    }

    [Theory]
    [InlineData("")]
    [InlineData("n,m\n")]
    public void A_file_that_had_no_records_yet_is_followed_through_rotation(string header)
    {
        Append("app.csv", header);
        Assert.Empty(Numbers("app.csv"));
        Append("app.csv", "n,m\n1,0\n"[header.Length..]);
        Move("app.csv", "app.csv.1");
        Append("app.csv", "n,m\n2,0\n");

        Assert.Equal([1, 2], Numbers("app.csv"));
    }

    [Fact]
    public void A_new_file_with_the_very_same_lines_is_new()
    {
        Append("app.log", "n=1 m=0\n");
        Assert.Equal([1], Numbers());
        Move("app.log", "app.log.1");
        Append("app.log", "n=1 m=0\n");
        Append("other.log", "n=1 m=0\n");

        Assert.Equal([1, 1], [.. Numbers(), .. Numbers("other.log")]);
    }

    [Fact]
    public void A_file_that_was_replaced_without_trace_is_read_from_its_start_with_a_warning()
    {
        Append("app.log", "n=1 m=0\n");
        Assert.Equal([1], Numbers());
        File.Delete(_logs.PathOf("app.log"));
        Append("app.log", "n=2 m=0\nn=3 m=0\n");

        Assert.Equal([2, 3], Numbers());
        Assert.Contains("replaced", Assert.Single(_logs.Warnings));
    }

    [Fact]
    public void A_log_that_is_away_or_not_asked_for_keeps_its_place()
    {
        Append("a.log", "n=1 m=0\n");
        Append("b.log", "n=2 m=0\n");
        Assert.Equal([1, 2], Numbers("*.log"));
        Append("b.log", "n=3 m=0\n");
        Assert.Empty(Numbers("a.log"));
        File.Delete(_logs.PathOf("a.log"));
        Assert.Equal([3], Numbers("*.log"));

        Append("a.log", "n=1 m=0\nn=4 m=0\n");
        Assert.Equal([4], Numbers("*.log"));
    }

    [Fact]
    public void A_last_line_that_never_gets_its_end_is_reported_once()
    {
        Append("app.log", "n=1 m=0\nn=2 m=0");

        Assert.Equal([1], [.. Numbers(), .. Numbers(), .. Numbers()]);
        Assert.Contains("no line end", Assert.Single(_logs.Warnings));
    }

    [Fact]
    public void After_a_fault_the_next_run_gives_just_the_records_that_are_missing()
    {
        byte[] packed = LogFolder.Gzip(
            Encoding.ASCII.GetBytes(
                "n,m\n" + string.Concat(Enumerable.Range(0, 50_000).Select(i => $"{i},{i * 7919 % 1000}\n"))
            )
        );
        _logs.Write(packed[..(packed.Length / 2)], "app.csv.gz");
        int[] first = Numbers("app.csv.gz");
        Assert.Equal(LogFault.UnreadableFile, Assert.Single(_logs.Faults).Fault);

        _logs.Write(packed, "app.csv.gz");

        Assert.NotEmpty(first);
        Assert.Equal(Enumerable.Range(0, 50_000), [.. first, .. Numbers("app.csv.gz")]);
    }

    private DateTime Tick() => Make.Noon.UtcDateTime.AddMinutes(++_clock);

    private void Append(string name, string text)
    {
        File.AppendAllText(_logs.PathOf(name), text);
        File.SetLastWriteTimeUtc(_logs.PathOf(name), Tick());
    }

    private void Move(string from, string to) => File.Move(_logs.PathOf(from), _logs.PathOf(to));

    private int[] Numbers(string pattern = "app.log") =>
        [.. Run(withLines: false, pattern).Select(record => int.Parse(record.Split('=', ' ')[1], null))];

    private string[] Run(bool withLines, string pattern)
    {
        NewRecords fresh = new(Bookmark.FromBytes(_saved), new(), _logs);
        string[] records =
        [
            .. fresh
                .Read([.. Directory.GetFiles(_logs.PathOf(""), pattern).Order()])
                .Select(record => (withLines ? $"{record.Line}: " : "") + LogFolder.Show(record)),
        ];
        _saved = Bookmark.ToBytes(fresh.Bookmarks);
        return records;
    }
}
