using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace Ace.Simd;

/// <summary>For tables that are larger than the cache and visited out of order.</summary>
internal static class CacheLines
{
    public const int Bytes = 64;

    /// <summary>The floats in a line.</summary>
    public const int Floats = Bytes / sizeof(float);

    /// <summary>Floats that start on a line, so that a row of a line's length costs one miss and not two.</summary>
    public static Memory<float> Aligned(int length)
    {
        float[] room = GC.AllocateArray<float>(length + (Bytes / sizeof(float)), pinned: true);
        int bytesToNextLine = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(room, 0) & (Bytes - 1));
        return room.AsMemory(bytesToNextLine / sizeof(float), length);
    }

    public static Memory<float> Aligned(ReadOnlySpan<float> values)
    {
        Memory<float> copy = Aligned(values.Length);
        values.CopyTo(copy.Span);
        return copy;
    }

    /// <summary>The room from its first whole line on. If the collector moves it, only speed is lost.</summary>
    public static Span<float> AlignedPart(float[] room)
    {
        int bytesToNextLine = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(room, 0) & (Bytes - 1));
        return room.AsSpan(bytesToNextLine / sizeof(float));
    }

    /// <summary>The same as vectors.</summary>
    public static Span<Vector<float>> AlignedVectors(float[] room) =>
        MemoryMarshal.Cast<float, Vector<float>>(AlignedPart(room));

    /// <summary>Asks for the values in order, which memory serves faster than a walk in long strides.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch(ReadOnlySpan<double> values)
    {
        for (int i = 0; i < values.Length; i += Bytes / sizeof(double))
        {
            Prefetch(ref Unsafe.AsRef(in values[i]));
        }
    }

    /// <summary>Only a hint, so it does no harm if the collector has just moved the value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch<T>(ref T value)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(Unsafe.AsPointer(ref value));
        }
    }
}
