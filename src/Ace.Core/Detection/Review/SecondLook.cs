using System.Runtime.CompilerServices;
using Ace.Common;

namespace Ace.Detection;

/// <summary>
/// Ranks again the records of a search that are not anomalies. A search learns its outliers with the rest, so a cluster
/// of them fills its own buckets. Here rarity is blended with the distance from <see cref="Landmarks"/> that are drawn
/// from the more ordinary records only. At the default false alarm rate it neither adds an anomaly nor takes one away.
/// A detector does without: where what was learned is clean, the buckets alone rank better.
/// </summary>
internal sealed class SecondLook
{
    // The share of the blend that is distance, if every column is a number.
    private const double DistanceShare = 0.9;
    private const double OrdinaryShare = 2 / 3.0;

    // The second round chooses the ordinary records by the first round's blend.
    private const int Rounds = 2;

    // In bits. A record in a hole among the others, or with one odd field, is near them, and distance cannot tell.
    private const double MaxDemotion = 2;

    private static readonly double s_alarm = -Math.Log2(DetectorOptions.DefaultFalseAlarmRate);

    private readonly Landmarks _landmarks;
    private readonly Blend _blend;
    private readonly Tail _tail;

    private SecondLook(Landmarks landmarks, Blend blend, Tail tail)
    {
        _landmarks = landmarks;
        _blend = blend;
        _tail = tail;
    }

    /// <summary>True if a second look could make a record an anomaly, or clear one, at this threshold.</summary>
    public static bool MayChangeVerdicts(double alarmSurprise) => alarmSurprise < s_alarm;

    /// <summary>Null where no number varies, or all records are equally rare.</summary>
    /// <param name="sample">An even sample of the learned points.</param>
    /// <param name="numbers">The columns that hold plain numbers.</param>
    /// <param name="newBlock">Makes room for a thread to work in.</param>
    /// <param name="measure">Hashes a block and fills its rarities.</param>
    /// <param name="seed">Draws the landmarks.</param>
    public static SecondLook? Fit(
        PointSample sample,
        int[] numbers,
        Func<PointBlock> newBlock,
        Action<PointBlock> measure,
        long seed
    )
    {
        NumberAxis?[] fitted = Cores.Map(numbers.Length, sample.Count, i => NumberAxis.Fit(sample, numbers[i]));
        NumberAxis[] axes = [.. fitted.OfType<NumberAxis>()];
        if (axes.Length == 0)
        {
            return null;
        }

        double share = DistanceShare * numbers.Length / sample.Width;
        double[] rarities = OverSample(sample, newBlock, measure, (block, point) => block.Rarities[point]);
        double[] strangeness = rarities;
        SeededRandom random = new(seed);
        SecondLook? look = null;
        for (int round = 0; round < Rounds; round++)
        {
            Landmarks landmarks = new(axes, sample, MostOrdinary(strangeness), random);
            double[] remoteness = RemotenessFrom(landmarks);
            double rarityPerDistance = Spread.DeviationOf(rarities) / Spread.DeviationOf(remoteness);
            if (!double.IsNormal(rarityPerDistance))
            {
                break;
            }

            Blend blend = new(1 - share, share * rarityPerDistance);
            float[] ascending = new float[rarities.Length];
            strangeness = new double[rarities.Length];
            for (int point = 0; point < rarities.Length; point++)
            {
                strangeness[point] = blend.Of(rarities[point], remoteness[point]);
                ascending[point] = (float)strangeness[point];
            }

            RadixSort.Sort(ascending);
            look = new(landmarks, blend, new(ascending, minStep: 0.25, mayBeHeavy: false));
        }

        return look;

        double[] RemotenessFrom(Landmarks landmarks)
        {
            return OverSample(sample, newBlock, MeasureBoth, (block, point) => block.Remoteness[point]);

            void MeasureBoth(PointBlock block)
            {
                measure(block);
                landmarks.Measure(block);
            }
        }
    }

    /// <inheritdoc cref="Landmarks.Measure"/>
    public void Measure(PointBlock block) => _landmarks.Measure(block);

    /// <summary>The surprise of a measured point, given what it was at first sight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Revise(double surprise, PointBlock block, int point, long total)
    {
        if (surprise >= s_alarm)
        {
            return surprise;
        }

        double depth = _tail.DepthOf((float)_blend.Of(block.Rarities[point], block.Remoteness[point]));
        double revised = ShortOfAlarm(Calibration.CapByLookAlikes(depth, block.LookAlikes[point], total));
        return Math.Max(revised, surprise - MaxDemotion);
    }

    private static double[] OverSample(
        PointSample sample,
        Func<PointBlock> newBlock,
        Action<PointBlock> measure,
        Func<PointBlock, int, double> figureOf
    )
    {
        double[] figures = new double[sample.Count];
        sample.ForEachBlock(newBlock, (block, first) =>
        {
            measure(block);
            for (int point = 0; point < block.Count; point++)
            {
                figures[first + point] = figureOf(block, point);
            }
        });
        return figures;
    }

    private static int[] MostOrdinary(double[] strangeness)
    {
        int count = (int)Math.Ceiling(OrdinaryShare * strangeness.Length);
        return RadixSort.OrderOf(strangeness)[..count];
    }

    /// <summary>Bends the last bits before the alarm so that depths keep their order and never reach it.</summary>
    private static double ShortOfAlarm(double depth)
    {
        const double Room = 2;
        double beyond = depth - (s_alarm - Room);
        return beyond <= 0 ? depth : s_alarm - (Room * Room / (Room + beyond));
    }

    private readonly record struct Blend(double PerRarity, double PerDistance)
    {
        public double Of(double rarity, double remoteness) => (PerRarity * rarity) + (PerDistance * remoteness);
    }
}
