using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ace.Simd;

/// <summary>The kernels at one width. Each checks its bounds once and then loads without checks.</summary>
internal sealed partial class LaneKernels<TLanes, TVector>(string name) : Kernels(name)
    where TLanes : struct, ILanes<TVector>
    where TVector : struct
{
    public override void HashCells(
        GridTables tables,
        int bits,
        ReadOnlySpan<float> points,
        int stride,
        int count,
        Span<int> buckets
    )
    {
        CheckShape(stride, count, buckets.Length / tables.Count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(tables.ColumnCount * stride, points.Length);
        if (count == 1)
        {
            HashAcrossTables(tables, bits, points, stride, buckets);
        }
        else
        {
            HashAcrossPoints(tables, bits, points, stride, count, buckets);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void LowerMinimums(uint token, ReadOnlySpan<uint> salts, Span<uint> minimums)
    {
        CheckShape(salts.Length, salts.Length, minimums.Length);
        ref float salt = ref Unsafe.As<uint, float>(ref MemoryMarshal.GetReference(salts));
        ref float minimum = ref Unsafe.As<uint, float>(ref MemoryMarshal.GetReference(minimums));
        for (int lane = 0; lane < salts.Length; lane += TLanes.Count)
        {
            TVector hash = Finish(Scramble(TLanes.Xor(TLanes.Load(in salt, lane), TLanes.BroadcastBits(token))));
            TVector least = TLanes.MinBits(hash, TLanes.Load(in minimum, lane));
            TLanes.Store(least, ref Unsafe.As<float, int>(ref minimum), lane);
        }
    }

    // Four vectors of minimums stay in registers while all the tokens go by.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void LowerProducts(ReadOnlySpan<uint> tokens, ReadOnlySpan<uint> multipliers, Span<uint> minimums)
    {
        CheckShape(multipliers.Length / 4, multipliers.Length % 4 == 0 ? 0 : int.MaxValue, minimums.Length / 4);
        ref float factors = ref Unsafe.As<uint, float>(ref MemoryMarshal.GetReference(multipliers));
        ref float least = ref Unsafe.As<uint, float>(ref MemoryMarshal.GetReference(minimums));
        ref int results = ref Unsafe.As<float, int>(ref least);
        int step = TLanes.Count;
        for (int lane = 0; lane < multipliers.Length; lane += 4 * step)
        {
            TVector factor0 = TLanes.Load(in factors, lane);
            TVector factor1 = TLanes.Load(in factors, lane + step);
            TVector factor2 = TLanes.Load(in factors, lane + (2 * step));
            TVector factor3 = TLanes.Load(in factors, lane + (3 * step));
            TVector least0 = TLanes.Load(in least, lane);
            TVector least1 = TLanes.Load(in least, lane + step);
            TVector least2 = TLanes.Load(in least, lane + (2 * step));
            TVector least3 = TLanes.Load(in least, lane + (3 * step));
            foreach (uint token in tokens)
            {
                least0 = TLanes.MinBits(least0, TLanes.MultiplyBits(factor0, token));
                least1 = TLanes.MinBits(least1, TLanes.MultiplyBits(factor1, token));
                least2 = TLanes.MinBits(least2, TLanes.MultiplyBits(factor2, token));
                least3 = TLanes.MinBits(least3, TLanes.MultiplyBits(factor3, token));
            }

            TLanes.Store(least0, ref results, lane);
            TLanes.Store(least1, ref results, lane + step);
            TLanes.Store(least2, ref results, lane + (2 * step));
            TLanes.Store(least3, ref results, lane + (3 * step));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Scramble(ReadOnlySpan<uint> salts, Span<uint> values)
    {
        CheckShape(salts.Length, salts.Length, values.Length);
        ref float salt = ref Unsafe.As<uint, float>(ref MemoryMarshal.GetReference(salts));
        ref float value = ref Unsafe.As<uint, float>(ref MemoryMarshal.GetReference(values));
        for (int lane = 0; lane < salts.Length; lane += TLanes.Count)
        {
            TVector hash = Finish(Scramble(TLanes.Xor(TLanes.Load(in salt, lane), TLanes.Load(in value, lane))));
            TLanes.Store(hash, ref Unsafe.As<float, int>(ref value), lane);
        }
    }

    // Lanes are points, so a table's scattered fields cost no gather.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void HashAcrossPoints(
        GridTables tables,
        int bits,
        ReadOnlySpan<float> points,
        int stride,
        int count,
        Span<int> buckets
    )
    {
        for (int table = 0; table < tables.Count; table++)
        {
            Span<int> own = buckets.Slice(table * stride, PadToLanes(count));
            Columns.Fill(own, (int)tables.Salts[table]);
            ref int results = ref MemoryMarshal.GetReference(own);
            ref float hashes = ref Unsafe.As<int, float>(ref results);
            (int first, int end) = tables.CutsOf(table);
            for (int cut = first; cut < end; cut += MaxLanes)
            {
                ref float values = ref Unsafe.Add(ref MemoryMarshal.GetReference(points), tables.Columns[cut] * stride);
                TVector scale = TLanes.Broadcast(tables.Scales[cut]);
                TVector shift = TLanes.Broadcast(tables.Shifts[cut]);
                for (int point = 0; point < count; point += TLanes.Count)
                {
                    TVector cell = TLanes.Cell(TLanes.Load(in values, point), scale, shift);
                    TLanes.Store(Scramble(TLanes.Xor(TLanes.Load(in hashes, point), cell)), ref results, point);
                }
            }

            for (int point = 0; point < count; point += TLanes.Count)
            {
                TLanes.Store(TLanes.ShiftRight(Finish(TLanes.Load(in hashes, point)), 32 - bits), ref results, point);
            }
        }
    }

    // A record tested on arrival would fill one lane in sixteen. With tables as lanes the gather pays for itself.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void HashAcrossTables(
        GridTables tables,
        int bits,
        ReadOnlySpan<float> point,
        int stride,
        Span<int> buckets
    )
    {
        int[] columns = tables.Columns;
        Span<float> values = stackalloc float[columns.Length];
        Span<int> hashes = stackalloc int[tables.Salts.Length];
        for (int cut = 0; cut < columns.Length; cut++)
        {
            values[cut] = Unsafe.Add(ref MemoryMarshal.GetReference(point), columns[cut] * stride);
        }

        for (int table = 0; table < tables.Count; table += TLanes.Count)
        {
            TVector hash = TLanes.Load(in Unsafe.As<uint, float>(ref tables.Salts[0]), table);
            (int first, int end) = tables.CutsOf(table);
            for (int cut = first; cut < end; cut += MaxLanes)
            {
                TVector cell = TLanes.Cell(
                    TLanes.Load(in values[0], cut),
                    TLanes.Load(in tables.Scales[0], cut),
                    TLanes.Load(in tables.Shifts[0], cut)
                );
                hash = Scramble(TLanes.Xor(hash, cell));
            }

            TLanes.Store(TLanes.ShiftRight(Finish(hash), 32 - bits), ref hashes[0], table);
        }

        for (int table = 0; table < tables.Count; table++)
        {
            buckets[table * stride] = hashes[table];
        }
    }

    // A small whole float varies only in its high bits, so those are folded down before the multiply.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector Scramble(TVector hash) =>
        TLanes.MultiplyBits(TLanes.Xor(hash, TLanes.ShiftRight(hash, 16)), 0x85EBCA6B);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector Finish(TVector hash) =>
        TLanes.MultiplyBits(TLanes.Xor(hash, TLanes.ShiftRight(hash, 13)), 0xC2B2AE35);

    private static void CheckShape(int stride, int count, int outputLength)
    {
        if (stride % MaxLanes != 0 || count > stride || outputLength < stride)
        {
            throw new ArgumentException(
                $"A stride of {stride} must be padded, hold {count} points and fit an output of {outputLength}."
            );
        }
    }
}
