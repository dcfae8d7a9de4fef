using System.Numerics;
using System.Runtime.CompilerServices;

namespace Ace.Detection;

// The residuals of many points, a vector at a time. Each lane takes the steps of Residual, and so gives the same bits.
internal sealed partial class Trend
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<float> Residuals(
        ReadOnlySpan<float> partners,
        ReadOnlySpan<float> numbers,
        Span<float> residuals
    )
    {
        Vector<float> gaps = new(PointBlock.Missing);
        Vector<float> minSpreads = new(_minSpread);
        Vector<float> lastPartners = new(float.NaN);
        Predictions predicted = default;
        int point = 0;
        for (; point + Vector<float>.Count <= numbers.Length; point += Vector<float>.Count)
        {
            // Logs repeat themselves.
            Vector<float> nextPartners = new(partners[point..]);
            if (nextPartners != lastPartners)
            {
                predicted = _isCategory ? PredictByCategory(nextPartners) : PredictByNumber(nextPartners);
                lastPartners = nextPartners;
            }

            Vector<float> values = new(numbers[point..]);
            Vector<int> isWide = Vector.GreaterThan(predicted.Spreads, minSpreads);
            Vector<float> found =
                (values - predicted.Centres) / Vector.ConditionalSelect(isWide, predicted.Spreads, minSpreads);
            Vector<int> isNear = Vector.LessThan(Vector.Abs(found), new Vector<float>(MaxResidual));
            Vector<int> isUsable = Vector.AndNot(predicted.IsKnown & isNear, Vector.Equals(values, gaps));
            Vector.ConditionalSelect(isUsable, found, gaps).CopyTo(residuals[point..]);
        }

        for (; point < numbers.Length; point++)
        {
            residuals[point] = Residual(partners[point], numbers[point]);
        }

        return residuals[..numbers.Length];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Choose(Vector<int> where, float value, Vector<float> otherwise) =>
        Vector.ConditionalSelect(where, new Vector<float>(value), otherwise);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Predictions PredictByCategory(Vector<float> partners)
    {
        Vector<float> centres = default;
        Vector<float> spreads = default;
        Vector<int> isKnown = default;
        for (int place = 0; place < _places.Length; place++)
        {
            Vector<int> isHere = Vector.Equals(partners, new Vector<float>(_places[place]));
            centres = Choose(isHere, _centres[place], centres);
            spreads = Choose(isHere, _spreads[place], spreads);
            isKnown |= isHere;
        }

        return new(centres, spreads, isKnown);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Predictions PredictByNumber(Vector<float> partners)
    {
        Vector<float> start = default;
        Vector<float> length = default;
        Vector<float> centre = default;
        Vector<float> rise = default;
        Vector<float> spread = default;
        Vector<float> widening = default;
        for (int left = 0; left < _places.Length - 1; left++)
        {
            Vector<int> isPast = left == 0 ? Vector<int>.AllBitsSet : Vector.LessThan(new(_places[left]), partners);
            if (isPast == default)
            {
                break;
            }

            start = Choose(isPast, _places[left], start);
            length = Choose(isPast, _places[left + 1] - _places[left], length);
            centre = Choose(isPast, _centres[left], centre);
            rise = Choose(isPast, _centres[left + 1] - _centres[left], rise);
            spread = Choose(isPast, _spreads[left], spread);
            widening = Choose(isPast, _spreads[left + 1] - _spreads[left], widening);
        }

        Vector<float> along = (partners - start) / length;
        Vector<float> within = Choose(Vector.LessThan(along, default), 0, along);
        within = Choose(Vector.GreaterThan(along, Vector<float>.One), 1, within);
        Vector<float> spreads = spread + (within * widening) + (Vector.Abs((along - within) * rise) / 4);
        Vector<int> isOutside = Vector.LessThan(partners, new(_low)) | Vector.GreaterThan(partners, new(_high));
        return new(centre + (along * rise), spreads, ~isOutside);
    }

    private readonly record struct Predictions(Vector<float> Centres, Vector<float> Spreads, Vector<int> IsKnown);
}
