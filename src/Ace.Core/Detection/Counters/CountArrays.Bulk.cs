using System.Runtime.CompilerServices;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>What is done to all the counters at once.</summary>
internal sealed partial class CountArrays
{
    // A run fits in one byte, so a file cannot claim more counters than 64 for each of its own bytes.
    private const int MaxRun = 64;

    private static readonly Section s_section = new("TABL", Version: 1);

    public static CountArrays Read(ModelReader reader, int bits, int tableCount)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        ModelReader.Require((long)tableCount << bits <= (long)MaxRun * reader.Remaining);
        CountArrays counts = new(bits, tableCount) { Total = reader.Count() };
        if (reader.Flag())
        {
            counts._offset = reader.Count();
            counts._noiseVariance = reader.Real(0, 1e30);
        }

        counts.ReadSlots(reader);
        counts.Recount();
        return counts;
    }

    /// <summary>Each counter in turn; a run of zeros as minus its length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        writer.Integer(Total);
        if (writer.Flag(IsNoisy))
        {
            writer.Integer(_offset);
            writer.Real(_noiseVariance!.Value);
        }

        for (int index = 0; index < _slots.Length; )
        {
            int run = 0;
            while (run < MaxRun && index + run < _slots.Length && Stored(index + run) == 0)
            {
                run++;
            }

            writer.Integer(run > 0 ? -run : Stored(index));
            index += Math.Max(run, 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fade(in Fading fading)
    {
        Array.Clear(_sumsOfSquares);
        for (int index = NextInUse(0); index < _slots.Length; index = NextInUse(index + 1))
        {
            long count = fading.Apply(Stored(index), index);
            Store(index, count);
            _sumsOfSquares[index >> _bits] += (Int128)count * count;
        }

        Total = fading.Apply(Total, -1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Absorb(CountArrays other)
    {
        for (int index = other.NextInUse(0); index < _slots.Length; index = other.NextInUse(index + 1))
        {
            Store(index, Stored(index) + other.Stored(index));
        }

        Total += other.Total;
        _offset += other._offset;
        _noiseVariance += other._noiseVariance;
        Recount();
    }

    /// <summary>
    /// Adds a draw to every counter, empty ones too. Nothing exact is left: the total and the offset follow from the
    /// noisy counts.
    /// </summary>
    public void AddNoise(Func<long> draw, double variance)
    {
        long[] noisy = [.. Enumerable.Range(0, _slots.Length).Select(index => Stored(index) + draw())];
        _offset = Math.Max(0, -noisy.Min());
        _noiseVariance = variance;
        Total = Math.Max(0, Math.Max(noisy.Max(), noisy.Sum() / TableCount));
        Array.Clear(_slots);
        Array.Clear(_largeCountsUsed);
        Array.Fill(_largeCounts, []);
        for (int index = 0; index < noisy.Length; index++)
        {
            Store(index, noisy[index] + _offset);
        }

        Recount();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadSlots(ModelReader reader)
    {
        for (int index = 0; index < _slots.Length; )
        {
            long entry = reader.Integer(-Math.Min(MaxRun, _slots.Length - index), ModelReader.MaxCount);
            Store(index, Math.Max(entry, 0));
            index += (int)Math.Max(-entry, 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Recount()
    {
        Array.Clear(_sumsOfSquares);
        for (int index = NextToCount(0); index < _slots.Length; index = NextToCount(index + 1))
        {
            long count = Stored(index) - _offset;
            _sumsOfSquares[index >> _bits] += (Int128)count * count;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NextInUse(int from)
    {
        int gap = _slots.AsSpan(from).IndexOfAnyExcept((ushort)0);
        return gap >= 0 ? from + gap : _slots.Length;
    }

    /// <summary>With noise, an empty slot stands for a negative count, and cannot be skipped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NextToCount(int from) => IsNoisy ? from : NextInUse(from);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store(int index, long count)
    {
        ref ushort slot = ref _slots[index];
        if (slot >= Spilled)
        {
            _largeCounts[index >> _pageBits][slot - Spilled] = count;
        }
        else
        {
            slot = count < Spilled ? (ushort)count : Spill(index >> _pageBits, count);
        }
    }
}
