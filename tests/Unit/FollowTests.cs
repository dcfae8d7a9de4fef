using System.Text;
using Ace.Logs;
using Ace.Records;

namespace Ace.Tests;

public sealed class FollowTests : IDisposable
{
    private readonly LogFolder _logs = new();
    private readonly LogFollower _follower;
    private readonly string _path;

    public FollowTests()
    {
        _path = _logs.Write([], "live.csv");
        _follower = new(_path, new(), _logs);
    }

    public void Dispose()
    {
        _follower.Dispose();
        _logs.Dispose();
    }

    [Theory]
    [InlineData("n,text\r\n1,é\r\n2,\"a\r\nb\"\r\n", "n=1 text='é' | n=2 text='a\nb'")]
    [InlineData("{\"n\":1}\n{\"n\":22}\n", "n=1 | n=22")]
    [InlineData("[\n{\"n\":1},\n{\"n\":\n22}\n", "n=1 | n=22")]
    [InlineData("#Software: Microsoft Internet Information Services\n#Fields: a b\n1 2\n", "a=1 b=2")]
    public void A_file_written_a_byte_at_a_time_gives_whole_records(string text, string expected)
    {
        using FileStream writer = new(_path, FileMode.Append, FileAccess.Write, FileShare.Read, bufferSize: 0);
        List<string> records = [];
        foreach (byte next in Encoding.UTF8.GetBytes(text))
        {
            writer.WriteByte(next);
            records.AddRange(Drain());
        }

        Assert.Equal(expected, string.Join(" | ", records));
        Assert.Empty(_logs.Faults);
    }

    [Fact]
    public void Rotation_loses_nothing_from_either_file()
    {
        File.AppendAllText(_path, "n,m\n1,0\n");
        Assert.Equal(["n=1 m=0"], Drain());

        File.Move(_path, _logs.PathOf("old.csv"));
        Assert.Empty(Drain());
        File.AppendAllText(_logs.PathOf("old.csv"), "2,0\n3,0");
        File.WriteAllText(_path, "n,m\n1,0\n4,0\n");

        Assert.Equal(["n=2 m=0", "n=3 m=0", "n=1 m=0", "n=4 m=0"], Drain());
    }

    [Theory]
    [InlineData("k,m\n7,0\n", 1)]
    [InlineData("k,m\n7,0\n8,0\n9,0\n", 3)]
    public void A_file_that_is_cut_back_is_read_from_its_start(string rewritten, int records)
    {
        File.AppendAllText(_path, "n,m\n1,0\n2,0\n");
        Assert.Equal(2, Drain().Count);

        File.WriteAllText(_path, rewritten);

        Assert.Equal(Enumerable.Range(7, records).Select(k => $"k={k} m=0"), Drain());
    }

    [Fact]
    public void A_file_that_is_cut_back_before_it_was_read_to_its_end_gives_no_torn_line()
    {
        File.AppendAllText(_path, "n,m\n1,0\n2,0\n");
        Assert.True(_follower.TryRead(new(new())));

        File.WriteAllText(_path, "key,m\n777,0\n888,0\n");

        Assert.Equal(["n=2 m=0", "key=777 m=0", "key=888 m=0"], Drain());
    }

    [Fact]
    public void A_trace_that_comes_late_keeps_its_program()
    {
        File.AppendAllText(_path, "2026-03-02T10:00:00Z web app: failed\n");
        Assert.Single(DrainWhenGiven());

        File.AppendAllText(_path, "  at Main()\n");

        Assert.EndsWith("Program='app' ProcessId= Message='  at Main()'", Assert.Single(DrainWhenGiven()));
    }

    [Fact]
    public void A_trace_that_is_written_in_pieces_joins_its_record()
    {
        string path = _logs.Write([], "live.log");
        using LogFollower follower = new(path, new(), _logs);
        File.AppendAllText(path, "2026-03-02 10:00:00 ERROR cart: failed\nSystem.IO.IOException: gone\n  at Sa");
        Assert.Empty(Drain(follower));

        File.AppendAllText(path, "ve()\n  at Main()\n2026-03-02 10:00:01 INFO cart: up\n");

        Assert.Contains(
            "Body='failed\nSystem.IO.IOException: gone\n  at Save()\n  at Main()'",
            Assert.Single(Drain(follower))
        );
    }

    private List<string> Drain() => Drain(_follower);

    private static List<string> Drain(LogFollower follower)
    {
        List<string> records = [];
        for (LogRecord record = new(new()); follower.TryRead(record); )
        {
            records.Add(LogFolder.Show(record));
        }

        return records;
    }

    /// <summary>The last record of a text log is held for a moment, in case a trace follows.</summary>
    private List<string> DrainWhenGiven()
    {
        List<string> records = [];
        SpinWait.SpinUntil(() => (records = [.. Drain()]).Count > 0, TimeSpan.FromSeconds(30));
        return records;
    }
}
