using System.Runtime.CompilerServices;
using Ace.Simd;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>What one check makes of a point, as -log2 of a chance: for that check alone, and for any check to be as odd.</summary>
internal readonly record struct CheckResult(FieldCheck Check, double Depth, double Surprise);

/// <summary>
/// Evidence from each field and each related pair. The tables alone would miss a spike in one field of hundreds, and
/// cannot tell a value just out of range from one far out.
/// </summary>
internal sealed class FieldEvidence
{
    // Each kind of check may spend this fraction of the false alarms: the tables spend the rest.
    private const double AlarmShare = 0.25;

    // The weight of a value that was never seen: with it, a new value in a settled category is news from 50 records on.
    private const double UnseenRecords = 0.05;

    // Just past the default false alarm rate.
    private const double Alarming = 10;
    private const int CategoryBudget = 12_000;
    private const int MaxValues = 4000;

    // A weaker relation narrows a number's range too little to be worth a check.
    private const double MinInformation = 0.1;

    private static readonly Section s_section = new("EVID", Version: 1);
    private readonly NumberCheck[] _numbers;
    private readonly CategoryCheck[] _categories;
    private readonly double _penalty;
    private UsualRange[] _ranges = [];
    private double _deflation = 1;
    private int _constants;

    private FieldEvidence(List<FieldCheck> checks)
    {
        Checks = [.. checks];
        _numbers = [.. checks.OfType<NumberCheck>()];
        _categories = [.. checks.OfType<CategoryCheck>()];
        _penalty = Math.Log2(Math.Max(1, 2 * _numbers.Length) / AlarmShare);
    }

    /// <summary>One check for each column, in order, and then those for pairs.</summary>
    public FieldCheck[] Checks { get; }

    public long SizeInBytes => Checks.Sum(check => check.SizeInBytes) + (400L * _numbers.Length);

    public static FieldEvidence Choose(GridHasher grid, IReadOnlyList<double[]> rows, bool isGrouped)
    {
        float[][] columns =
        [
            .. Enumerable
                .Range(0, grid.Width)
                .Select(column => rows.Select(row => grid.Place(column, row[column])).ToArray()),
        ];
        int capacity = Math.Clamp(
            CategoryBudget / (2 * Math.Max(1, grid.Scales.Count(scale => scale is null))),
            160,
            isGrouped ? MaxValues / 8 : MaxValues
        );
        List<FieldCheck> checks =
        [
            .. grid.Scales.Select(
                FieldCheck (scale, column) =>
                    scale is null
                        ? new CategoryCheck(column, null, capacity)
                        : new NumberCheck(column, scale.Value.Step)
            ),
        ];
        HashSet<(int, int)> paired = [];
        foreach (
            (int first, int second, double information) in Partners.Find(columns, column =>
                grid.Scales[column] is not null
            )
        )
        {
            bool swap = grid.Scales[first] is null && (grid.Scales[second] is not null || second < first);
            (int column, int partner) = swap ? (second, first) : (first, second);
            if (!paired.Add((column, partner)))
            {
                continue;
            }

            if (grid.Scales[column] is not { } scale)
            {
                checks.Add(new CategoryCheck(column, partner, capacity));
            }
            else if (
                information >= MinInformation
                && Trend.Fit(partner, grid.Scales[partner] is null, columns[partner], columns[column], scale.Step)
                    is { } trend
            )
            {
                checks.Add(new NumberCheck(column, step: 1, trend));
            }
        }

        return new(checks);
    }

    public static FieldEvidence ReadChoice(ModelReader reader, GridHasher grid)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        List<FieldCheck> checks = reader.List(ReadCheck, 3 * grid.Width);
        ModelReader.Require(
            checks.Count >= grid.Width
                && checks
                    .Select(
                        (check, place) =>
                            place < grid.Width
                                ? check.Column == place && check.Partner is null
                                : check.Partner is not null
                    )
                    .All(isInPlace => isInPlace)
        );
        return new(checks);

        FieldCheck ReadCheck()
        {
            int column = reader.Int(0, grid.Width - 1);
            int? partner = reader.Int(-1, grid.Width - 1) is >= 0 and var other ? other : null;
            return grid.Scales[column] is not { } scale ? new CategoryCheck(column, partner, reader.Int(1, MaxValues))
                : partner is null ? new NumberCheck(column, scale.Step)
                : new NumberCheck(column, step: 1, new(partner.Value, grid.Scales[partner.Value] is null, reader));
        }
    }

    public void WriteChoice(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        WriteIdentity(writer);
    }

    /// <summary>Frozen: these bytes decide which detectors are twins.</summary>
    public void WriteIdentity(ModelWriter writer) => writer.List(Checks, check => check.WriteChoice(writer));

    /// <summary>The same checks, with nothing counted.</summary>
    public FieldEvidence Blank() => new([.. Checks.Select(check => check.Blank())]);

    /// <summary>Fits the numbers' tails to the sample.</summary>
    public void Fit(PointSample sample)
    {
        _ranges = Array.ConvertAll(_numbers, check => new UsualRange(check, sample, _penalty));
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

        Array.Sort(surprises);
        int beyond = Math.Max(Tail.Handful, surprises.Length / FieldCheck.CommonOneIn);
        _deflation =
            surprises.Length <= beyond
                ? 1
                : Math.Max(1, surprises[^(beyond + 1)] / Math.Log2((double)surprises.Length / beyond));
    }

    /// <summary>Fills the block's evidence with each point's greatest surprise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(PointBlock block, long total, int ownCount)
    {
        Span<double> evidence = block.Evidence.AsSpan(0, block.Count);
        Span<float> scratch = stackalloc float[block.Count];
        evidence.Clear();
        for (int i = 0; i < _numbers.Length; i++)
        {
            (NumberCheck check, UsualRange range) = (_numbers[i], _ranges[i]);
            ReadOnlySpan<float> values = check.ValuesOf(block, scratch);
            for (int start = 0, end; (start = range.NextLoud(values, start)) < values.Length; start = end)
            {
                end = Columns.EndOfRun(values, start);
                if (values[start] != PointBlock.Missing || check.Trend is null)
                {
                    Raise(evidence[start..end], ExamineNumber(i, block, start, total, ownCount).Surprise);
                }
            }
        }

        foreach (CategoryCheck check in _categories)
        {
            for (int start = 0, end; start < evidence.Length; start = end)
            {
                end = check.EndOfRun(block, start);
                if ((check.CountOf(block, start) - ownCount) * FieldCheck.CommonOneIn < total)
                {
                    Raise(evidence[start..end], ExamineCount(check, block, start, total, ownCount).Surprise);
                }
            }
        }

        static void Raise(Span<double> run, double surprise)
        {
            foreach (ref double greatest in run)
            {
                greatest = Math.Max(greatest, surprise);
            }
        }
    }

    /// <summary>Every check's finding for one point.</summary>
    public IEnumerable<CheckResult> Examine(PointBlock block, int point, long total, int ownCount) =>
        _numbers
            .Select((_, i) => ExamineNumber(i, block, point, total, ownCount))
            .Concat(_categories.Select(check => ExamineCount(check, block, point, total, ownCount)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private CheckResult ExamineNumber(int index, PointBlock block, int point, long total, int ownCount)
    {
        (NumberCheck check, UsualRange range) = (_numbers[index], _ranges[index]);
        float value = check.ValueOf(block, point);
        if (value == PointBlock.Missing)
        {
            return ExamineCount(check, block, point, total, ownCount);
        }

        double depth = range.DepthOf(value);
        long beyond = check.RecordsBeyond(value, range.IsHigh(value)) - ownCount;
        if (
            beyond >= Tail.Handful
            && beyond * FieldCheck.CommonOneIn >= total
            && (range.IsQuiet(value) || check.CanTellApart(value, range.Median))
        )
        {
            return new(check, Math.Min(depth, Math.Log2((double)total / beyond) + 1), 0);
        }

        if (range.IsQuiet(value))
        {
            return new(check, depth, 0);
        }

        // For a number that never changes, any other value is news, as it is for a category.
        double novelty = range.IsConstant ? CountSurprise(Math.Max(0, beyond) * _constants, total) : 0;
        double surprise = Math.Max(NumberSurprise(depth) / _deflation, novelty);

        // One break of a trend that keeps recurring is a habit, such as a large file among small ones. Each doubling of it
        // costs two bits of the surprise, and what is left over the alarm line is shared.
        if (check.RepeatsOf(value) - ownCount is > 0 and var repeats)
        {
            surprise =
                Math.Min(surprise, Alarming + ((surprise - Alarming) / (1 + repeats))) - (2 * Math.Log2(1 + repeats));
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

        // Any check with as few rare records could have raised this alarm. One with more could not, and does not dilute it.
        long rivals = 0;
        foreach (FieldCheck rival in Checks)
        {
            rivals += Math.Max(0, rival.RareRecordsWithin(rare) - ownCount);
        }

        return new(check, depth, CountSurprise(rivals, total));
    }

    // A few incidents in one input must not excuse one another, so the first rare records (up to 1 in 500) weigh little.
    private static double CountSurprise(long rareRecords, long total)
    {
        long few = Math.Min(rareRecords, Math.Min(Tail.Handful - 1, total / 500));
        return Math.Log2((total + 1) / (((rareRecords - few) / AlarmShare) + ((few + 1) * UnseenRecords)));
    }

    /// <summary>Allows for the number of checks, and slows the growth past one in billions so that it stays finite and in order.</summary>
    private double NumberSurprise(double depth)
    {
        const double Knee = 32,
            Softness = 8;
        double surprise = Math.Max(0, depth - _penalty);
        return surprise <= Knee ? surprise : Knee + (Softness * Math.Log2(1 + ((surprise - Knee) / Softness)));
    }
}
