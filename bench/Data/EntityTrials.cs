using Ace.Common;
using Ace.Entities;
using Ace.Records;

namespace Ace.Bench.Data;

/// <summary>Streams with known entities.</summary>
internal static class EntityTrials
{
    public const int Dimensions = 128,
        MainCast = 8;

    private static readonly double[] s_shares =
    [
        0.27,
        0.06,
        0.06,
        0.06,
        0.06,
        0.04,
        0.04,
        0.04,
        .. Enumerable.Repeat(0.015, 12),
    ];

    /// <summary>
    /// Stand-ins for the faces of the HAC paper's section 3: its shares, a dozen minor entities, and noise. Two records of one entity are
    /// about 0.45 apart, and others about 0.9. A record's index is its entity, or -1.
    /// </summary>
    public static LogRecord[] Faces(int count, long seed)
    {
        SeededRandom random = new(seed);
        var layout = RecordLayout.OfVector(Dimensions);
        double[][] centres = [.. s_shares.Select(_ => Around(new double[Dimensions], 0.8))];
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ =>
                {
                    double draw = random.NextDouble();
                    int entity = Array.FindIndex(s_shares, share => (draw -= share) < 0);
                    LogRecord record = new LogRecord(layout).Fill(
                        entity < 0
                            ? Around(new double[Dimensions], 1)
                            : Around(centres[entity], 0.35 + (0.2 * random.NextDouble()))
                    );
                    record.Index = entity;
                    return record;
                }),
        ];

        double[] Around(double[] centre, double apart) =>
            [.. centre.Select(value => value + (apart * random.NextGaussian() / Math.Sqrt(2 * Dimensions)))];
    }

    public static EntityTracker Teach(this EntityTracker tracker, IEnumerable<LogRecord> records)
    {
        foreach (LogRecord record in records)
        {
            tracker.Add(record);
        }

        return tracker;
    }

    /// <summary>Of 25 seeds, those in which the top 8 are the main cast.</summary>
    public static int SeedsWithTheMainCast(TrackerOptions options) =>
        Enumerable
            .Range(0, 25)
            .Count(seed =>
                new EntityTracker(options with { Seed = seed })
                    .Teach(Faces(5000, seed))
                    .Find(new() { Top = MainCast })
                    .Select(entity => (int)entity.Representative.Index)
                    .Order()
                    .SequenceEqual(Enumerable.Range(0, MainCast))
            );
}
