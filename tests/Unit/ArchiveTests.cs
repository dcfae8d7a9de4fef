using System.Formats.Tar;
using System.Text;
using Ace.Logs;
using Ace.Records;
using static Ace.Tests.Archives;

namespace Ace.Tests;

public sealed partial class ArchiveTests : IDisposable
{
    private readonly LogFolder _logs = new();

    public void Dispose() => _logs.Dispose();

    [Theory]
    [InlineData("bzip2 -1")]
    [InlineData("xz")]
    [InlineData("xz -9 --check=crc32")]
    [InlineData("xz --check=sha256 --block-size=50000 -T2")]
    [InlineData("xz --check=none --lzma2=dict=4096")]
    [InlineData("zstd")]
    [InlineData("zstd --long")]
    [InlineData("pzstd -q")]
    public void Packed_parts_that_are_joined_read_as_one_whatever_the_name(string packer)
    {
        byte[] file = [.. Pack(packer, Numbers(0, 9000)), .. Pack(packer, []), .. Pack(packer, Numbers(9000, 10))];
        Assert.Equal(Enumerable.Range(0, 9010), NumbersIn(file, "no-extension"));
        Assert.Empty(_logs.Faults);
    }

    [Fact]
    public void The_name_before_packing_still_tells_the_format() =>
        Assert.Equal(["host='a'"], _logs.Read(Pack("xz", "host\na\n"u8.ToArray()), name: "hosts.csv.xz"));

    [Fact]
    public void Text_that_starts_like_bzip2_is_text() =>
        Assert.Equal(["Message='BZh9 is a name'"], _logs.Read("BZh9 is a name\n"));

    [Fact]
    public void Each_member_is_a_file_with_its_own_path_and_format()
    {
        byte[] inner = Pack("xz", Tar(("./deep/c.log.gz", LogFolder.Gzip(Numbers(7, 1)))));
        byte[] zip = Zip(
            ("a.csv", "x,y\n1,2\n"u8.ToArray()),
            ("b\\System.evtx", EvtxFile.Of([EvtxFile.Chunk(1, EvtxFile.Order(1))])),
            ("c/", []),
            ("c/empty.log", []),
            ("c/inner.txz", inner),
            ("c/picture.png", Noise(3000)),
            ("c/sheet.xlsx", Zip(("xl/workbook.xml", "<a/>"u8.ToArray()))),
            ("d/\u001B[31m.json", """{"é":true}"""u8.ToArray())
        );

        Assert.Equal(
            [
                "all.zip/a.csv:2 x",
                "all.zip/b/System.evtx:1 Time",
                "all.zip/c/inner.txz/deep/c.log.gz:1 n",
                "all.zip/d/?[31m.json:1 é",
            ],
            Read(zip, "all.zip").Select(record => $"{NameOf(record)}:{record.Line} {record.Layout.Names[0]}")
        );
        Assert.Equal(["picture.png", "sheet.xlsx"], _logs.PassedOver);
        Assert.Empty(_logs.Faults);
        Assert.Empty(_logs.Warnings);
    }

    [Theory]
    [InlineData(TarEntryFormat.V7, 0)]
    [InlineData(TarEntryFormat.Ustar, 120)]
    [InlineData(TarEntryFormat.Gnu, 400)]
    [InlineData(TarEntryFormat.Pax, 400)]
    public void Every_kind_of_tar_keeps_its_names(TarEntryFormat format, int length)
    {
        string name = $"logs{new string('x', length)}/app.log";
        byte[] tar = Tar(format, (name, Numbers(0, 1)), ("next.log", Numbers(1, 1)));
        Assert.Equal([$"a.tar/{name}", "a.tar/next.log"], Read(tar, "a.tar").Select(NameOf));
        Assert.Empty(_logs.Faults);
    }

    [Theory]
    [InlineData("zip -q - a.log b.log")]
    [InlineData("zip -q -y -0 made.zip a.log b.log link")]
    [InlineData("zip -q -y -Z bzip2 made.zip a.log b.log link")]
    [InlineData("zip -q -y -fz made.zip a.log b.log link")]
    [InlineData("tar -cz a.log link b.log")]
    [InlineData("tar -cj --format=posix a.log link b.log")]
    public void What_the_usual_programs_make_is_read(string commandLine)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making a link needs a privilege.");
        _logs.Write(Numbers(0, 500), "a.log");
        _logs.Write(Numbers(500, 500), "b.log");
        File.CreateSymbolicLink(_logs.PathOf("link"), "a.log");
        byte[] output = Programs.Run(commandLine, [], _logs.PathOf(""));
        byte[] archive = output.Length > 0 ? output : File.ReadAllBytes(_logs.PathOf("made.zip"));

        Assert.Equal(Enumerable.Range(0, 1000), NumbersIn(archive));
        Assert.Empty(_logs.Faults);
    }

    // Deflate64 differs from Deflate only in its longest matches, and these lines have none.
    [Theory]
    [InlineData(9, 500)]
    [InlineData(14, 0)]
    public void A_zip_method_is_read_or_named(byte method, int count)
    {
        byte[] zip = Zip(("a.log", Numbers(0, 500)));
        zip[zip.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 10] = method;
        Assert.Equal(Enumerable.Range(0, count), NumbersIn(zip));
        Assert.Equal(count == 0, _logs.Faults.Exists(fault => fault.Message.Contains($"zip method {method}")));
    }

    [Fact]
    public void A_member_takes_the_year_of_its_own_time() =>
        Assert.Contains(
            $"={Make.Noon.Year}-01-01",
            Assert.Single(_logs.Read(Tar(("syslog", "Jan  1 00:00:01 web1 cron[1]: ran\n"u8.ToArray()))))
        );

    [Fact]
    public void Every_pass_over_an_archive_gives_the_same_records()
    {
        byte[] archive = LogFolder.Gzip(
            Tar(("a.log", Numbers(0, 3000)), ("b.zip", Zip(("b.log", Numbers(3000, 3000)))))
        );
        LogSource source = new([_logs.Write(archive)], new(), _logs);

        Assert.All(source.Sample(50, 1), record => Assert.Equal(record.Index, record[0].Number));
        Assert.Equal(Enumerable.Range(0, 6000), source.Records().Select(record => (int)record[0].Number));
    }

    [Theory]
    [InlineData(3000, 2_000, 1)]
    [InlineData(12, 3_000_000, 4)]
    public void Reading_each_member_four_times_unpacks_an_archive_only_a_few_times(int count, int size, int passes)
    {
        byte[] member = new byte[size];
        byte[] packed = LogFolder.Gzip(Tar([.. Enumerable.Range(0, count).Select(i => ($"{i}.log", member))]));
        ArchiveBudget budget = new(packed.Length, _logs.Cancellation);
        using CountedBytes file = new(packed);
        using UnpackedSource tar = new(file, input => new GzipUnpacker(input), budget);
        long total = 0;
        foreach (ArchiveMember found in new TarArchive(tar, budget).Members())
        {
            total += Enumerable.Range(0, 4).Sum(_ => found.Open().Fill(0, member));
        }

        Assert.Equal(4L * count * size, total);
        Assert.InRange(file.BytesRead, packed.Length, (long)passes * packed.Length);
    }

    [Fact]
    public void An_archive_without_logs_says_so()
    {
        Assert.Empty(Read(Zip()));
        Assert.Equal(["The archive has no logs in it."], _logs.Warnings);
    }

    [Fact]
    public void A_workbook_is_no_archive_of_logs()
    {
        Assert.Empty(Read(Zip(("xl/workbook.xml", "<a/>"u8.ToArray()))));
        Assert.Equal(LogFault.BinaryFile, Assert.Single(_logs.Faults).Fault);
        Assert.Contains("CSV", _logs.Faults[0].Message);
    }

    [Fact]
    public void Encrypted_members_are_named_in_one_error_and_the_others_are_read()
    {
        _logs.Write(Zip(("open.log", Numbers(0, 2))), "a.zip");
        _logs.Write(Numbers(2, 2), "b.log");
        _logs.Write(Numbers(4, 2), "c.log");
        Programs.Run("zip -q -P word a.zip b.log c.log", [], _logs.PathOf(""));

        Assert.Equal([0, 1], NumbersIn(File.ReadAllBytes(_logs.PathOf("a.zip"))));
        Assert.Equal(LogFault.EncryptedFile, Assert.Single(_logs.Faults).Fault);
        Assert.EndsWith("b.log, c.log.", _logs.Faults[0].Message);
    }

    private static byte[] Noise(int length)
    {
        byte[] noise = new byte[length];
        new Random(1).NextBytes(noise);
        return noise;
    }

    private static byte[] Repeated(string line, int count) =>
        Encoding.ASCII.GetBytes(new StringBuilder().Insert(0, line, count).ToString());

    private string NameOf(LogRecord record) => record.Path[(_logs.PathOf("x").Length - 1)..];

    private List<LogRecord> Read(byte[] file, string name = "archive") =>
        [.. new LogSource([_logs.Write(file, name)], new(), _logs).Records().Select(record => record.Copy())];

    /// <summary>The numbers of the records that are whole.</summary>
    private int[] NumbersIn(byte[] file, string name = "archive") =>
        [
            .. Read(file, name)
                .Where(record => record.Find("end")?.ToString() == "yes")
                .Select(record => (int)record[0].Number),
        ];

    private sealed class CountedBytes(byte[] bytes) : ByteSource
    {
        public long BytesRead { get; private set; }

        public override long Length => bytes.Length;

        public override bool SeeksCheaply => true;

        public override double ShareRead => 0;

        public override int Read(long offset, Span<byte> buffer)
        {
            int count = (int)Math.Clamp(Length - offset, 0, buffer.Length);
            bytes.AsSpan((int)Math.Min(offset, Length), count).CopyTo(buffer);
            BytesRead += count;
            return count;
        }
    }
}
