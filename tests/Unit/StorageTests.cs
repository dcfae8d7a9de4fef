using System.Buffers.Binary;
using Ace.Bench.Data;
using Ace.Common;
using Ace.Detection;
using Ace.Records;
using Ace.Storage;

namespace Ace.Tests;

public sealed class StorageTests : IDisposable
{
    private static readonly TestOptions s_learn = new() { Learn = true, Explain = true };

    private static readonly Dictionary<string, DetectorOptions> s_setups = new()
    {
        ["grid"] = new(),
        ["srp"] = new() { HashFamily = HashFamily.Srp },
        ["minhash"] = new() { HashFamily = HashFamily.MinHash },
        ["window"] = new() { Window = 300 },
        ["half-life"] = new() { HalfLife = HalfLife.Of(400) },
        ["timed groups"] = new()
        {
            HalfLife = HalfLife.Of(TimeSpan.FromMinutes(20)),
            TimeProperty = "Time",
            GroupBy = ["Host"],
            ExcludeFields = ["Message"],
        },
        ["shingled groups"] = new()
        {
            Shingle = 3,
            GroupBy = ["Host"],
            MaxGroups = 4,
            FieldKinds = new Dictionary<string, FieldKind> { ["Time"] = FieldKind.Hour },
        },
    };

    private readonly LogFolder _folder = new();

    public static TheoryData<string> Setups => [.. s_setups.Keys];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Setups))]
    public void A_loaded_detector_goes_on_exactly_as_one_that_was_never_saved(string setup)
    {
        (Detector steady, Detector saved) = (new(s_setups[setup]), new(s_setups[setup]));
        foreach (LogRecord record in Make.Events(3200))
        {
            saved = record.Index is 0 or 1 or 19 or 333 or 2047 or 2048 or 2530 or 2700 ? saved.Reloaded() : saved;
            Assert.Equal(steady.Test(record, s_learn).Figures(), saved.Test(record, s_learn).Figures());
        }

        Assert.Equal((steady.PointCount, steady.Mean), (saved.PointCount, saved.Mean));
        Assert.Equal(Models.ToBytes(steady), Models.ToBytes(saved));
    }

    [Fact]
    public void Counts_beyond_sixteen_bits_are_saved_whole() =>
        Assert.Equal(
            70_000,
            new Detector().Teach(Enumerable.Repeat(Make.Bare(1), 70_000)).Reloaded().Test(Make.Bare(1)).Estimate
        );

    [Theory]
    [MemberData(nameof(Setups))]
    public void Extreme_values_do_not_make_a_file_that_cannot_be_loaded(string setup)
    {
        double[] extremes = [0, 1e-320, -1e-300, 1e-40, 1, 1e18, 1e39, double.MaxValue, double.MinValue, double.NaN];
        for (int seed = 0; seed < 6; seed++)
        {
            SeededRandom random = new(seed);
            double[] used = [.. Enumerable.Range(0, 2 + seed).Select(_ => extremes[random.Next(extremes.Length)])];
            Detector detector = new Detector(s_setups[setup]).Teach(
                Make.Events(2100)
                    .Select(record => (Record: record, Value: used[random.Next(used.Length)]))
                    .Select(draw => draw.Record.With((2, draw.Value), (3, random.Next(9) == 0 ? used[0] : -draw.Value)))
            );

            Assert.Equal(detector.Mean, detector.Reloaded().Mean);
        }
    }

    [Fact]
    public void A_field_that_was_left_out_is_not_in_the_file()
    {
        Detector detector = new Detector(new() { ExcludeFields = ["Secret"], Shingle = 2 }).Teach(
            Enumerable.Range(0, 50).Select(i => Make.Record(("Ms", i % 7), ("Secret", "hunter2"), ("User", "ann")))
        );

        byte[] body = Envelope.Open(new MemoryStream(Models.ToBytes(detector))).Body;

        Assert.Equal((true, false), (Holds("ann"), Holds("hunter2")));

        bool Holds(string text) => body.AsSpan().IndexOf(Written(writer => writer.Text(text))) >= 0;
    }

    [Fact]
    public void A_culture_name_with_a_NUL_is_damage_on_every_system() =>
        Assert.Throws<ModelException>(
            ModelWriter.Replay(writer => writer.Optional("\0\0", writer.Text)).OptionalCulture
        );

    [Fact]
    public void The_checksum_is_CRC_32C() => Assert.Equal(0xE3069283, Envelope.Checksum("123456789"u8));

    [Fact]
    public void Every_cut_and_every_changed_byte_is_refused()
    {
        byte[] file = Models.ToBytes(new Detector().Teach(Make.Events(30)));

        for (int place = 0; place < file.Length; place++)
        {
            byte[] changed = [.. file];
            changed[place] ^= (byte)(1 << (place % 8));
            Assert.Throws<ModelException>(() => Models.FromBytes(changed));
            Assert.Contains(
                place == 0 ? "empty" : "cut off",
                Assert.Throws<ModelException>(() => Models.FromBytes(file[..place])).Message
            );
        }
    }

    [Theory]
    [InlineData(0, 0x5A5A, ModelFault.NotAModel, "not a saved model")]
    [InlineData(8, 3, ModelFault.NewerModel, "version 3")]
    [InlineData(10, 200, ModelFault.NewerModel, "kind of model (200)")]
    [InlineData(14, 0x7F00, ModelFault.DamagedModel, "damaged")]
    [InlineData(18, 0x7F00, ModelFault.DamagedModel, "cut off")]
    public void A_header_is_not_believed_even_with_a_right_checksum(
        int place,
        ushort value,
        ModelFault fault,
        string message
    )
    {
        byte[] file = Models.ToBytes(new Detector());
        BinaryPrimitives.WriteUInt16LittleEndian(file.AsSpan(place), value);
        BinaryPrimitives.WriteUInt32LittleEndian(file.AsSpan(^4), Envelope.Checksum(file.AsSpan(..^4)));
        long before = GC.GetAllocatedBytesForCurrentThread();

        ModelException refusal = Assert.Throws<ModelException>(() => Models.FromBytes(file));

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
        Assert.Equal(fault, refusal.Fault);
        Assert.Contains(message, refusal.Message);
    }

    [Fact]
    public void A_body_that_packs_too_well_still_loads()
    {
        byte[] body = new byte[20 << 20];

        Assert.Equal(body.Length, Envelope.Open(new MemoryStream(Envelope.Seal(ModelKind.Detector, body))).Body.Length);
    }

    [Theory]
    [MemberData(nameof(Setups))]
    public void Mutated_bodies_are_refused_or_work(string setup)
    {
        LogRecord[] events = Make.Events(160);
        Detector young = new Detector(s_setups[setup] with { Bits = 5, Tables = 4 }).Teach(events);
        Detector[] detectors = [young.Reloaded(), young.CreateTwin().Teach(events)];

        Assert.All(detectors, detector => Fuzz.Mutate(detector, loaded =>
            {
                Array.ForEach(events[..30], record => Fuzz.Tolerate(() => loaded.Test(record, s_learn)));
                Fuzz.Tolerate(() => Models.Merge([loaded, loaded]));
            }));
    }

    [Fact]
    public void A_failed_save_leaves_the_old_file_whole_and_no_other()
    {
        string path = _folder.Write("old"u8.ToArray(), "app.ace");

        Assert.Throws<IOException>(() => AtomicFile.Write(path, file =>
            {
                file.Write("ne"u8);
                throw new IOException("No space left on device");
            }));

        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.PathOf("")))));
    }

    [Fact]
    public void Saving_keeps_a_link_and_the_permissions()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("Unix permissions.");
            return;
        }

        string target = _folder.Write([], "real.ace"),
            link = File.CreateSymbolicLink(_folder.PathOf("link.ace"), target).FullName;
        File.SetUnixFileMode(target, UnixFileMode.UserRead | UnixFileMode.UserWrite);

        Models.Save(new Detector(), link);

        Assert.IsType<Detector>(Models.Load(target));
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(target));
    }

    [Fact]
    public void A_state_has_one_holder_at_a_time()
    {
        using (Acquire())
        {
            Assert.Throws<TimeoutException>(Acquire);
        }

        Acquire().Dispose();

        IDisposable Acquire() =>
            StateLock.Acquire(
                _folder.PathOf("app.ace"),
                TimeSpan.FromMilliseconds(200),
                TestContext.Current.CancellationToken
            );
    }

    private static byte[] Written(Action<ModelWriter> write)
    {
        ModelWriter writer = new();
        write(writer);
        return writer.Written.ToArray();
    }
}
