using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ace.Common;

namespace Ace.Detection;

/// <summary>
/// One-permutation MinHash, in O(d + K L) for sets of about K L tokens or more. Each token is hashed once, into one of
/// the bins, and a bin keeps its least hash. An empty bin borrows from the first full one in a random order of its own,
/// which is called densifying. Small sets leave many bins empty, and are slow.
/// </summary>
internal sealed class DensifiedMinimums : IMinimums
{
    private const uint Empty = uint.MaxValue;

    private readonly ulong _multiplier;
    private readonly ulong _salt;

    public DensifiedMinimums(int count, long seed)
    {
        Count = count;
        SeededRandom random = new(seed);
        _multiplier = random.NextBits() | 1;
        _salt = random.NextBits();
    }

    public int Count { get; }

    public long SizeInBytes => 0;

    /// <summary>With a token for each bin, about a third of the bins are empty, and borrowing is cheap.</summary>
    public static bool AreFaster(double tokensPerSet, int count) => tokensPerSet >= count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(ReadOnlySpan<uint> tokens, Span<uint> minimums)
    {
        ArgumentOutOfRangeException.ThrowIfZero(tokens.Length);
        Span<uint> bins = stackalloc uint[Count];
        bins.Fill(Empty);
        ulong multiplier = _multiplier;
        ulong salt = _salt;
        foreach (uint token in tokens)
        {
            // 31 bits, so that no hash passes for an empty bin.
            ulong hash = ((token * multiplier) + salt) >> 33;
            ref uint least = ref bins[(int)((hash * (uint)bins.Length) >> 31)];
            least = Lesser(least, (uint)hash);
        }

        bins.CopyTo(minimums);
        for (int bin = minimums.IndexOf(Empty); bin >= 0; bin = NextEmpty(bins, bin))
        {
            minimums[bin] = Borrow(bins, bin);
        }
    }

    // Math.Min is a branch inside a loop, and here no predictor can guess it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Lesser(uint left, uint right) =>
        Vector128.Min(Vector128.CreateScalarUnsafe(left), Vector128.CreateScalarUnsafe(right)).ToScalar();

    private static int NextEmpty(ReadOnlySpan<uint> bins, int after)
    {
        int gap = bins[(after + 1)..].IndexOf(Empty);
        return gap < 0 ? -1 : after + 1 + gap;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private uint Borrow(ReadOnlySpan<uint> bins, int bin)
    {
        for (ulong draw = _salt + ((ulong)bin << 32); ; draw++)
        {
            int lender = (int)Math.BigMul(SeededRandom.Mix(draw), (ulong)bins.Length, out _);
            if (bins[lender] != Empty)
            {
                return bins[lender];
            }
        }
    }
}
