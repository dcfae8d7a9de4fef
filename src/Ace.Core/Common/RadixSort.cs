using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ace.Common;

/// <summary>
/// Sorts samples of numbers, none of which may be NaN. For some thousands it is several times as fast as
/// <see cref="Array.Sort{T}(T[])"/>, which for fractions also has to be compiled in every new process.
/// </summary>
internal static class RadixSort
{
    private const int Digits = 256;

    public static void Sort(Span<double> values) => Arrange(values, OrderOf(values));

    public static void Sort(Span<float> values) => Arrange(values, OrderOf(values));

    /// <summary>The places of the values, from that of the least on. Equal values keep their order.</summary>
    public static int[] OrderOf(ReadOnlySpan<double> values)
    {
        var entries = new Entry[values.Length];
        for (int place = 0; place < entries.Length; place++)
        {
            entries[place] = new(KeyOf(values[place]), place);
        }

        return OrderOf(entries);
    }

    /// <inheritdoc cref="OrderOf(ReadOnlySpan{double})"/>
    public static int[] OrderOf(ReadOnlySpan<float> values)
    {
        var entries = new Entry[values.Length];
        for (int place = 0; place < entries.Length; place++)
        {
            entries[place] = new(KeyOf(values[place]), place);
        }

        return OrderOf(entries);
    }

    /// <summary>Whole numbers in the same order. Adding zero makes -0 equal to 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong KeyOf(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(value + 0d);
        return (ulong)(bits ^ ((bits >> 63) | long.MinValue));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong KeyOf(float value)
    {
        int bits = BitConverter.SingleToInt32Bits(value + 0f);
        return (uint)(bits ^ ((bits >> 31) | int.MinValue));
    }

    private static void Arrange<T>(Span<T> values, int[] order)
    {
        T[] unsorted = values.ToArray();
        for (int rank = 0; rank < order.Length; rank++)
        {
            values[rank] = unsorted[order[rank]];
        }
    }

    /// <summary>A byte at a time, from the lowest. A byte that all keys share costs nothing.</summary>
    private static int[] OrderOf(Entry[] entries)
    {
        ulong differing = 0;
        foreach (Entry entry in entries)
        {
            differing |= entry.Key ^ entries[0].Key;
        }

        var spare = new Entry[differing == 0 ? 0 : entries.Length];
        for (int shift = 0; shift < 64; shift += 8)
        {
            if ((byte)(differing >> shift) != 0)
            {
                Deal(entries, spare, shift);
                (entries, spare) = (spare, entries);
            }
        }

        int[] order = new int[entries.Length];
        for (int rank = 0; rank < order.Length; rank++)
        {
            order[rank] = entries[rank].Place;
        }

        return order;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Deal(Entry[] from, Entry[] to, int shift)
    {
        Span<int> starts = stackalloc int[Digits];
        foreach (Entry entry in from)
        {
            starts[(byte)(entry.Key >> shift)]++;
        }

        int total = 0;
        foreach (ref int start in starts)
        {
            int count = start;
            start = total;
            total += count;
        }

        foreach (Entry entry in from)
        {
            to[starts[(byte)(entry.Key >> shift)]++] = entry;
        }
    }

    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private readonly record struct Entry(ulong Key, int Place);
}
