using Ace.Common;

namespace Ace.Classification;

/// <summary>
/// Shortens a vector by adding each coordinate, with a random sign, into one of a few buckets (Charikar, Chen and
/// Farach-Colton, 2002). Inner products are right on average, with a variance that falls as 1 / size. Its cost is the
/// coordinates that are not 0.
/// </summary>
/// <example><code>double[] shorter = new CountSketch(size: 256, seed: 1).Of([3, 0, -4]);</code></example>
public sealed class CountSketch
{
    private readonly ulong _salt;

    /// <summary>Creates the hashes. Sketches are comparable if their size and seed are the same.</summary>
    public CountSketch(int size, long seed = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(size);
        Size = size;
        _salt = SeededRandom.Mix((ulong)seed + 1);
    }

    /// <summary>The number of buckets.</summary>
    public int Size { get; }

    /// <summary>The sketch of a vector.</summary>
    public double[] Of(ReadOnlySpan<double> vector)
    {
        double[] sketch = new double[Size];
        for (int coordinate = 0; coordinate < vector.Length; coordinate++)
        {
            (int bucket, double value) = Place(new((ulong)coordinate, vector[coordinate]));
            sketch[bucket] += value;
        }

        return sketch;
    }

    internal (int Bucket, double Value) Place(in Coordinate coordinate)
    {
        ulong hash = SeededRandom.Mix(SeededRandom.Mix(coordinate.Key) ^ _salt);
        return ((int)Math.BigMul(hash, (ulong)Size, out _), (hash & 1) == 0 ? coordinate.Value : -coordinate.Value);
    }
}

/// <summary>One entry of a sparse vector.</summary>
internal readonly record struct Coordinate(ulong Key, double Value);
