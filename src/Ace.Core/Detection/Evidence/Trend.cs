using System.Runtime.CompilerServices;
using Ace.Records;
using Ace.Simd;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>
/// What one field predicts for a number: a median and a spread for each of the partner's categories, or at a few
/// places along its range with straight lines between.
/// </summary>
internal sealed class Trend
{
    private const int MinGroup = 24;
    private const int MaxPlaces = 12;

    // In the number's own spreads. However tight a relation, a small slip from it is not worth an alarm.
    private const float MinSpread = 0.1f;

    // Independent residuals give 2.
    private const double MinDurbinWatson = 0.5;

    private readonly bool _isCategory;
    private readonly float[] _places;
    private readonly float[] _centres;
    private readonly float[] _spreads;
    private readonly float _low;
    private readonly float _high;
    private readonly float _minSpread;

    private Trend(int partner, bool isCategory, (float X, float Y)[][] groups, double step)
    {
        Partner = partner;
        _isCategory = isCategory;
        _minSpread = Math.Max(MinSpread, (float)step);
        _low = Quantile(groups[0].Select(pair => pair.X), 0.05);
        _high = Quantile(groups[^1].Select(pair => pair.X), 0.95);
        _places = [.. groups.Select(group => group[group.Length / 2].X)];
        _centres = [.. groups.Select(group => Quantile(group.Select(pair => pair.Y), 0.5))];
        _spreads = new float[groups.Length];
        for (int i = 0; i < groups.Length; i++)
        {
            float[] errors =
            [
                .. groups[i].Select(pair => Predict(pair.X) is { } predicted ? Math.Abs(pair.Y - predicted.Centre) : 0),
            ];
            Array.Sort(errors);

            // A second habit that a few in a hundred share, such as redirects among a page's replies, is within the
            // spread.
            _spreads[i] = Math.Max(NumberScale.Quantile(errors, 0.8), errors[^(2 + (errors.Length / 50))] / 2);
        }
    }

    public Trend(int partner, bool isCategory, ModelReader reader)
    {
        Partner = partner;
        _isCategory = isCategory;
        _places = reader.Floats(reader.Int(2));
        _centres = reader.Floats(_places.Length);
        _spreads = reader.Floats(_places.Length);
        float[] limits = reader.Floats(3);
        _low = limits[0];
        _high = limits[1];
        _minSpread = limits[2];
    }

    public int Partner { get; }

    public long SizeInBytes => 120 + (12L * _places.Length);

    /// <summary>
    /// Null unless each record strays from the trend afresh. Two series that both wander look related for a while, and
    /// when they part every record would be an anomaly; the sign of it is a low Durbin-Watson statistic.
    /// </summary>
    public static Trend? Fit(int partner, bool isCategory, float[] partners, float[] numbers, double step)
    {
        (float X, float Y)[] pairs =
        [
            .. partners
                .Zip(numbers)
                .Where(pair => pair.First != PointBlock.Missing && pair.Second != PointBlock.Missing),
        ];
        if (FitGroups(partner, isCategory, [.. pairs], step) is not { } trend)
        {
            return null;
        }

        double changes = 0;
        double sizes = 0;
        double previous = 0;
        foreach ((float x, float y) in pairs)
        {
            float measured = trend.Residual(x, y);
            double residual = measured == PointBlock.Missing ? previous : Math.Clamp(measured, -2, 2);
            changes += (residual - previous) * (residual - previous);
            sizes += residual * residual;
            previous = residual;
        }

        bool straysAfresh = changes >= MinDurbinWatson * sizes;
        bool isFinite = trend._spreads.Append(trend._minSpread).All(float.IsFinite);
        return straysAfresh && isFinite ? trend : null;
    }

    public void Write(ModelWriter writer)
    {
        writer.Integer(_places.Length);
        writer.Floats([.. _places, .. _centres, .. _spreads, _low, _high, _minSpread]);
    }

    /// <summary>
    /// Null where the partner's value was too rare to say. Four in five values are within the spread of the centre.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (float Centre, float Spread)? Predict(float partner)
    {
        float[] places = _places;
        int above = 0;
        foreach (float place in places)
        {
            above += place < partner ? 1 : 0;
        }

        if (_isCategory)
        {
            return above < places.Length && places[above] == partner ? (_centres[above], _spreads[above]) : null;
        }

        if (partner < _low || partner > _high)
        {
            return null;
        }

        int right = Math.Clamp(above, 1, places.Length - 1);
        int left = right - 1;
        float along = (partner - places[left]) / (places[right] - places[left]);
        float within = Math.Clamp(along, 0, 1);

        // Past the outer places the line is a guess, and the spread widens with it.
        float rise = _centres[right] - _centres[left];
        float spread =
            _spreads[left] + (within * (_spreads[right] - _spreads[left])) + (Math.Abs((along - within) * rise) / 4);
        return (_centres[left] + (along * rise), spread);
    }

    /// <summary>The number's distance from the prediction in spreads, or <see cref="PointBlock.Missing"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Residual(float partner, float number)
    {
        if (number == PointBlock.Missing || Predict(partner) is not (var centre, var spread))
        {
            return PointBlock.Missing;
        }

        float residual = (number - centre) / (spread > _minSpread ? spread : _minSpread);
        return residual is > -1e20f and < 1e20f ? residual : PointBlock.Missing;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<float> Residuals(
        ReadOnlySpan<float> partners,
        ReadOnlySpan<float> numbers,
        Span<float> residuals
    )
    {
        int start = 0;
        while (start < numbers.Length)
        {
            int end = Columns.EndOfRun(numbers, partners, start);
            residuals[start] = Residual(partners[start], numbers[start]);
            if (end > start + 1)
            {
                Columns.Fill(residuals[start..end], residuals[start]);
            }

            start = end;
        }

        return residuals[..numbers.Length];
    }

    private static Trend? FitGroups(int partner, bool isCategory, (float X, float Y)[] pairs, double step)
    {
        Array.Sort(Array.ConvertAll(pairs, pair => pair.X), pairs);
        int size = isCategory ? 1 : Math.Max(MinGroup, pairs.Length / MaxPlaces);
        List<(float X, float Y)[]> groups = [];
        int start = 0;
        for (int end = 1; end <= pairs.Length; end++)
        {
            bool leavesEnough = end - start >= size && pairs.Length - end >= size / 2;
            if (end == pairs.Length || (leavesEnough && pairs[end].X != pairs[end - 1].X))
            {
                groups.Add(pairs[start..end]);
                start = end;
            }
        }

        groups.RemoveAll(group => group.Length < (isCategory ? MinGroup : MinGroup / 2));
        return groups.Count < 2 ? null : new(partner, isCategory, [.. groups], step);
    }

    private static float Quantile(IEnumerable<float> values, double share)
    {
        float[] sorted = [.. values];
        Array.Sort(sorted);
        return NumberScale.Quantile(sorted, share);
    }
}
