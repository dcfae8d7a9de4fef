using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Ace.Simd;

/// <summary>
/// Asks the cache for the object that is likely to come next. Rows that were made one after another, as by Import-Csv,
/// lie at even steps in memory, each with its many small parts. To wait for those one by one takes longer than to learn
/// the row. Nothing is read through the addresses, so a wrong guess or a move by the collector does no harm.
/// </summary>
internal sealed class NextObjectHint
{
    // A row that is much larger than this has more parts than will be read.
    private const int MostBytesPerValue = 512;

    private nint _lastAddress;

    /// <param name="current">The object that is about to be read.</param>
    /// <param name="values">How many of its values are wanted.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Follow(object current, int values)
    {
        nint address = Unsafe.As<object, nint>(ref current);
        nint step = address - _lastAddress;
        _lastAddress = address;
        if (!Sse.IsSupported || step <= 0 || step > (nint)values * MostBytesPerValue)
        {
            return;
        }

        // Its texts were made just before it, and its members after.
        nint first = address + step - (step / 8);
        for (nint line = first; line < first + step; line += CacheLines.Bytes)
        {
            Sse.Prefetch0((void*)line);
        }
    }
}
