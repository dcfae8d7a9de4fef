using System.Formats.Tar;
using System.IO.Compression;
using System.Text;
using Ace.Common;
using Ace.Logs;
using static Ace.Tests.Archives;

namespace Ace.Tests;

public sealed partial class ArchiveTests
{
    public static TheoryData<string> Kinds { get; } =
    ["gzip", "bzip2 -1", "xz", "zstd", "zip", "stored zip", "streamed zip", "tar.gz", "tar.xz", "zip in tar.gz"];

    [Theory]
    [MemberData(nameof(Kinds))]
    [InlineData("tar")]
    public void Data_that_is_cut_off_gives_the_records_before_and_one_error(string kind)
    {
        const int Count = 20_000;
        byte[] whole = Made(kind, Count);
        foreach (double share in new[] { 0.45, 0.9 })
        {
            _logs.Faults.Clear();
            int[] numbers = NumbersIn(whole[..(int)(share * whole.Length)]);
            Assert.Equal(Enumerable.Range(0, numbers.Length), numbers);
            Assert.InRange(numbers.Length, (share - 0.25) * Count, Count - 1);
            Assert.Contains("cut off", Assert.Single(_logs.Faults, fault => fault.Text is null).Message);
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_missing_last_byte_is_noticed_and_costs_no_record(string kind)
    {
        Assert.Equal(Enumerable.Range(0, 100), NumbersIn(Made(kind, 100)[..^1]));
        Assert.Contains("cut off", Assert.Single(_logs.Faults).Message);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Damage_gives_the_records_before_and_an_error(string kind)
    {
        byte[] file = Made(kind, 20_000);
        file[file.Length * 3 / 4] ^= 0x10;
        Assert.Equal(Enumerable.Range(0, 10_000), NumbersIn(file).Take(10_000));
        Assert.Contains(_logs.Faults, fault =>
            fault.Fault == LogFault.UnreadableFile && fault.Message.Contains("damaged")
        );
    }

    [Fact]
    public void A_damaged_member_of_a_zip_costs_only_itself()
    {
        byte[] zip = Zip(("a.log", Numbers(0, 100)), ("b.log", Numbers(100, 100)));
        zip[40] ^= 0xFF;
        Assert.Equal(Enumerable.Range(100, 100), NumbersIn(zip).TakeLast(100));
        Assert.Contains("zip data is damaged", Assert.Single(_logs.Faults).Message);
    }

    [Fact]
    public void Tars_that_are_joined_are_not_taken_for_one_that_has_ended()
    {
        Assert.Equal([0], NumbersIn([.. Tar(("a.log", Numbers(0, 1))), .. Tar(("b.log", Numbers(1, 1)))]));
        Assert.Contains("more data after the end", Assert.Single(_logs.Faults).Message);
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("xz -1")]
    [InlineData("zstd")]
    public void A_log_that_packs_a_thousand_to_one_opens(string packer)
    {
        byte[] text = Repeated($"{new string('a', 4000)} is alive\n", 2500);
        byte[] packed = Pack(packer, text);
        LogSource source = new([_logs.Write([.. Enumerable.Repeat(packed, 3).SelectMany(part => part)])], new(), _logs);

        Assert.InRange(text.Length / packed.Length, 500, 50_000);
        Assert.Equal(7500, source.Records().Count());
        Assert.Empty(_logs.Faults);
    }

    [Theory]
    [InlineData("zstd")]
    [InlineData("xz -1")]
    [InlineData("gzip in zip")]
    [InlineData("zip in zip")]
    public void A_file_past_the_ratio_is_refused_before_its_first_record(string kind)
    {
        byte[] text = Repeated("a\n", 8 << 20);
        byte[] file = kind switch
        {
            "gzip in zip" => Zip(("a.gz", Times(Pack("gzip", text)))),
            "zip in zip" => Zip(("a.zip", Zip([.. Enumerable.Repeat(("a.log", text), 40)]))),
            _ => Times(Pack(kind, text)),
        };

        Assert.False(new LogSource([_logs.Write(file)], new(), _logs).Records().Any());
        Assert.Equal(LogFault.LimitExceeded, Assert.Single(_logs.Faults).Fault);
        Assert.Contains("256 MiB plus 2,000 times its size", _logs.Faults[0].Message);

        static byte[] Times(byte[] part) => [.. Enumerable.Repeat(part, 100).SelectMany(bytes => bytes)];
    }

    [Theory]
    [InlineData("xz --lzma2=dict=192MiB,mf=hc3", "window of more than the limit of 128 MiB")]
    [InlineData("zstd --long=28", "window of more than the limit of 128 MiB")]
    [InlineData("xz --x86 --lzma2", "filter other than LZMA2")]
    public void What_a_decompressor_cannot_do_is_named(string packer, string message)
    {
        Assert.Empty(Read(Pack(packer, Numbers(0, 5000))));
        Assert.Contains(message, Assert.Single(_logs.Faults).Message);
    }

    [Theory]
    [InlineData(4, 1)]
    [InlineData(5, 0)]
    public void Archives_may_be_nested_four_deep(int depth, int count)
    {
        byte[] file = Numbers(0, 1);
        for (int i = 0; i < depth; i++)
        {
            file = i % 2 == 0 ? Zip(("inner", file)) : Tar(("inner", file));
        }

        Assert.Equal(count, Read(file).Count);
        Assert.Equal(1 - count, _logs.Faults.Count(fault => fault.Message.Contains("limit of 4 archives")));
    }

    [Fact]
    public void Members_are_limited()
    {
        (string, byte[])[] members = [.. Enumerable.Repeat(("empty", Array.Empty<byte>()), UnpackLimits.Members + 1)];
        Assert.Empty(Read(Zip(members)));
        Assert.Empty(Read(LogFolder.Gzip(Tar(members))));
        Assert.Equal(2, _logs.Faults.Count);
        Assert.All(_logs.Faults, fault => Assert.Contains("limit of 100,000 members", fault.Message));
    }

    // ACE_FUZZ_ROUNDS makes this a long run.
    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_mutated_archive_gives_the_right_records_or_an_error(string kind)
    {
        byte[] sound = Made(kind, 60);
        string[] expected = [.. _logs.Read(sound).Order()];
        int rounds = Fuzz.Rounds(200);
        int refused = 0;
        for (int round = 0; round < rounds; round++)
        {
            _logs.Faults.Clear();

            // Without its first bytes it is simply another kind of file.
            byte[] mutant = Mutant(sound, Packings.SignatureLength, new(round));
            long before = GC.GetAllocatedBytesForCurrentThread();
            string[] records = _logs.Read(mutant);
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 320 << 20);
            Assert.True(
                _logs.Faults.Count > 0 || records.Order().SequenceEqual(expected),
                $"Round {round} was silent."
            );
            refused += Math.Sign(_logs.Faults.Count);
        }

        Assert.InRange(refused, rounds / 4, rounds);
    }

    // A tar has no checksum of its data, so its checksums of headers are mended to let the mutations past them.
    [Theory]
    [InlineData(TarEntryFormat.Gnu)]
    [InlineData(TarEntryFormat.Pax)]
    public void A_mutated_tar_gives_records_or_errors_and_nothing_else(TarEntryFormat format)
    {
        byte[] sound = Tar(format, (new string('a', 120), Numbers(0, 2)), ("b.zip", Zip(("b.log", Numbers(2, 2)))));
        int[] headers =
        [
            .. Enumerable.Range(0, sound.Length / 512).Where(i => TarHeader.Parse(sound.AsSpan(512 * i)) is not null),
        ];
        int rounds = Fuzz.Rounds(1000);
        int refused = 0;
        for (int round = 0; round < rounds; round++)
        {
            _logs.Faults.Clear();
            byte[] mutant = Mutant(sound, 0, new(round));
            foreach (int header in headers.Where(header => mutant.Length >= 512 * (header + 1)))
            {
                MendChecksum(mutant.AsSpan(512 * header, 512));
            }

            Assert.InRange(_logs.Read(mutant).Length, 0, 64);
            refused += Math.Sign(_logs.Faults.Count);
        }

        Assert.InRange(refused, 1, rounds - 1);
    }

    private static void MendChecksum(Span<byte> header)
    {
        header[148..156].Fill((byte)' ');
        string sum = Convert.ToString(header.ToArray().Sum(value => value), 8).PadLeft(6, '0');
        Encoding.ASCII.GetBytes($"{sum}\0", header[148..]);
    }

    private static byte[] Mutant(byte[] sound, int kept, SeededRandom random)
    {
        List<byte> bytes = [.. sound];
        for (int edits = 1 + random.Next(3); edits > 0 && bytes.Count > kept; edits--)
        {
            int place = kept + random.Next(bytes.Count - kept);
            switch (random.Next(8))
            {
                case 0:
                    bytes.RemoveRange(place, bytes.Count - place);
                    break;
                case 1:
                    bytes.RemoveAt(place);
                    break;
                case 2:
                    bytes.Insert(place, (byte)random.Next(256));
                    break;
                case 3:
                    bytes[place] = 0xFF;
                    break;
                case 4:
                    bytes[place] = (byte)"0179LSx\0"[random.Next(8)];
                    break;
                default:
                    bytes[place] ^= (byte)(1 << random.Next(8));
                    break;
            }
        }

        return [.. bytes];
    }

    private byte[] Made(string kind, int count)
    {
        (string Name, byte[] Bytes)[] halves =
        [
            ("a.log", Numbers(0, count / 2)),
            ("b.log", Numbers(count / 2, count / 2)),
        ];
        Array.ForEach(halves, half => _logs.Write(half.Bytes, half.Name));
        return kind switch
        {
            "zip" => Zip(halves),
            "stored zip" => Zip(CompressionLevel.NoCompression, halves),
            "streamed zip" => Programs.Run("zip -q -X - a.log b.log", [], _logs.PathOf("")),
            "tar" => Tar(halves),
            "tar.gz" => LogFolder.Gzip(Tar(halves)),
            "tar.xz" => Pack("xz", Tar(halves)),
            "zip in tar.gz" => LogFolder.Gzip(Tar(("a.zip", Zip(halves)))),
            _ => Pack(kind, Numbers(0, count)),
        };
    }
}
