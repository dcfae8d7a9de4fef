using System.Numerics;
using System.Runtime.CompilerServices;
using Ace.Common;
using FftFlat;

namespace Ace.Classification;

/// <summary>
/// Features whose inner product is (x.y + offset)^degree on average (Pham and Pagh, 2013): the circular convolution of
/// one <see cref="CountSketch"/> for each degree. A linear model on them acts as a polynomial kernel. The error falls
/// as the root of the size, and grows quickly with the degree. Thread-safe.
/// </summary>
/// <example>
/// <code>double[] features = new TensorSketch(degree: 2, offset: 1, size: 200).Of([0.6, 0.8]);</code>
/// </example>
public sealed class TensorSketch
{
    internal const int DefaultDegree = 2;
    internal const int DefaultSize = 1024;
    internal const double DefaultOffset = 1;

    private const int MaxDegree = 16;
    private const int MaxSize = 1 << 20;

    // What three transforms cost, in products of the direct way, for each of their N log N steps.
    private const double TransformCost = 3;

    private readonly CountSketch[] _factors;
    private readonly int _padded;
    private FastFourierTransform? _transform;

    /// <summary>Creates the hashes. Features are comparable if all four settings are the same.</summary>
    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    public TensorSketch(
        int degree = DefaultDegree,
        double offset = DefaultOffset,
        int size = DefaultSize,
        long seed = 0
    )
    {
        if (degree is < 1 or > MaxDegree || offset is not (>= 0 and <= 1e9) || size is < 1 or > MaxSize)
        {
            throw new ArgumentException($"Degree must be 1 to {MaxDegree}, Offset 0 to 1e9, and Size 1 to {MaxSize}.");
        }

        Degree = degree;
        Offset = offset;
        Size = size;
        Seed = seed;
        _factors =
        [
            .. Enumerable
                .Range(0, degree)
                .Select(factor => new CountSketch(size, (long)TextHash.Combine((ulong)seed, (ulong)factor))),
        ];

        // Any other size is convolved in a line twice as long, and then folded.
        _padded = Math.Max(2, BitOperations.IsPow2(size) ? size : (int)BitOperations.RoundUpToPowerOf2(2 * (uint)size));
    }

    /// <summary>The power p.</summary>
    public int Degree { get; }

    /// <summary>The constant c.</summary>
    public double Offset { get; }

    /// <summary>The number of features.</summary>
    public int Size { get; }

    /// <summary>Decides the hashes.</summary>
    public long Seed { get; }

    /// <summary>The features of a vector.</summary>
    public double[] Of(ReadOnlySpan<double> vector)
    {
        List<Coordinate> coordinates = [];
        for (int place = 0; place < vector.Length; place++)
        {
            if (vector[place] != 0)
            {
                coordinates.Add(new((ulong)place, vector[place]));
            }
        }

        return Of([.. coordinates], byTransform: null);
    }

    /// <param name="vector">The coordinates that are not 0.</param>
    /// <param name="byTransform">Forces one way to convolve. Null takes the cheaper at each step.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal double[] Of(Coordinate[] vector, bool? byTransform)
    {
        var terms = new (int Bucket, double Value)[vector.Length + 1];
        double[] product = new double[Size];
        product[0] = 1;
        double filled = 1;
        foreach (CountSketch factor in _factors)
        {
            for (int i = 0; i < terms.Length; i++)
            {
                terms[i] = factor.Place(i < vector.Length ? vector[i] : new(ulong.MaxValue, Math.Sqrt(Offset)));
            }

            bool transforms = byTransform ?? filled * terms.Length > TransformCost * _padded * Math.Log2(_padded);
            product = transforms ? ConvolveByTransform(product, terms) : Convolve(product, terms);
            filled = Math.Min(Size, filled * terms.Length);
        }

        return product;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Convolve(double[] product, (int Bucket, double Value)[] terms)
    {
        double[] result = new double[Size];
        for (int place = 0; place < product.Length; place++)
        {
            if (product[place] == 0)
            {
                continue;
            }

            foreach ((int bucket, double value) in terms.AsSpan())
            {
                // (place + bucket) % length, with no division and no branch.
                int wrapped = place + bucket - result.Length;
                result[wrapped + (result.Length & (wrapped >> 31))] += product[place] * value;
            }
        }

        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] ConvolveByTransform(double[] product, (int Bucket, double Value)[] terms)
    {
        // The transform has room to work in, so a thread takes it, or makes its own.
        FastFourierTransform transform = Interlocked.Exchange(ref _transform, null) ?? new(_padded);
        var left = new Complex[_padded];
        var right = new Complex[_padded];
        double[] result = new double[Size];
        for (int place = 0; place < Size; place++)
        {
            left[place] = product[place];
        }

        foreach ((int bucket, double value) in terms)
        {
            right[bucket] += value;
        }

        transform.Forward(left);
        transform.Forward(right);
        for (int place = 0; place < _padded; place++)
        {
            left[place] *= right[place];
        }

        transform.Inverse(left);
        for (int place = 0; place < _padded; place++)
        {
            result[place % Size] += left[place].Real;
        }

        _transform = transform;
        return result;
    }
}
