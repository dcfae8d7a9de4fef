using System.Globalization;
using Ace.Common;
using Ace.Records;
using Ace.Storage;

namespace Ace.Tests;

/// <summary>Seeded mutation of saved models, past their checksum.</summary>
internal static class Fuzz
{
    public static int Rounds(int byDefault) =>
        int.TryParse(
            Environment.GetEnvironmentVariable("ACE_FUZZ_ROUNDS"),
            CultureInfo.InvariantCulture,
            out int rounds
        )
            ? rounds
            : byDefault;

    /// <summary>Each mutant must be refused, or be usable. Loading must not take much memory.</summary>
    public static void Mutate<T>(T model, Action<T> use)
        where T : AceModel
    {
        byte[] body = Envelope.Open(new MemoryStream(Models.ToBytes(model))).Body;
        int refused = 0,
            rounds = Rounds(150);
        for (int round = 0; round < rounds; round++)
        {
            byte[] file = Envelope.Seal(model.Kind, Mutant(body, new(round)));
            long before = GC.GetAllocatedBytesForCurrentThread();
            T loaded = null;
            Tolerate(() => loaded = (T)Models.FromBytes(file));
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 64 << 20);
            refused += loaded is null ? 1 : 0;
            Exception crash = loaded is null ? null : Record.Exception(() => use(loaded));
            Assert.True(crash is null, $"Round {round}: {crash}");
        }

        Assert.InRange(refused, 1, rounds - 1);
    }

    public static void Tolerate(Action action)
    {
        try
        {
            action();
        }
        catch (Exception refusal) when (refusal is ModelException or RecordException) { }
    }

    private static byte[] Mutant(byte[] body, SeededRandom random)
    {
        List<byte> bytes = [.. body];
        for (int edits = 1 + random.Next(3); edits > 0; edits--)
        {
            // Structure is at the start and bulk comes later, so places are drawn on a logarithmic scale half the time.
            int place =
                random.Next(2) == 0 ? random.Next(bytes.Count) : (int)Math.Pow(bytes.Count, random.NextDouble()) - 1;
            byte[] replacement = random.Next(8) switch
            {
                0 => [],
                1 => [0xFE, 0xFF, 0xFF, 0xFF, (byte)random.Next(16)],
                2 => [0],
                3 => [(byte)random.Next(256)],
                _ => [(byte)(bytes[place] ^ (1 << random.Next(8)))],
            };
            bytes.RemoveAt(place);
            bytes.InsertRange(place, replacement);
        }

        return [.. bytes];
    }
}
