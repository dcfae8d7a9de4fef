using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Simd;

namespace Ace.Detection;

/// <summary>
/// Random projections by Walsh-Hadamard transforms, in O((d + m) log m) for m = K L. Each slice of a vector gets random
/// signs and a transform, which spreads even a single value over the slice. The slices are shuffled, given Gaussian
/// weights and added up, and a last transform gives the projections. Each is then exactly Gaussian, and they are nearly
/// independent, whether the vector is sparse or constant.
/// </summary>
internal sealed class FastProjections : IProjections
{
    // Below these the dense weights are about as fast. They are fixed, since a hash must not depend on the CPU.
    private const int MinDimensions = 256;
    private const int MinProjections = 256;

    // Two projections correlate by about one over the root of this.
    private const int MinSlice = 1024;

    private readonly int _bits;
    private readonly int _tableCount;
    private readonly int _sliceLength = MinSlice;
    private readonly float[] _signs;
    private readonly float[] _weights;
    private readonly int[] _targets;

    public FastProjections(int dimensions, int bits, int tableCount, long seed)
    {
        _bits = bits;
        _tableCount = tableCount;
        while (_sliceLength < bits * tableCount)
        {
            _sliceLength *= 4;
        }

        SeededRandom random = new(seed);
        int padded = (dimensions + _sliceLength - 1) / _sliceLength * _sliceLength;
        _signs = [.. Enumerable.Range(0, dimensions).Select(_ => random.Next(2) == 0 ? 1f : -1f)];
        _weights = [.. Enumerable.Range(0, padded).Select(_ => (float)random.NextGaussian())];
        _targets = [.. Enumerable.Range(0, padded).Select(place => place % _sliceLength)];
        for (int first = 0; first < padded; first += _sliceLength)
        {
            random.Shuffle(_targets.AsSpan(first, _sliceLength));
        }
    }

    public long SizeInBytes => 4L * (_signs.Length + _weights.Length + _targets.Length);

    public static bool AreFaster(int dimensions, int projections) =>
        dimensions >= MinDimensions && projections >= MinProjections;

    public void Hash(PointBlock block, Kernels kernels)
    {
        float[] room = ArrayPool<float>.Shared.Rent((2 * _sliceLength * Vector<float>.Count) + CacheLines.Floats);
        Span<Vector<float>> vectors = CacheLines.AlignedVectors(room);
        Span<Vector<float>> slice = vectors[.._sliceLength];
        Span<Vector<float>> sums = vectors.Slice(_sliceLength, _sliceLength);
        for (int point = 0; point < block.Count; point += Vector<float>.Count)
        {
            sums.Clear();
            for (int first = 0; first < _signs.Length; first += _sliceLength)
            {
                LoadSlice(block, point, first, slice);
                Hadamard.Transform(slice);
                AddSlice(slice, first, sums);
            }

            Hadamard.Transform(sums);
            StoreSigns(sums, block, point);
        }

        ArrayPool<float>.Shared.Return(room);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LoadSlice(PointBlock block, int point, int first, Span<Vector<float>> slice)
    {
        ReadOnlySpan<float> signs = _signs.AsSpan(first, Math.Min(_sliceLength, _signs.Length - first));
        float[] values = block.Values;
        int stride = block.Stride;
        for (int i = 0; i < signs.Length; i++)
        {
            slice[i] = new Vector<float>(values, ((first + i) * stride) + point) * signs[i];
        }

        slice[signs.Length..].Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSlice(ReadOnlySpan<Vector<float>> slice, int first, Span<Vector<float>> sums)
    {
        ReadOnlySpan<float> weights = _weights.AsSpan(first, slice.Length);
        ReadOnlySpan<int> targets = _targets.AsSpan(first, slice.Length);
        for (int i = 0; i < slice.Length; i++)
        {
            sums[targets[i]] += slice[i] * weights[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StoreSigns(ReadOnlySpan<Vector<float>> projections, PointBlock block, int point)
    {
        for (int table = 0; table < _tableCount; table++)
        {
            Vector<int> buckets = default;
            foreach (Vector<float> projection in projections.Slice(table * _bits, _bits))
            {
                buckets = (buckets << 1) | (Vector.AsVectorInt32(projection) >>> 31);
            }

            buckets.CopyTo(block.Table(table)[point..]);
        }
    }
}
