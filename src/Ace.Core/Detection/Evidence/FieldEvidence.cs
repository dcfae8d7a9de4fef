using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Simd;

namespace Ace.Detection;

/// <summary>
/// What one check makes of a point, as -log2 of a chance: for that check alone, and for any check to be as odd.
/// </summary>
internal readonly record struct CheckResult(FieldCheck Check, double Depth, double Surprise);

/// <summary>
/// Evidence from each field and each related pair. The tables alone would miss a spike in one field of hundreds, and
/// cannot tell a value just out of range from one far out.
/// </summary>
internal sealed partial class FieldEvidence
{
    /// <summary>A surprise just past the default false alarm rate.</summary>
    public const double Alarming = 10;

    // Each kind of check may spend this fraction of the false alarms: the tables spend the rest.
    private const double AlarmShare = 0.25;

    // The weight of a value that was never seen: with it, a new value in a settled category is news from 50 records on.
    private const double UnseenRecords = 0.05;

    // A depth that even a hundred points can place.
    private const double QuietInScantSample = 8;

    private readonly NumberCheck[] _numbers;
    private readonly CategoryCheck[] _categories;
    private readonly double _penalty;
    private UsualRange[] _ranges = [];
    private double _deflation = 1;
    private int _constants;
    private bool _isScant;

    private FieldEvidence(List<FieldCheck> checks)
    {
        Checks = [.. checks];
        _numbers = [.. checks.OfType<NumberCheck>()];
        _categories = [.. checks.OfType<CategoryCheck>()];
        _penalty = Math.Log2(Math.Max(1, 2 * _numbers.Length) / AlarmShare);
    }

    /// <summary>One check for each column, in order, and then those for pairs.</summary>
    public FieldCheck[] Checks { get; }

    public long SizeInBytes => Checks.Sum(check => check.SizeInBytes) + (320L * _numbers.Length);

    /// <summary>The same checks, with nothing counted.</summary>
    public FieldEvidence Blank() => new([.. Checks.Select(check => check.Blank())]);

    /// <summary>Fits the numbers' tails to the sample.</summary>
    /// <param name="sample">The points.</param>
    /// <param name="isScant">The sample only picks out the far values, and the histograms say how far.</param>
    public void Fit(PointSample sample, bool isScant)
    {
        _isScant = isScant;
        double quietDepth = isScant ? Math.Min(_penalty, QuietInScantSample) : _penalty;
        _ranges = Cores.Map(_numbers.Length, sample.Count, i => new UsualRange(_numbers[i], sample, quietDepth));
        _constants = _ranges.Count(range => range.IsConstant);

        // Many fields that each have a few far values make far values common. Surprise is scaled down until it is not.
        double[] surprises = new double[sample.Count];
        Span<float> scratch = stackalloc float[sample.Count];
        for (int i = 0; i < _numbers.Length; i++)
        {
            ReadOnlySpan<float> values = _numbers[i].ValuesOf(sample, scratch);
            for (int point = 0; point < surprises.Length; point++)
            {
                float value = values[point];
                if (value != PointBlock.Missing && !_ranges[i].IsQuiet(value))
                {
                    surprises[point] = Math.Max(surprises[point], NumberSurprise(_ranges[i].DepthOf(value)));
                }
            }
        }

        RadixSort.Sort(surprises);
        int beyond = Math.Max(Tail.Handful, surprises.Length / FieldCheck.CommonOneIn);
        _deflation =
            surprises.Length <= beyond
                ? 1
                : Math.Max(1, surprises[^(beyond + 1)] / Math.Log2((double)surprises.Length / beyond));
    }

    /// <summary>Fills the block's evidence with each point's greatest surprise, and its joint shares.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(PointBlock block, long total, int ownCount)
    {
        Span<double> evidence = block.Evidence.AsSpan(0, block.Count);
        Span<float> scratch = stackalloc float[block.Count];
        Span<double> jointShares = block.JointShares.AsSpan(0, block.Count);
        double sharePerRecord = 1.0 / (total + 1);
        evidence.Clear();
        Columns.Fill(jointShares, 1);
        for (int i = 0; i < _numbers.Length; i++)
        {
            NumberCheck check = _numbers[i];
            UsualRange range = _ranges[i];
            ReadOnlySpan<float> values = check.ValuesOf(block, scratch);
            int start = range.NextLoud(values, 0);
            while (start < values.Length)
            {
                int end = Columns.EndOfRun(values, start);
                if (values[start] != PointBlock.Missing || check.Trend is null)
                {
                    Raise(evidence[start..end], ExamineNumber(i, block, start, total, ownCount).Surprise);
                }

                start = range.NextLoud(values, end);
            }
        }

        foreach (CategoryCheck check in _categories)
        {
            int start = 0;
            while (start < evidence.Length)
            {
                int end = check.EndOfRun(block, start);
                long others = check.CountOf(block, start) - ownCount;
                Scale(jointShares[start..end], (Math.Max(0, others) + 1) * sharePerRecord);
                if (others * FieldCheck.CommonOneIn < total)
                {
                    Raise(evidence[start..end], ExamineCount(check, block, start, total, ownCount).Surprise);
                }

                start = end;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Scale(Span<double> run, double factor)
        {
            foreach (ref double product in run)
            {
                product *= factor;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Raise(Span<double> run, double surprise)
        {
            foreach (ref double greatest in run)
            {
                greatest = Math.Max(greatest, surprise);
            }
        }
    }

    /// <summary>Every check's finding for one point.</summary>
    public CheckResult[] Examine(PointBlock block, int point, long total, int ownCount)
    {
        var results = new CheckResult[Checks.Length];
        for (int i = 0; i < results.Length; i++)
        {
            results[i] =
                i < _numbers.Length
                    ? ExamineNumber(i, block, point, total, ownCount)
                    : ExamineCount(_categories[i - _numbers.Length], block, point, total, ownCount);
        }

        return results;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private CheckResult ExamineNumber(int index, PointBlock block, int point, long total, int ownCount)
    {
        NumberCheck check = _numbers[index];
        UsualRange range = _ranges[index];
        float value = check.ValueOf(block, point);
        if (value == PointBlock.Missing)
        {
            return ExamineCount(check, block, point, total, ownCount);
        }

        double depth = range.DepthOf(value);
        long beyond = check.RecordsBeyond(value, range.IsHigh(value)) - ownCount;
        bool isCommon = beyond >= Tail.Handful && beyond * FieldCheck.CommonOneIn >= total;
        if (isCommon && (range.IsQuiet(value) || check.CanTellApart(value, range.Median)))
        {
            return new(check, Math.Min(depth, Math.Log2((double)total / beyond) + 1), 0);
        }

        if (range.IsQuiet(value))
        {
            return new(check, depth, 0);
        }

        if (_isScant)
        {
            depth = check.CountedDepthOf(value, range.IsHigh(value));
        }

        // For a number that never changes, any other value is news, as it is for a category.
        double novelty = range.IsConstant ? CountSurprise(Math.Max(0, beyond) * _constants, total) : 0;
        double surprise = Math.Max(NumberSurprise(depth) / _deflation, novelty);

        // One break of a trend that keeps recurring is a habit, such as a large file among small ones. Each doubling of
        // it costs two bits of the surprise, and what is left over the alarm line is shared.
        long repeats = check.RepeatsOf(value) - ownCount;
        if (repeats > 0)
        {
            double shared = Alarming + ((surprise - Alarming) / (1 + repeats));
            surprise = Math.Min(surprise, shared) - (2 * Math.Log2(1 + repeats));
        }

        return new(check, Math.Max(depth, novelty), surprise);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private CheckResult ExamineCount(FieldCheck check, PointBlock block, int point, long total, int ownCount)
    {
        if (check.RareRecords(block, point, ownCount) is not { } rare)
        {
            return new(check, 0, 0);
        }

        double depth = Math.Log2((total + 1) / (Math.Max(0, rare - ownCount) + UnseenRecords));
        if ((rare - ownCount) * FieldCheck.CommonOneIn >= total)
        {
            return new(check, depth, 0);
        }

        // Any check with as few rare records could have raised this alarm. One with more could not, and does not dilute
        // it.
        long rivals = 0;
        foreach (FieldCheck rival in Checks)
        {
            rivals += Math.Max(0, rival.RareRecordsWithin(rare) - ownCount);
        }

        return new(check, depth, CountSurprise(rivals, total));
    }

    // A few incidents in one input must not excuse one another, so the first rare records (up to 1 in 500) weigh
    // little.
    private static double CountSurprise(long rareRecords, long total)
    {
        long few = Math.Min(rareRecords, Math.Min(Tail.Handful - 1, total / 500));
        return Math.Log2((total + 1) / (((rareRecords - few) / AlarmShare) + ((few + 1) * UnseenRecords)));
    }

    /// <summary>
    /// Allows for the number of checks, and slows the growth past one in billions so that it stays finite and in order.
    /// </summary>
    private double NumberSurprise(double depth)
    {
        const double Knee = 32;
        const double Softness = 8;
        double surprise = Math.Max(0, depth - _penalty);
        return surprise <= Knee ? surprise : Knee + (Softness * Math.Log2(1 + ((surprise - Knee) / Softness)));
    }
}
