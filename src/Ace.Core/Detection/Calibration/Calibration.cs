using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ace.Common;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>
/// Turns rarity into a p-value, from a sample of the learned points. Taking the sample is cheap and happens at set
/// counts, so that results depend on the records alone; the fitting waits until a record is tested.
/// </summary>
internal sealed class Calibration(PointSample sample, Action<PointSample> fitEvidence, double fieldReach, bool isNoisy)
{
    private static readonly Section s_section = new("CALI", Version: 1);
    private readonly List<float> _rarities = [];
    private Tail? _tail;

    public PointSample Sample => sample;

    /// <summary>The standard deviation of the learned points' estimates, as a share of their number.</summary>
    public double RelativeDeviation { get; private set; }

    public long SizeInBytes => sample.SizeInBytes + (4L * _rarities.Capacity);

    /// <summary>A record is no rarer than its look-alikes make it, however far from the rest they all are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double CapByLookAlikes(double depth, double lookAlikes, long total)
    {
        double ceiling = depth > Tail.BulkDepth && lookAlikes > 0 ? Math.Log2(total / lookAlikes) : double.MaxValue;
        return Math.Min(depth, Math.Max(ceiling, Tail.BulkDepth));
    }

    /// <param name="learned">The points to calibrate on.</param>
    /// <param name="block">Room to work in.</param>
    /// <param name="total">The points learned in all.</param>
    /// <param name="measure">Fills a block's rarities and estimates, leaving each point's own count out.</param>
    public void Take(PointSample learned, PointBlock block, long total, Action<PointBlock> measure)
    {
        Restart(learned);
        RunningSpread spread = default;
        for (int first = 0; first < sample.Count; first += block.Stride)
        {
            sample.CopyTo(block, first);
            measure(block);
            Note(block.Rarities.AsSpan(0, block.Count), block.Estimates, ref spread);
        }

        block.Count = 0;
        RelativeDeviation = spread.DeviationAsShareOf(total);
    }

    /// <summary>What <see cref="Take"/> does, where the memory and the other cores are to spare.</summary>
    public void TakeOnAllCores(PointSample learned, Func<PointBlock> newBlock, long total, Action<PointBlock> measure)
    {
        Restart(learned);
        double[] rarities = new double[sample.Count];
        double[] estimates = new double[sample.Count];
        sample.ForEachBlock(newBlock, (block, first) =>
        {
            measure(block);
            Array.Copy(block.Rarities, 0, rarities, first, block.Count);
            Array.Copy(block.Estimates, 0, estimates, first, block.Count);
        });

        RunningSpread spread = default;
        Note(rarities, estimates, ref spread);
        RelativeDeviation = spread.DeviationAsShareOf(total);
    }

    public void Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        _rarities.AddRange(reader.Floats(sample.Read(reader).Count));
        RelativeDeviation = reader.Real(0);
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        RadixSort.Sort(CollectionsMarshal.AsSpan(_rarities));
        sample.Write(writer);
        writer.Floats([.. _rarities]);
        writer.Real(RelativeDeviation);
    }

    /// <summary>Call before <see cref="Rate"/>, from one thread.</summary>
    public void EnsureFitted()
    {
        if (_tail is null)
        {
            RadixSort.Sort(CollectionsMarshal.AsSpan(_rarities));
            fitEvidence(sample);
            _tail = new([.. _rarities], minStep: 0.25, mayBeHeavy: false, freeStep: fieldReach);
        }
    }

    /// <summary>Null where a score alone does not decide the surprise.</summary>
    public double? ScoreAt(double surprise) => isNoisy || _rarities.Count == 0 ? null : _tail!.ValueAt(surprise);

    /// <summary>
    /// Wherever the p-value is not the tables' own, the score moves with it, so that the two keep one order.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RawScore Rate(PointBlock block, int point, long total)
    {
        double rarity = block.Rarities[point];
        double fromTables = _tail!.DepthOf((float)rarity);
        double estimate = block.Estimates[point];
        if (_rarities.Count == 0)
        {
            return new(rarity, Surprise: 0, estimate);
        }

        if (isNoisy)
        {
            // Noise caps rarity short of where the tail expects an alarm. But to be rarer than all of n points has a
            // chance of 1 in n + 1.
            double byRank = (float)rarity > _rarities[^1] ? Math.Log2(_rarities.Count + 1) : 0;
            return new(rarity, Math.Max(fromTables, byRank), estimate);
        }

        double capped = CapByLookAlikes(fromTables, block.LookAlikes[point], total);
        double surprise = Math.Max(capped, block.Evidence[point]);
        double score = surprise == fromTables ? rarity : _tail.ValueAt(surprise);
        return new(score, surprise, estimate);
    }

    private void Restart(PointSample learned)
    {
        learned.CopyTo(sample);
        _rarities.Clear();
        _tail = null;
    }

    private void Note(ReadOnlySpan<double> rarities, ReadOnlySpan<double> estimates, ref RunningSpread spread)
    {
        for (int point = 0; point < rarities.Length; point++)
        {
            _rarities.Add((float)rarities[point]);
            spread.Add(estimates[point]);
        }
    }

    /// <summary>Welford's method.</summary>
    private struct RunningSpread
    {
        private int _count;
        private double _mean;
        private double _squares;

        public readonly double DeviationAsShareOf(long total) =>
            _count == 0 || total == 0 ? 0 : Math.Sqrt(_squares / _count) / total;

        public void Add(double value)
        {
            _count++;
            double distance = value - _mean;
            _mean += distance / _count;
            _squares += distance * (value - _mean);
        }
    }
}
