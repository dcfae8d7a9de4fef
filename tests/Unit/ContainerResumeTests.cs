using Ace.Logs;
using Ace.Records;
using static Ace.Tests.Archives;
using static Ace.Tests.EvtxFile;
using static Ace.Tests.EvtxXml;

namespace Ace.Tests;

/// <summary>Scheduled runs and -Wait, on archives and event logs.</summary>
public sealed class ContainerResumeTests : IDisposable
{
    private readonly LogFolder _logs = new();
    private byte[] _saved = [];
    private int _clock;

    public void Dispose() => _logs.Dispose();

    [Fact]
    public void An_archive_is_not_read_again_when_it_is_touched_renamed_copied_or_repacked()
    {
        (string, byte[])[] members = [("a.log", Numbers(0, 9000)), ("b.log", Numbers(9000, 5))];
        Write("logs.zip", Zip(members));
        Assert.Equal(Enumerable.Range(0, 9005), Run());
        Assert.Empty(Run());

        Write("logs.zip", Zip(members));
        Assert.Empty(Run());
        File.Move(_logs.PathOf("logs.zip"), _logs.PathOf("logs.1.zip"));
        Assert.Empty(Run());
        Write("logs.tgz", LogFolder.Gzip(Tar(members)));
        Assert.Empty(Run());
        Assert.Empty(_logs.Warnings);
        Assert.Empty(_logs.Faults);
    }

    [Fact]
    public void An_archive_that_is_made_again_gives_what_it_has_gained_and_the_state_does_not_swell()
    {
        for (int day = 1; day <= 5; day++)
        {
            Write("logs.zip", Zip(("a.log", Numbers(0, 10 * day)), ($"job{day}.log", Numbers(1000 * day, 1))));
            Assert.Equal([.. Enumerable.Range(10 * (day - 1), 10), 1000 * day], Run());
        }

        Assert.Single(Bookmark.FromBytes(_saved), mark => mark.Path.EndsWith("a.log", StringComparison.Ordinal));
    }

    [Fact]
    public void A_member_that_only_starts_like_a_known_one_is_read()
    {
        Write("a.zip", Zip(("app.log", Numbers(0, 100))));
        Run();
        Write("b.zip", Zip(("app.log", [.. Numbers(0, 90), .. Numbers(500, 20)])));
        Assert.Equal(110, Run().Length);
    }

    [Theory]
    [InlineData("zip")]
    [InlineData("xz")]
    [InlineData("bzip2")]
    [InlineData("zstd")]
    public void A_log_that_is_rotated_and_packed_goes_on_where_it_was(string packer)
    {
        Write("app.log", Numbers(0, 100));
        Run();
        byte[] old = Numbers(0, 103);
        Write($"app.log.1.{packer}", packer == "zip" ? Zip(("app.log.1", old)) : Pack(packer, old));
        Write("app.log", Numbers(103, 2));

        Assert.Equal(Enumerable.Range(100, 5), Run());
        Assert.Empty(Run());
        Assert.Empty(_logs.Warnings);
    }

    [Fact]
    public void A_log_that_is_unpacked_goes_on_from_its_archive()
    {
        Write("a.zip", Zip(("app.log", Numbers(0, 100))));
        Run();
        Write("app.log", Numbers(0, 101));
        Assert.Equal([100], Run());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_archive_that_was_half_copied_gives_each_record_once(bool isZip)
    {
        (string, byte[])[] members = [.. Enumerable.Range(0, 3).Select(i => ($"{i}.log", Numbers(5000 * i, 5000)))];
        byte[] whole = isZip ? Zip(members) : LogFolder.Gzip(Tar(members));
        List<int> numbers = [];
        foreach (int percent in new[] { 50, 50, 80, 100, 100 })
        {
            Write("logs", whole[..(whole.Length * percent / 100)]);
            numbers.AddRange(Run());
        }

        Assert.Equal(Enumerable.Range(0, 15_000), numbers);
        Assert.Equal(3, _logs.Faults.Count);
    }

    [Fact]
    public void An_archive_that_is_locked_for_a_run_costs_the_others_nothing_and_is_read_later()
    {
        Write("a.zip", Zip(("a.log", Numbers(0, 2))));
        Write("b.log", Numbers(2, 2));
        using (File.Open(_logs.PathOf("a.zip"), FileMode.Open, FileAccess.ReadWrite, FileShare.None))
        {
            Assert.Equal([2, 3], Run());
        }

        Assert.Equal([0, 1], Run());
        Assert.Empty(Run());
        Assert.Equal(LogFault.UnreadableFile, Assert.Single(_logs.Faults).Fault);
    }

    [Fact]
    public void An_archive_that_was_away_for_a_run_is_still_known()
    {
        byte[] zip = Zip(("a.log", Numbers(0, 5)));
        Write("a.zip", zip);
        Assert.Equal(5, Run().Length);
        File.Delete(_logs.PathOf("a.zip"));
        Assert.Empty(Run());
        Write("a.zip", zip);
        Assert.Empty(Run());
    }

    [Theory]
    [InlineData("plain")]
    [InlineData("gzip")]
    [InlineData("zip")]
    public void An_event_log_goes_on_by_record_id_as_it_grows_and_wraps(string packing)
    {
        Assert.Equal([1, 2], RunOn(Chunk(1, Order(1), Order(2))));
        Assert.Empty(RunOn(Chunk(1, Order(1), Order(2))));
        Assert.Equal(Enumerable.Range(3, 18), RunOn(Chunk(1), Chunk(11)));
        Assert.Equal(Enumerable.Range(21, 10), RunOn(Chunk(21), Chunk(11)));
        Assert.Equal(Enumerable.Range(31, 20), RunOn(Chunk(41), Chunk(31)));
        Assert.Empty(_logs.Warnings);

        Assert.Equal(Enumerable.Range(71, 20), RunOn(Chunk(81), Chunk(71)));
        Assert.StartsWith("Records 51 to 70 were overwritten", Assert.Single(_logs.Warnings));

        int[] RunOn(params byte[][] chunks)
        {
            byte[] log = Of(chunks);
            Write(
                "log",
                packing switch
                {
                    "gzip" => LogFolder.Gzip(log),
                    "zip" => Zip(("a.evtx", log)),
                    _ => log,
                }
            );
            return Run();
        }
    }

    [Theory]
    [InlineData(5)]
    [InlineData(15)]
    public void An_event_log_that_was_cleared_is_read_from_its_start(int count)
    {
        Write("System.evtx", Of([Chunk(1)]));
        Run();
        Write("System.evtx", Of([Chunk(1, [.. Enumerable.Range(1, count).Select(NextDay)])]));

        Assert.Equal(Enumerable.Range(1, count), Run());
        Assert.Empty(Run());
        Assert.Contains("cleared", Assert.Single(_logs.Warnings));
    }

    [Fact]
    public void An_event_log_that_Windows_has_archived_goes_on_under_its_new_name()
    {
        Write("System.evtx", Of([Chunk(1)]));
        Run();
        Write("Archive-System.evtx", Of([Chunk(1), Chunk(11)]));
        Write("System.evtx", Of([Chunk(21)]));

        Assert.Equal(Enumerable.Range(11, 20), Run());
        Assert.Empty(_logs.Warnings);
    }

    [Fact]
    public void An_export_that_numbers_its_records_anew_goes_on_too()
    {
        Write("export.evtx", Of([Chunk(1, [.. Enumerable.Range(100, 10).Select(Order)])]));
        Run();
        Write("export.evtx", Of([Chunk(1, [.. Enumerable.Range(105, 7).Select(Order)])]));
        Assert.Equal([110, 111], Run());
    }

    [Fact]
    public void Damage_where_the_bookmark_is_brings_no_event_twice()
    {
        Write("System.evtx", Of([Chunk(1), Chunk(11)]));
        Run();
        byte[] damaged = Chunk(11);
        damaged[2000] ^= 1;
        Write("System.evtx", Of([Chunk(1), damaged, Chunk(21)]));
        Assert.Equal(Enumerable.Range(21, 10), Run());
    }

    [Fact]
    public void An_event_log_in_use_is_looked_into_even_if_its_length_and_time_are_the_same()
    {
        _logs.Write(Of([Chunk(1, Order(1))], isDirty: true));
        Assert.Equal([1], Run());
        _logs.Write(Of([Chunk(1, Order(1), Order(2))], isDirty: true));
        Assert.Equal([2], Run());
    }

    [Fact]
    public void A_watch_follows_event_logs_archives_and_packed_files_as_they_are_written()
    {
        byte[] xz = Pack("xz", Numbers(1000, 5000));
        Write("System.evtx", Of([Chunk(1)], isDirty: true));
        Write("a.zip", Zip(("a.log", Numbers(100, 1))));
        Write("b.log.xz", xz[..(xz.Length / 2)]);
        using LogWatch watch = new(Directory.GetFiles(_logs.PathOf("")), null, new(), _logs);
        List<int> numbers = [];
        TakeUntil(10, 100, 2000);

        Write("System.evtx", Of([Chunk(1), Chunk(11)], isDirty: true));
        Write("a.zip", Zip(("a.log", Numbers(100, 2))));
        using (
            FileStream growing = new(_logs.PathOf("b.log.xz"), FileMode.Append, FileAccess.Write, FileShare.ReadWrite)
        )
        {
            growing.Write(xz.AsSpan(xz.Length / 2));
        }

        TakeUntil(20, 101, 5999);
        Assert.Equal([.. Enumerable.Range(1, 20), 100, 101, .. Enumerable.Range(1000, 5000)], numbers.Order());
        Assert.Empty(_logs.Faults);

        void TakeUntil(params int[] awaited)
        {
            for (int turn = 0; turn < 600 && !awaited.All(numbers.Contains); turn++)
            {
                numbers.AddRange(watch.TakeTurns().Select(NumberOf));
                Thread.Sleep(50);
            }
        }
    }

    private static Document NextDay(int number) =>
        new(
            Element(
                "Event",
                Element(
                    "System",
                    Element("TimeCreated", new Property("SystemTime", $"2024-03-02T00:00:{number:00}Z")),
                    Element("Channel", "Application"),
                    Element("Computer", "web01")
                )
            )
        );

    private static int NumberOf(LogRecord record) => (int)(record.Find("RecordId") ?? record[0]).Number;

    private void Write(string name, byte[] bytes) =>
        File.SetLastWriteTimeUtc(_logs.Write(bytes, name), Make.Noon.UtcDateTime.AddMinutes(++_clock));

    private int[] Run()
    {
        NewRecords unread = new(Bookmark.FromBytes(_saved), new(), _logs);
        int[] numbers = [.. unread.Read(new FolderListing(_logs.PathOf(""), null, _logs).List()).Select(NumberOf)];
        _saved = Bookmark.ToBytes(unread.Bookmarks);
        return numbers;
    }
}
