using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Simd;

namespace Ace.Similarity;

/// <summary>
/// The thesis's Algorithm 6: each item, or each minimum hash, flips one bit. It has room to work in, so each thread
/// needs its own.
/// </summary>
internal sealed class Sketcher
{
    private const int ItemsPerPass = 1024;

    private readonly SketchShape _shape;
    private readonly Kernels _kernels;
    private readonly ulong _salt;
    private readonly uint[] _multipliers;
    private readonly uint[] _slotSalts;
    private readonly uint[] _minimums;
    private readonly uint[] _tokens = new uint[ItemsPerPass];
    private readonly byte[] _parities;

    /// <param name="shape">The sketch.</param>
    /// <param name="atLeastSlots">Make this many minimum hashes, even if the sketch needs fewer.</param>
    /// <param name="kernels">The vector width; by default the widest.</param>
    public Sketcher(SketchShape shape, int atLeastSlots = 0, Kernels? kernels = null)
    {
        _shape = shape;
        _kernels = kernels ?? Kernels.Best;
        SeededRandom random = new(shape.Seed);
        _salt = random.NextBits();
        int paddedSlots = (Math.Max(shape.Slots, atLeastSlots) + Kernels.ProductGroup - 1) & -Kernels.ProductGroup;
        _multipliers = new uint[paddedSlots];
        _slotSalts = new uint[_multipliers.Length];
        for (int slot = 0; slot < _multipliers.Length; slot++)
        {
            ulong bits = random.NextBits();
            _multipliers[slot] = (uint)bits | 1;
            _slotSalts[slot] = (uint)(bits >> 32);
        }

        _minimums = new uint[_multipliers.Length];
        _parities = new byte[64 * shape.Words];
    }

    /// <summary>The last set's minimum hashes, each scrambled in its slot's own way.</summary>
    public ReadOnlySpan<uint> MinHashes => _minimums;

    // Items are hashed already, so multiplying by an odd number is as good a permutation as any: one instruction for a
    // whole vector of slots.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sketch(ReadOnlySpan<ulong> set, Span<ulong> words)
    {
        Array.Fill(_minimums, uint.MaxValue);
        for (int first = 0; first < set.Length; first += ItemsPerPass)
        {
            Span<uint> tokens = _tokens.AsSpan(0, Math.Min(ItemsPerPass, set.Length - first));
            for (int i = 0; i < tokens.Length; i++)
            {
                tokens[i] = (uint)(SeededRandom.Mix(set[first + i] ^ _salt) >> 32) | 1;
            }

            _kernels.LowerProducts(tokens, _multipliers, _minimums);
            if (_shape.Mode == SketchMode.Direct)
            {
                Flip(tokens);
            }
        }

        _kernels.Scramble(_slotSalts, _minimums);
        Flip(_minimums.AsSpan(0, set.IsEmpty ? 0 : _shape.Slots));
        Pack(words);
    }

    /// <summary>The same for items with weights: see <see cref="WeightedItems"/>.</summary>
    public void SketchWeighted(
        IReadOnlyDictionary<ulong, double> weights,
        Span<ulong> words,
        CancellationToken cancellation
    )
    {
        WeightedItems items = new(weights, _salt);
        int slots = weights.Count == 0 ? 0 : _shape.Slots;
        Parallel.For(0, slots, new() { CancellationToken = cancellation }, slot =>
            _minimums[slot] = items.Sample(slot)
        );
        Flip(_minimums.AsSpan(0, slots));
        Pack(words);
    }

    // A byte for each bit, because flips in one word would each wait for the last.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Flip(ReadOnlySpan<uint> hashes)
    {
        byte[] parities = _parities;
        ulong bits = (ulong)_shape.Bits;
        foreach (uint hash in hashes)
        {
            parities[(hash * bits) >> 32] ^= 1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pack(Span<ulong> words)
    {
        const ulong GathersLowBits = 0x0102040810204080;
        words.Clear();
        for (int bit = 0; bit < _parities.Length; bit += 8)
        {
            ulong eightParities = BinaryPrimitives.ReadUInt64LittleEndian(_parities.AsSpan(bit));
            words[bit / 64] |= ((eightParities * GathersLowBits) >> 56) << (bit % 64);
        }

        Array.Clear(_parities);
    }
}
