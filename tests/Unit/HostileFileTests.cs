using System.Text;
using Ace.Bench.Data;
using Ace.Detection;
using Ace.Logs;

namespace Ace.Tests;

public sealed class HostileFileTests : IDisposable
{
    private readonly LogFolder _logs = new();

    public void Dispose() => _logs.Dispose();

    [Theory]
    [InlineData("LPKSHHRH", "journalctl")]
    [InlineData("\u00D0\u00CF\u0011\u00E0", "CSV")]
    [InlineData("", "-Encoding")]
    public void A_binary_file_gets_advice(string magic, string advice)
    {
        byte[] noise = new byte[4000];
        new Random(1).NextBytes(noise);

        Assert.Empty(_logs.Read([.. Encoding.Latin1.GetBytes(magic), .. noise]));
        Assert.Equal(
            (LogFault.BinaryFile, true),
            _logs.Faults.Select(fault => (fault.Fault, fault.Message.Contains(advice))).Single()
        );
    }

    [Fact]
    public void A_line_over_the_limit_costs_only_itself()
    {
        Assert.Equal(
            ["Message='before'", "Message='after'"],
            _logs.Read($"before\n{new string('x', 3 << 20)}\nafter\n")
        );
        Assert.Equal((LogFault.LimitExceeded, 2), _logs.Faults.Select(fault => (fault.Fault, fault.Line)).Single());
    }

    [Theory]
    [InlineData("", "x", "app.log")]
    [InlineData("a,b\n1,\"", "x", "app.csv")]
    [InlineData("[{\"a\":\"", "x", "app.log")]
    [InlineData("[{\"a\":", "[", "app.log")]
    public void An_endless_line_in_a_small_gzip_is_refused_in_little_memory(string start, string filler, string name)
    {
        byte[] block = LogFolder.Gzip(Encoding.UTF8.GetBytes(new string(filler[0], 1 << 20)), times: 8);
        byte[] bomb =
        [
            .. LogFolder.Gzip(Encoding.UTF8.GetBytes(start)),
            .. Enumerable.Repeat(block, 40).SelectMany(bytes => bytes),
        ];
        long before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Empty(_logs.Read(bomb, name: name));

        Assert.Contains("the rest is not read", _logs.Faults[^1].Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 128 << 20);
    }

    [Fact]
    public void Too_many_columns_and_too_deep_JSON_are_refused()
    {
        IEnumerable<int> many = Enumerable.Range(0, LogLimits.Columns + 1);

        Assert.Empty(_logs.Read($"{string.Join(",", many.Select(i => $"c{i}"))}\n{string.Join(",", many)}\n"));
        Assert.Empty(_logs.Read($"{{\"v\":[{string.Join(",", many)}]}}"));
        Assert.Empty(_logs.Read($"{string.Concat(Enumerable.Repeat("{\"a\":", 65))}1{new string('}', 65)}"));

        Assert.Equal(
            [true, true, true],
            _logs.Faults.Zip(["4,096", "4,096", "depth of 64"], (fault, limit) => fault.Message.Contains(limit))
        );
    }

    [Fact]
    public void A_gzip_file_that_is_cut_off_says_so()
    {
        byte[] whole = LogFolder.Gzip(
            Encoding.UTF8.GetBytes(string.Concat(Enumerable.Range(0, 3000).Select(i => $"line {i * 7919} is here\n")))
        );

        for (int length = whole.Length / 2; length < whole.Length; length += 211)
        {
            _logs.Faults.Clear();
            Assert.NotEmpty(_logs.Read(whole[..length]));
            Assert.Equal(LogFault.UnreadableFile, Assert.Single(_logs.Faults).Fault);
        }
    }

    [Fact]
    public void A_file_that_grows_between_passes_reads_the_same_and_one_that_shrinks_is_refused()
    {
        string path = _logs.Write("a\nb\n"u8.ToArray());
        LogSource source = new([path], new(), _logs);
        Assert.Equal(2, source.Sample(10, 0).Count);

        File.AppendAllText(path, "c\n");
        Assert.Equal(2, source.Records().Count());
        File.WriteAllText(path, "d\n");
        Assert.Equal(LogFault.FileChanged, Assert.Throws<LogException>(() => source.Records().Count()).Fault);
    }

    // ACE_FUZZ_ROUNDS makes this a long run.
    [Fact]
    public void Mutated_files_give_records_or_faults_and_nothing_else()
    {
        int rounds = Fuzz.Rounds(3000);
        byte[][] seeds =
        [
            .. Directory
                .GetFiles(Path.Combine(DataFolder.Checkout, "tests", "Inputs"))
                .Order()
                .Select(File.ReadAllBytes),
            .. LogFormatTests.Samples.Select(sample => Encoding.UTF8.GetBytes(sample.Data.Item1)),
        ];
        for (int round = 0; round < rounds; round++)
        {
            Random random = new(round);
            byte[] bytes = Mutate(seeds[random.Next(seeds.Length)], seeds, random);
            LogOptions options = new()
            {
                Format =
                    random.Next(3) == 0 ? (LogFormat)random.Next(Enum.GetValues<LogFormat>().Length) : LogFormat.Auto,
            };
            LogSource source = new([_logs.Write(bytes, round % 4 == 0 ? "table.csv" : "app.log")], options, _logs);

            Exception? crash = Record.Exception(() => Exercise(source, search: round % 10 == 0));

            Assert.True(
                crash is null or Records.RecordException,
                $"Round {round}, {options.Format}, {Convert.ToBase64String(bytes)}: {crash}"
            );
            _logs.Faults.Clear();
        }
    }

    /// <summary>A pass that skips most records must count the same ones as a pass that reads them, or the source throws.</summary>
    private static void Exercise(LogSource source, bool search)
    {
        source.Sample(1, 0);
        Assert.All(source.Records().Select(LogFolder.Show), Assert.NotNull);
        _ = search
            ? new AnomalySearch(new() { Bits = 4 }, new() { Top = 3, OnFault = (_, _) => { } }).Run(source).Count()
            : 0;
    }

    private static byte[] Mutate(byte[] original, byte[][] others, Random random)
    {
        string[] splices =
        [
            "\"",
            "\"\"",
            "\\",
            "\n",
            "\r",
            "\t",
            ",",
            ";",
            " ",
            "[",
            "]",
            "{",
            "}",
            "#",
            "=",
            "-",
            "\0",
            "9999",
            "1e999",
            "\\ud800",
            "0001-01-01T00:00:00+14:00",
            "9999-12-31T23:59:59",
        ];
        List<byte> bytes = [.. original];
        for (int edits = 1 + random.Next(6); edits > 0; edits--)
        {
            int at = random.Next(bytes.Count + 1),
                length = Math.Min(random.Next(12), bytes.Count - at);
            switch (random.Next(6))
            {
                case 0:
                    bytes.RemoveRange(at, length);
                    break;
                case 1:
                    bytes.RemoveRange(at, bytes.Count - at);
                    break;
                case 2:
                    bytes.Insert(at, (byte)random.Next(256));
                    break;
                case 3:
                    bytes.InsertRange(at, random.Next(2) == 0 ? original : others[random.Next(others.Length)]);
                    break;
                default:
                    bytes.InsertRange(at, Encoding.UTF8.GetBytes(splices[random.Next(splices.Length)]));
                    break;
            }
        }

        return random.Next(20) == 0
            ? LogFolder.Gzip([.. bytes]) is var packed
                ? packed[..(packed.Length - random.Next(2) * random.Next(packed.Length))]
                : []
            : [.. bytes];
    }
}
