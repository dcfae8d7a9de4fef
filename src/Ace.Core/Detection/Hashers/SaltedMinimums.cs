using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Simd;

namespace Ace.Detection;

/// <summary>Every token is hashed once for every minimum: O(d K L), which vectors make the quickest for small sets.</summary>
internal sealed class SaltedMinimums : IMinimums
{
    private readonly uint[] _salts;

    public SaltedMinimums(int count, long seed)
    {
        SeededRandom random = new(seed);
        _salts = [.. Enumerable.Range(0, Kernels.PadToLanes(count)).Select(_ => (uint)random.NextBits())];
    }

    public int Count => _salts.Length;

    public long SizeInBytes => 4L * _salts.Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(ReadOnlySpan<uint> tokens, Span<uint> minimums)
    {
        minimums.Fill(uint.MaxValue);
        foreach (uint token in tokens)
        {
            Kernels.Best.LowerMinimums(token, _salts, minimums);
        }
    }
}
