using System.Buffers;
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
        using Room room = new(values.Length);
        Span<Entry> entries = room.Entries;
        for (int place = 0; place < entries.Length; place++)
        {
            entries[place] = new(KeyOf(values[place]), place);
        }

        return OrderOf(entries, room.Spare);
    }

    /// <inheritdoc cref="OrderOf(ReadOnlySpan{double})"/>
    public static int[] OrderOf(ReadOnlySpan<float> values)
    {
        using Room room = new(values.Length);
        Span<Entry> entries = room.Entries;
        for (int place = 0; place < entries.Length; place++)
        {
            entries[place] = new(KeyOf(values[place]), place);
        }

        return OrderOf(entries, room.Spare);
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
    private static int[] OrderOf(Span<Entry> entries, Span<Entry> spare)
    {
        ulong differing = 0;
        foreach (Entry entry in entries)
        {
            differing |= entry.Key ^ entries[0].Key;
        }

        for (int shift = 0; shift < 64; shift += 8)
        {
            if ((byte)(differing >> shift) != 0)
            {
                Deal(entries, spare, shift);
                Span<Entry> dealt = spare;
                spare = entries;
                entries = dealt;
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
    private static void Deal(ReadOnlySpan<Entry> from, Span<Entry> to, int shift)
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

    /// <summary>Borrowed, because a search sorts hundreds of samples, and every core waits while garbage is collected.</summary>
    private readonly struct Room(int count) : IDisposable
    {
        private readonly byte[] _bytes = ArrayPool<byte>.Shared.Rent(checked(2 * count * Unsafe.SizeOf<Entry>()));

        public Span<Entry> Entries => MemoryMarshal.Cast<byte, Entry>(_bytes.AsSpan())[..count];

        public Span<Entry> Spare => MemoryMarshal.Cast<byte, Entry>(_bytes.AsSpan()).Slice(count, count);

        public void Dispose() => ArrayPool<byte>.Shared.Return(_bytes);
    }
}
