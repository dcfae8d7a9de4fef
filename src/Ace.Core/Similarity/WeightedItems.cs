using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Simd;

namespace Ace.Similarity;

/// <summary>
/// Ioffe's consistent weighted sampling (2010): two sets agree in a slot with chance sum(min) / sum(max) of their weights.
/// The gamma draws decide saved bits, so they come from portable logarithms and not from MathNet.
/// </summary>
internal sealed class WeightedItems
{
    // The logarithms take most of the time, so they are taken for this many items together.
    private const int ItemsPerPass = 128;

    private readonly ulong[] _items;
    private readonly double[] _logWeights;

    public WeightedItems(IReadOnlyDictionary<ulong, double> weights, ulong salt)
    {
        _items = [.. weights.Select(item => item.Key ^ salt)];
        _logWeights = [.. weights.Select(item => PortableMath.Log(item.Value))];
    }

    /// <summary>A hash of the item that this slot draws, and of the level at which it does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public uint Sample(int slot)
    {
        Span<ulong> keys = stackalloc ulong[ItemsPerPass];
        Span<double> widths = stackalloc double[ItemsPerPass];
        Span<double> gammas = stackalloc double[ItemsPerPass];
        double least = double.PositiveInfinity;
        ulong chosen = 0;
        for (int first = 0; first < _items.Length; first += ItemsPerPass)
        {
            int count = Math.Min(ItemsPerPass, _items.Length - first);
            for (int i = 0; i < count; i++)
            {
                keys[i] = TextHash.Combine(_items[first + i], (ulong)slot);
                widths[i] = Uniform(keys[i], 1) * Uniform(keys[i], 2);
                gammas[i] = Uniform(keys[i], 4) * Uniform(keys[i], 5);
            }

            int padded = Kernels.PadToLanes(count);
            Columns.NegatedLog(widths[..padded]);
            Columns.NegatedLog(gammas[..padded]);
            Columns.NegatedLog(gammas[..padded]);
            for (int i = 0; i < count; i++)
            {
                double shift = Uniform(keys[i], 3);
                double level = Math.Floor((_logWeights[first + i] / widths[i]) + shift);
                double rank = -gammas[i] - (widths[i] * (level - shift + 1));
                if (rank < least)
                {
                    least = rank;
                    chosen = TextHash.Combine(keys[i], (ulong)(long)level);
                }
            }
        }

        return (uint)(chosen >> 32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Uniform(ulong key, ulong draw) =>
        ((long)(TextHash.Combine(key, draw) >> 32) + 0.5) / (1L << 32);
}
